// Package solver minimises linearly constrained separable convex programs,
//
//	minimise    Σ_i g_i(x_i) + h_i(x_i)
//	subject to  Σ_i A_i x_i = b,
//
// where each g_i is smooth and each h_i has a cheap proximal operator. The
// method is proximal LADMPSAP: the linearized alternating direction method with
// parallel splitting and adaptive penalty (Lin, Liu and Li, Machine Learning
// 99, 2015). Equation numbers in this package are that paper's.
//
// Describe the program as a [Problem] with one [Block] for each x_i, and call
// [Solve]. One iteration is
//
//	λ̂   = λ + β (Σ_i A_i x_i - b)                               (19)
//	x_i = prox of h_i/τ_i at x_i - (A_i'λ̂ + ∇g_i(x_i)) / τ_i    (37)
//	λ   = λ + β (Σ_i A_i x_i - b)                               (17)
//
// with τ_i = T_i + β η_i, followed by an update of the penalty β. The blocks do
// not depend on one another within an iteration.
package solver
