package classify

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
)

// scaled returns a new vector, a v.
func scaled(a float64, v []float64) []float64 { return floats.ScaleTo(make([]float64, len(v)), a, v) }

// largest returns max |v_i|.
func largest(v []float64) float64 {
	var m float64
	for _, x := range v {
		if x = math.Abs(x); x > m {
			m = x
		}
	}
	return m
}

// sumSquares returns Σ v[i]² over the indices.
func sumSquares(v []float64, indices []int) float64 {
	var even, odd float64
	for ; len(indices) >= 2; indices = indices[2:] {
		x, y := v[indices[0]], v[indices[1]]
		even += x * x
		odd += y * y
	}
	if len(indices) == 1 {
		even += v[indices[0]] * v[indices[0]]
	}
	return even + odd
}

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
