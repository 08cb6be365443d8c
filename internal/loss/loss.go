// Package loss holds the losses: smooth convex functions of the samples' scores u, each with
// its share of the duality gap. It knows neither genes nor penalties.
package loss

import (
	"slices"

	"github.com/ladmpsap/pathway/internal/vec"
)

// Function is a loss. It keeps buffers, so it belongs to one goroutine.
type Function interface {
	Form() Form
	// Gradient sets dst, which may be u, to the gradient at u. It leaves the evaluated point as it is.
	Gradient(dst, u []float64)

	// Evaluate moves to u, which the methods below then describe. The result holds until the next call.
	Evaluate(u []float64) Point
	// Value returns the loss.
	Value(u []float64) float64
	// Divergence returns the loss's share of the duality gap at the dual point s θ, where θ is
	// the gradient and 0 ≤ s ≤ 1. It is at least loss(u) + loss*(s θ) - s θ'u.
	Divergence(u []float64, s float64) float64
	// HessianProduct sets dst to the Hessian times v.
	HessianProduct(dst, v []float64)
	// Step returns a t ≤ 1 for which u - t movement has a lower loss, where -movement is
	// Newton's step within some subspace.
	Step(u, movement []float64) float64
}

// Form is what holds of a loss at any scores.
type Form struct {
	// Outputs is the number of scores for each of the n samples, with score k of sample i at
	// u[k n + i]. If there are several, only their differences matter.
	Outputs int
	// Relative says that only differences between samples matter, so there is no intercept.
	Relative bool
	// Shares gives the weight of each score's sample. Over the samples they add up to 1.
	Shares []float64
	// Bounds is the diagonal of a matrix that exceeds the Hessian.
	Bounds []float64
	// Stiffness is about the curvature along a standardised gene at zero, with the logistic's as 1.
	Stiffness float64
}

// Point describes a loss near some scores.
type Point struct {
	Gradient []float64
	// Curvature is the Hessian if that is diagonal, and else a diagonal that exceeds it. With several
	// outputs, a sample's entries h give its whole Hessian: diag(h) - h h' / Σ h.
	Curvature []float64
	// Mass is the size of the terms that make up the gradient, which sets its rounding.
	Mass float64
}

func newPoint(n int) Point { return Point{Gradient: vec.Make(n), Curvature: vec.Make(n)} }

// evenShares gives each of n samples the same.
func evenShares(n int) []float64 { return slices.Repeat([]float64{1 / float64(n)}, n) }
