// Package prox provides convex functions whose proximal operators are cheap.
package prox

// Function is a closed convex function h with a cheap proximal operator.
type Function interface {
	// Prox replaces x with the minimiser over z of
	//
	//	h(z) + ‖z - x‖² / (2 step).
	//
	// The step is positive.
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
	// group norm, must have equal steps.
	ProxEach(x, steps []float64)
}
