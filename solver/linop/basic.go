package linop

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// shape gives a map its Dims.
type shape struct{ rows, cols int }

func (s shape) Dims() (rows, cols int) { return s.rows, s.cols }

func newShape(rows, cols int) shape {
	if rows < 0 || cols < 0 {
		panic("linop: negative dimension")
	}
	return shape{rows, cols}
}

// Identity returns x ↦ scale x, on n numbers.
func Identity(n int, scale float64) Map { return identity{newShape(n, n), scale} }

type identity struct {
	shape
	scale float64
}

func (a identity) Apply(dst, x []float64)   { floats.ScaleTo(dst, a.scale, x) }
func (a identity) Adjoint(dst, y []float64) { a.Apply(dst, y) }
func (a identity) Norm() float64            { return math.Abs(a.scale) }

// IdentityScale lets the solver skip the products.
func (a identity) IdentityScale() float64 { return a.scale }

func (a identity) Power(p float64) Map { return identity{a.shape, power(a.scale, p)} }

// Zero returns x ↦ 0. In a [Stack], it stands for a constraint that the block
// has no part in.
func Zero(rows, cols int) Map { return zero{newShape(rows, cols)} }

type zero struct{ shape }

func (zero) Apply(dst, _ []float64)   { clear(dst) }
func (zero) Adjoint(dst, _ []float64) { clear(dst) }
func (zero) Norm() float64            { return 0 }

func (a zero) Power(float64) Map { return a }

// Select returns x ↦ (x[indices[0]], x[indices[1]], …), on n numbers. An index
// may repeat.
func Select(n int, indices []int) Map {
	sorted := slices.Clone(indices)
	slices.Sort(sorted)
	if len(sorted) > 0 && (sorted[0] < 0 || sorted[len(sorted)-1] >= n) {
		panic("linop: index out of range")
	}
	// A'A is diagonal, and counts how often each index occurs.
	most := 0
	for i, index := range sorted {
		if sorted[i-most] == index {
			most++
		}
	}
	copy(sorted, indices)
	return &selection{newShape(len(indices), n), sorted, math.Sqrt(float64(most))}
}

type selection struct {
	shape
	indices []int
	norm    float64
}

func (a *selection) Norm() float64 { return a.norm }

func (a *selection) Apply(dst, x []float64) {
	for i, index := range a.indices {
		dst[i] = x[index]
	}
}

func (a *selection) Adjoint(dst, y []float64) {
	clear(dst)
	for i, index := range a.indices {
		dst[index] += y[i]
	}
}

func (a *selection) Power(float64) Map { return a }
