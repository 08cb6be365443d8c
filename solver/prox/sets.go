package prox

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Projection is a closed convex set, given as the function that moves x to the
// nearest point in it.
type Projection func(x []float64)

// Prox projects x, whatever the step.
func (p Projection) Prox(x []float64, _ float64) { p(x) }

// Value returns 0.
func (Projection) Value([]float64) float64 { return 0 }

// Nonnegative returns the set of vectors with no negative entry.
func Nonnegative() Separable { return Box(0, math.Inf(1)) }

// Box returns the set of vectors with every entry from lower to upper. Either
// bound may be infinite.
func Box(lower, upper float64) Separable {
	checkInterval(lower, upper)
	return box{lower: lower, upper: upper}
}

func checkInterval(lower, upper float64) {
	if !(lower <= upper) || math.IsInf(lower, 1) || math.IsInf(upper, -1) {
		panic("prox: box is empty")
	}
}

type box struct {
	entrywise
	indicator
	lower, upper float64
}

func (b box) Prox(x []float64, _ float64) {
	for i, v := range x {
		x[i] = clamp(v, b.lower, b.upper)
	}
}

func (b box) ProxEach(x, _ []float64) { b.Prox(x, 1) }

// Ball returns the set of vectors with a Euclidean length of at most radius.
func Ball(radius float64) Function {
	if !(radius >= 0) {
		panic("prox: radius is negative or NaN")
	}
	return Projection(func(x []float64) {
		if norm := floats.Norm(x, 2); norm > radius {
			floats.Scale(radius/norm, x)
		}
	})
}
