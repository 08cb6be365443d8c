// Package enrich tests every gene set against an outcome, and asks two questions of each.
//
// Association asks whether the outcome goes with the set's genes at all. Its statistic
// is ‖S_j X'θ‖², the score test of a model that holds only that set (Goeman et al.,
// 2004). In a strong contrast nearly every set passes.
//
// Enrichment asks whether the set stands out from the other sets. Like PADOG (Tarca et
// al., 2012), it sums the genes' absolute moderated t, with less weight for genes that lie
// in many sets.
//
// Both null distributions come from the samples and never from the genes, so correlated
// genes cannot fool them. The outcome enters only as the residuals θ of a model with no
// gene, so classes, numbers and survival times take the same path.
//
// The same data and seed give the same result at any number of threads, and memory does
// not grow with the number of draws.
package enrich
