package scaling

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
)

// Rows is S = (I + Σ gain_k u_k u_k') D, where D is diagonal and the u_k are
// orthonormal. The zero value is the identity. Its methods work in place.
type Rows struct {
	diagonal   []float64 // nil if all are 1
	basis      [][]float64
	gain, coef []float64
}

func newRows(weights []float64) Rows {
	if !slices.ContainsFunc(weights, func(w float64) bool { return w != 1 }) {
		return Rows{}
	}
	for i, w := range weights {
		weights[i] = math.Sqrt(w)
	}
	return Rows{diagonal: weights}
}

// IsIdentity reports whether S = I.
func (s Rows) IsIdentity() bool { return s.diagonal == nil }

// Equilibrate sets v to D v.
func (s Rows) Equilibrate(v []float64) {
	if s.diagonal != nil {
		vec.Mul(v, v, s.diagonal)
	}
}

// Apply sets v to S v, which turns a violation into that of the scaled constraint.
func (s Rows) Apply(v []float64) {
	s.Equilibrate(v)
	s.stretch(v, s.gain)
}

// Adjoint sets y to S' y, which turns a multiplier into that of the original constraint.
func (s Rows) Adjoint(y []float64) {
	s.stretch(y, s.gain)
	s.Equilibrate(y)
}

// SolveAdjoint undoes Adjoint.
func (s Rows) SolveAdjoint(y []float64) {
	if s.diagonal != nil {
		floats.Div(y, s.diagonal)
	}
	inverse := make([]float64, len(s.gain))
	for k, g := range s.gain {
		inverse[k] = 1/(1+g) - 1
	}
	s.stretch(y, inverse)
}

// stretch adds Σ gain_k u_k u_k' v to v.
func (s Rows) stretch(v, gain []float64) {
	if len(s.basis) > 0 {
		vec.Dots(s.coef, s.basis, v)
		vec.Mul(s.coef, s.coef, gain)
		vec.AddRows(v, s.basis, s.coef)
	}
}
