package prox

import "slices"

// Bounds returns the set of vectors with lower[k] ≤ x_k ≤ upper[k]. Any bound
// may be infinite.
func Bounds(lower, upper []float64) Separable {
	if len(lower) != len(upper) {
		panic("prox: the bounds differ in length")
	}
	for k := range lower {
		checkInterval(lower[k], upper[k])
	}
	return bounds{lower: slices.Clone(lower), upper: slices.Clone(upper)}
}

type bounds struct {
	entrywise
	indicator
	lower, upper []float64
}

func (b bounds) Len() int { return len(b.lower) }

func (b bounds) Prox(x []float64, _ float64) {
	for k, v := range x {
		x[k] = clamp(v, b.lower[k], b.upper[k])
	}
}

func (b bounds) ProxEach(x, _ []float64) { b.Prox(x, 1) }
