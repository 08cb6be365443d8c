// Package prox provides convex functions whose proximal operators are cheap.
//
// The norms are [L1], [L2], [SquaredL2], [GroupNorm], [ColumnNorm] and
// [Nuclear], each times a weight. The sets are [Nonnegative], [Box], [Ball]
// and [Semidefinite]; a set stands for the function that is 0 on it and
// infinite elsewhere, whose proximal operator is the projection. [Projection]
// makes a Function of any other set.
//
// A matrix is a slice that holds its rows end to end. Constructors panic on
// arguments that describe no convex function, such as a negative weight. A
// function that is made for one length of x says so with a method
//
//	Len() int
//
// which the solver checks before it starts.
package prox

// Function is a closed convex function h with a cheap proximal operator.
type Function interface {
	// Prox replaces x with the minimiser over z of
	//
	//	h(z) + ‖z - x‖² / (2 step).
	//
	// The step is positive. It may be as small as 1e-100 or as large as 1e100,
	// since the solver probes h with extreme steps.
	Prox(x []float64, step float64)
}

// Separable is a Function that can take a different step in each of its
// independent parts.
type Separable interface {
	Function

	// ProxEach replaces x with the minimiser over z of
	//
	//	h(z) + Σ_k (z_k - x_k)² / (2 steps[k]).
	//
	// Coordinates that h ties together, such as the members of one group of a
	// group norm, must have equal steps. The functions of this package panic if
	// they do not.
	ProxEach(x, steps []float64)
}
