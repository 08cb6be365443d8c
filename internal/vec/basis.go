package vec

import "gonum.org/v1/gonum/floats"

// Basis is a list of orthonormal vectors.
type Basis [][]float64

// ProjectOut removes from v its part in the span of the basis.
func (b Basis) ProjectOut(v []float64) {
	for _, e := range b {
		AddScaled(v, v, -Dot(e, v), e)
	}
}

// Extend is a step of the modified Gram-Schmidt process. It makes v orthonormal to the basis
// and appends it, unless no more than the share tol of its length lies outside the span.
func (b *Basis) Extend(v []float64, tol float64) (added bool) {
	before := Norm(v)
	b.ProjectOut(v)
	b.ProjectOut(v) // once more, for what rounding left
	after := Norm(v)
	if !(after > tol*before) {
		return false
	}
	floats.Scale(1/after, v)
	*b = append(*b, v)
	return true
}
