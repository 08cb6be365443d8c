// Package linop provides the linear maps that constraints are made of.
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
