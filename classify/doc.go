// Package classify fits group-sparse linear models, and proves each fit optimal with a
// duality gap.
//
// With genes x standardised on the training samples, it minimises
//
//	loss(w'x + b) + μ Ω(w)
//
// for the [Latent] or [Overlap] penalty Ω, or for the lasso or ridge. The intercept and the
// covariates are not penalised. The loss follows from the [Response]: logistic for [Binary],
// softmax for [Multiclass], squared for [Continuous] and Cox's for [Survival].
//
// A [Task] holds the data and the gene sets. [Task.Train] gives a [Trainer] for
// some of the samples, which opens a [Path] for one penalty. [Path.Fit] returns
// a [Fit] at any μ, and a [Model] is a fit in a form that can be saved.
//
// Each fit runs the solver package's LADMPSAP on a working set, checks the result
// against the whole problem, and grows the set until the gap is closed. The
// project's docs/method.md derives the program and the gaps.
package classify
