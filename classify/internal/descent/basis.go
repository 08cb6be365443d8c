package descent

import (
	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
)

// A basis spans a vector if it leaves less than this share of its length.
const spannedBelow = 1e-6

// extendBasis makes v orthonormal to the basis and appends it, unless the basis
// spans it already.
func extendBasis(basis [][]float64, v []float64) (extended [][]float64, added bool) {
	before := vec.Norm(v)
	projectOut(v, basis)
	projectOut(v, basis) // once more, for what rounding left
	after := vec.Norm(v)
	if after <= spannedBelow*before {
		return basis, false
	}
	floats.Scale(1/after, v)
	return append(basis, v), true
}

// projectOut removes from v its part in the span of an orthonormal basis.
func projectOut(v []float64, basis [][]float64) {
	for _, e := range basis {
		vec.AddScaled(v, v, -vec.Dot(e, v), e)
	}
}
