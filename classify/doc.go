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
// Each fit runs the solver package's LADMPSAP on a working set, finishes by Newton's method,
// checks the result against the whole problem, and grows the set until the gap is closed. The
// project's docs/method.md derives the program and the gaps. [Together] lets the folds of a
// large study share their passes over the values.
//
// The inner packages have one job each, and only the last knows the others:
//
//   - design multiplies by the standardised values, exact or rounded to 16 bits;
//   - penalty holds each penalty's working set, program, expansion and share of the gap;
//   - descent joins those to a loss, from the module's internal/loss, and minimises.
package classify
