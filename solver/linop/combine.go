package linop

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Scale returns x ↦ factor A x.
func Scale(factor float64, a Map) Map { return scaled{a, factor} }

type scaled struct {
	Map
	factor float64
}

func (a scaled) Norm() float64 { return math.Abs(a.factor) * a.Map.Norm() }

func (a scaled) Apply(dst, x []float64) {
	a.Map.Apply(dst, x)
	floats.Scale(a.factor, dst)
}

func (a scaled) Adjoint(dst, y []float64) {
	a.Map.Adjoint(dst, y)
	floats.Scale(a.factor, dst)
}

func (a scaled) Power(p float64) Map {
	inner := Power(a.Map, p)
	if inner == nil {
		return nil
	}
	return scaled{inner, power(a.factor, p)}
}

// Stack returns x ↦ (A₁ x, A₂ x, …), for maps with the same number of columns.
// The result has working storage, so each block needs its own.
func Stack(maps ...Map) Map {
	if len(maps) == 0 {
		panic("linop: nothing to stack")
	}
	s := &stack{maps: slices.Clone(maps)}
	_, s.cols = maps[0].Dims()
	for _, a := range maps {
		rows, cols := a.Dims()
		if cols != s.cols {
			panic("linop: stacked maps differ in their number of columns")
		}
		s.rows += rows
	}
	s.term = make([]float64, s.cols)
	return s
}

type stack struct {
	shape
	maps []Map
	term []float64
}

// Norm uses ‖A x‖² = Σ ‖A_i x‖² ≤ Σ ‖A_i‖² ‖x‖².
func (s *stack) Norm() float64 {
	norm := 0.0
	for _, a := range s.maps {
		norm = math.Hypot(norm, a.Norm())
	}
	return norm
}

func (s *stack) Apply(dst, x []float64) {
	for _, a := range s.maps {
		rows, _ := a.Dims()
		a.Apply(dst[:rows], x)
		dst = dst[rows:]
	}
}

func (s *stack) Adjoint(dst, y []float64) {
	clear(dst)
	for _, a := range s.maps {
		rows, _ := a.Dims()
		a.Adjoint(s.term, y[:rows])
		floats.Add(dst, s.term)
		y = y[rows:]
	}
}

func (s *stack) Power(p float64) Map {
	maps := make([]Map, len(s.maps))
	for k, a := range s.maps {
		if maps[k] = Power(a, p); maps[k] == nil {
			return nil
		}
	}
	return Stack(maps...)
}
