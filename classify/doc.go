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
// Every fit that has to iterate starts in the solver package's proximal LADMPSAP, on a working set of
// genes. If that has not closed the gap after a few iterations, Newton's method finishes it, unless
// the options ask for [SolverLADMPSAP]. With either solver, the intercept and the covariates are
// eliminated exactly, by Newton's method on them alone. The result is checked against the whole
// problem, and the working set grows until the gap is closed. [Trainer.Work] counts what each
// method did, and the project's docs/method.md derives the program and the gaps. [Together] batches
// the products of a large study's folds.
//
// The inner packages have one job each, and only the last knows the others:
//
//   - design multiplies by the standardised values, exact or rounded to 16 bits;
//   - penalty holds each penalty's working set, program, expansion and share of the gap;
//   - descent joins those to a loss, from the module's internal/loss, and minimises.
package classify
