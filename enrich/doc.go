// Package enrich tests every gene and every gene set against an outcome.
//
// The outcome enters only as the residuals of a model with no gene, so classes, numbers and survival
// times take the same path. The same data and seed give the same result at any number of threads.
//
// # Genes
//
// Each gene gets a linear model on the outcome, the covariates and the blocks. Its variance is
// moderated around a trend in its mean, as by limma's eBayes with trend = TRUE (Smyth, 2004).
//
// # The shift
//
// The shift test asks whether a set's genes go up, or down, more than the others. Let z be the normal
// score of a gene's moderated t. For a set of m among the G genes of all sets,
//
//	shift = mean of z in the set - mean of z over all G,   k = 1/m - 1/G.
//
// The shift varies for two reasons, and the test adds them.
//
// Other samples would give another shift. To first order it is c's, where c is the outcome's unit
// vector after the covariates and blocks are regressed out, and sample i has the score
//
//	s_i = mean in the set of a_g y_gi - mean over all G of a_g y_gi,   a_g = (dz/dt) / moderated SD of gene g.
//
// With the scores' residuals r and the leverages h, its variance is v = Σ c_i² r_i²/(1 - h_i). That is the
// HC2 sandwich, and for two classes Welch's variance. Correlated genes widen it. Its degrees of freedom
// d are Satterthwaite's, from the classes' shares of v, averaged over the sets.
//
// Other genes would give another shift too, since a real contrast moves thousands. Their variance is
//
//	τ² = max(0, variance of z over all G - mean of the same v for single genes).
//
// Under the null hypothesis, shift ~ N(0, τ² k) + √v t_d, and if τ² k + v is below k var(z), each gains half of the difference.
// In a weak contrast this is a t test of the samples' scores, and in a strong one a test against random genes.
//
// # Several comparisons
//
// [Compare] is the shift test alone, and [Adjust] gives several of them one false discovery rate. For an
// interaction the tested term is outcome × level, and the outcome, the level and each level's covariates
// are regressed out. Without clusters, a gene's effect is then exactly that in one level less that in the other.
//
// # Enrichment and association
//
// Enrichment asks whether a set's genes move more than those of other sets, whichever way. Like PADOG
// (Tarca et al., 2012), it sums their absolute t, with less weight for genes that lie in many sets.
// Association asks whether they go with the outcome at all, by the score test ‖S_j X'θ‖² (Goeman et al.,
// 2004). Both null distributions come from permutations of the samples.
//
// # Findings
//
// A set's overall p is twice the smaller of the p-values of its shift and its enrichment, or that of the
// one test that the [Design] allows. Its q is Benjamini and Hochberg's. Going down the significant sets, one
// is a new [Finding] if it stays significant without the genes of the findings above it that have its direction.
package enrich
