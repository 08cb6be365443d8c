package prox

import (
	"math"
	"slices"
)

// wrapper is a function f with a vector c that modifies it.
type wrapper struct {
	f Function
	c []float64
}

func wrap(f Function, c []float64) wrapper {
	if f == nil {
		f = L1(0)
	}
	if sized, ok := f.(interface{ Len() int }); ok && sized.Len() != len(c) {
		panic("prox: the function and the vector differ in length")
	}
	if slices.ContainsFunc(c, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
		panic("prox: the vector is not finite")
	}
	return wrapper{f, slices.Clone(c)}
}

func (w wrapper) Len() int { return len(w.c) }

// Part is that of f. If f does not tell, all of x is one part.
func (w wrapper) Part(k int) int {
	if f, ok := w.f.(Partitioned); ok {
		return f.Part(k)
	}
	return 0
}

func (w wrapper) innerValue(x []float64) float64 {
	if f, ok := w.f.(Valued); ok {
		return f.Value(x)
	}
	return math.NaN()
}
