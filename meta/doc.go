// Package meta combines the shift tests of independent studies, which may be from any platforms.
//
// For one gene set, let z_a be the signed normal score of its p-value in study a, and s_a = shift_a / z_a
// the standard error that this implies. The combined score is Stouffer's,
//
//	Z = Σ z_a / √(Σ_a Σ_b ρ_ab),
//
// over the studies that tested the set, and the combined shift is Σ z_a / Σ (1 / s_a).
//
// The samples of the studies are independent, but their genes are the same. Part of s_a is the chance that
// any m genes would have their mean, and where the studies' genes respond alike, that part is shared. So
//
//	ρ_ab = max(0, r_ab) f_a f_b, with f_a = min(1, √(var_a / m_a) / s_a),
//
// where var_a is the variance of the genes' normal scores in study a, and r_ab their correlation between the two.
// Without it, a random set would gain evidence from each further study of a strong contrast.
//
// A shift grows with the root of the number of samples, n_a. So heterogeneity is Cochran's
//
//	Q = min over μ of Σ (shift_a - μ √n_a)² / s_a²,
//
// against χ² with one degree of freedom fewer than there are studies.
package meta
