// Package linop provides the linear maps that constraints are made of.
//
// [Identity], [Dense], [Sparse], [Select] and [Difference] act on vectors. [Left],
// [Right] and [Difference2D] act on a matrix, which is a slice that holds its rows
// end to end. [Scale], [Stack] and [Zero] build the maps of problems with several
// constraints, and [Func] wraps a map of your own.
//
// Constructors copy their arguments, and panic on shapes that do not fit, as
// those of gonum's mat do. A map with an entry that is not finite has a norm
// that is not finite, which the solver reports as an error.
package linop

// Map is a linear map A from cols numbers to rows numbers. The destination of
// a product is overwritten and must not overlap the source.
type Map interface {
	// Dims returns the lengths of A x and of x.
	Dims() (rows, cols int)
	// Apply sets dst to A x.
	Apply(dst, x []float64)
	// Adjoint sets dst to A' y.
	Adjoint(dst, y []float64)
	// Norm returns an upper bound on the largest singular value of A.
	Norm() float64
}
