// Package prox provides convex functions whose proximal operators are cheap.
//
//	norms     [L1], [WeightedL1], [L2], [SquaredL2], [GroupNorm], [SparseGroupNorm], [ColumnNorm]
//	losses    [Hinge], [Pinball], [Huber], [NegLog]
//	matrices  [Nuclear], [NegLogDet], [Trace], [Semidefinite]
//	sets      [Nonnegative], [Box], [Bounds], [Ball], [L1Ball], [Simplex], [Projection]
//	wrappers  [Shift] for f(x - c), [PlusLinear] for f(x) + c'x, and [Linear] for c'x alone
//
// A set stands for the function that is 0 on it and infinite elsewhere, whose
// proximal operator is the projection.
//
// A matrix is a slice that holds its rows end to end. Constructors copy their
// arguments, and panic on those that describe no convex function, such as a
// negative weight. A function that is made for one length of x says so with a method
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
	// The step is positive. The solver projects on the domain of h with a step
	// of 1e-100. It tries a very long step only if shorter ones suggest that the
	// problem is unbounded, or have no effect at all.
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

// Partitioned is a Separable that tells its independent parts, so that the
// solver can scale them itself. Every Separable of this package is one.
type Partitioned interface {
	Separable

	// Part returns the number of the part that coordinate k belongs to, from 0
	// to less than the length of x. For a sum over the coordinates, that is k.
	Part(k int) int
}

// Valued is a Function that can be evaluated, as all of this package's can.
type Valued interface {
	Function

	// Value returns h(x), or NaN if that is not known. It takes for granted
	// that x is in the domain of h, so a set returns 0.
	Value(x []float64) float64
}

// entrywise gives its Part to a sum over the coordinates.
type entrywise struct{}

func (entrywise) Part(k int) int { return k }

// indicator gives a set its Value.
type indicator struct{}

func (indicator) Value([]float64) float64 { return 0 }

func checkShape(rows, cols int) {
	if rows <= 0 || cols <= 0 {
		panic("prox: matrix dimensions must be positive")
	}
}
