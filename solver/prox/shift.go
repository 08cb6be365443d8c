package prox

import (
	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
)

// Shift returns x ↦ f(x - centre). For example, Shift(SquaredL2(1), y) is
// ‖x - y‖²/2. The result is [Separable] if f is.
func Shift(f Function, centre []float64) Function {
	s := shift{wrap(f, centre)}
	if each, ok := s.f.(Separable); ok {
		return separableShift{s, each}
	}
	return s
}

type shift struct{ wrapper }

func (s shift) Prox(x []float64, step float64) {
	vec.AddScaled(x, x, -1, s.c)
	s.f.Prox(x, step)
	vec.AddScaled(x, x, 1, s.c)
}

func (s shift) Value(x []float64) float64 {
	return s.innerValue(floats.SubTo(make([]float64, len(x)), x, s.c))
}

type separableShift struct {
	shift
	each Separable
}

func (s separableShift) ProxEach(x, steps []float64) {
	vec.AddScaled(x, x, -1, s.c)
	s.each.ProxEach(x, steps)
	vec.AddScaled(x, x, 1, s.c)
}
