// Package crossval estimates how well pathways predict, by nested, stratified and
// repeated cross-validation.
//
// Everything that is learned is learned inside a training part: the scaling, the
// imputation, μ, the refit's ridge, and whether to refit. The held-out samples
// are scored once, by the pathway models and by the baselines.
//
// A study is a list of independent, seeded units: one for each outer fold of each
// repeat, the same again for each draw of a null hypothesis, and one for the final
// model. [Options.Units] lists them, [Plan.Run] computes any of them, and [Summarise]
// turns all their outcomes into a [Result]. No outcome depends on the number of
// threads, or on which other units ran with it.
package crossval
