// Package loss holds the losses: smooth convex functions of the samples' scores u, each with
// its share of the duality gap. It knows neither genes nor penalties.
package loss

import "github.com/ladmpsap/pathway/internal/vec"

// Function is a loss. It keeps buffers, so it belongs to one goroutine.
type Function interface {
	// Shares gives the weight of each score's sample. Over the samples they add up to 1.
	Shares() []float64
	// Bounds is the diagonal of a matrix that exceeds the Hessian at any scores.
	Bounds() []float64
	// Gradient sets dst to the gradient at u. It leaves the visited point as it is.
	Gradient(dst, u []float64)

	// Visit moves to u, which the methods below then describe. The result holds until the next visit.
	Visit(u []float64) Point
	// Value returns the loss.
	Value(u []float64) float64
	// Divergence returns the loss's share of the duality gap at the dual point s θ, where θ is
	// the gradient and 0 ≤ s ≤ 1. It is at least loss(u) + loss*(s θ) - s θ'u.
	Divergence(u []float64, s float64) float64
	// Curve sets dst to the Hessian times v.
	Curve(dst, v []float64)
	// Step returns a t ≤ 1 for which u - t movement has a lower loss, where -movement is
	// Newton's step within some subspace.
	Step(u, movement []float64) float64
}

// Point describes a loss near some scores.
type Point struct {
	Gradient []float64
	// Curvature is the Hessian if that is diagonal, and else a diagonal that stands in for it.
	Curvature []float64
	// Mass is the size of the terms that make up the gradient, which sets its rounding.
	Mass float64
}

func newPoint(n int) Point { return Point{Gradient: vec.Make(n), Curvature: vec.Make(n)} }
