// Package crossval estimates how well pathways predict, by nested, stratified and
// repeated cross-validation, for any [classify.Response].
//
// Everything that is learned is learned inside a training part: the scaling, the
// imputation, μ, the refit's ridge, whether to refit, the blend's weights and a signature's genes.
// The held-out samples are scored once, by each of these models and the baselines.
//
// A study is a list of independent, seeded units: one for each outer fold of each
// repeat, the same again for each draw of a null hypothesis, and one for the final
// model. [Options.Units] lists them, [Plan.Run] computes any of them, and [Summarise]
// turns all their results into a [Result]. No result depends on the number of
// threads, or on which other units ran with it.
//
// Each method's [Assessment] lists its [Figures] by name, so that a caller need not know the kind
// of response. [Assess] gives the same for a saved model on new samples. What depends on the kind
// is behind one interface, scorer, with a file for each.
package crossval
