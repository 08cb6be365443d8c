package nmc

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
)

// A lift is a matrix a b' of rank 1 that makes X + a b' nonnegative. Clipping X
// would do that too, but then its nuclear norm would take a full SVD.
type lift struct{ a, b []float64 }

func (l lift) needed() bool { return floats.Max(l.a) > 0 }

// cover returns the least lift with the given b ≥ 0. It reports false if b is
// zero in a column that needs lifting.
func cover(x gemm.Matrix, b []float64) (lift, bool) {
	l := lift{make([]float64, x.Rows), b}
	for i := range l.a {
		for j, v := range x.Row(i) {
			if v < 0 {
				l.a[i] = max(l.a[i], -v/b[j])
			}
		}
	}
	return l, floats.Max(l.a) < math.Inf(1)
}

// lifts returns the candidates for making the latest X feasible.
func (m *model) lifts(x gemm.Matrix) []lift {
	depths := make([]float64, x.Cols)
	for i := 0; i < x.Rows && !m.signed(); i++ {
		for j, v := range x.Row(i) {
			if v < 0 {
				depths[j] = max(depths[j], math.Sqrt(-v))
			}
		}
	}
	if floats.Max(depths) == 0 {
		return []lift{{make([]float64, x.Rows), depths}}
	}
	// This lift is small if few entries are negative.
	sparse, _ := cover(x, depths)

	// The leading singular vector of a nonnegative matrix has one sign. A lift
	// along it adds no rank, and so costs little even if many are negative.
	leading := make([]float64, x.Cols)
	for j := range leading {
		leading[j] = math.Abs(m.x.V.At(j, 0))
	}
	if along, ok := cover(x, leading); ok {
		return []lift{sparse, along}
	}
	return []lift{sparse}
}

// addTo lifts x in place.
func (l lift) addTo(x gemm.Matrix, floor float64) {
	for i, a := range l.a {
		for j, v := range x.Row(i) {
			x.Set(i, j, max(v+a*l.b[j], floor)) // the maximum only undoes rounding
		}
	}
}

// nuclear returns ‖X + a b'‖*. In the bases U and V of X, each extended by one
// vector, that matrix is diag(S, 0) + p q'.
func (l lift) nuclear(x svd.Factors) float64 {
	if !l.needed() {
		return x.Nuclear()
	}
	var core mat.Dense
	core.Outer(1, coordinates(x.U, l.a), coordinates(x.V, l.b))
	for i, s := range x.S {
		core.Set(i, i, core.At(i, i)+s)
	}
	var full mat.SVD
	if !full.Factorize(&core, mat.SVDNone) {
		return x.Nuclear() + floats.Norm(l.a, 2)*floats.Norm(l.b, 2)
	}
	return floats.Sum(full.Values(nil))
}

// coordinates returns Q'v, and then the length of the rest of v.
func coordinates(q gemm.Matrix, v []float64) *mat.VecDense {
	rest := gemm.View(1, len(v), v).Clone()
	along := gemm.Product(rest, q)
	gemm.AddMul(rest, -1, along, q.T())
	return mat.NewVecDense(q.Cols+1, append(along.Data, floats.Norm(rest.Data, 2)))
}

// bestLift returns the lift of x, the latest X, with the least objective.
func (m *model) bestLift(x []float64) (best lift, objective float64) {
	for i, l := range m.lifts(gemm.View(m.held.rows, m.held.cols, x)) {
		if value := l.nuclear(m.x.Factors) + l.squaredError(x, m.held)/(2*m.mu); i == 0 || value < objective {
			best, objective = l, value
		}
	}
	return best, objective
}

// squaredError returns ‖P(X + a b') - seen‖².
func (l lift) squaredError(x []float64, held *entries) float64 {
	sum, row := 0.0, 0
	for k, index := range held.index {
		for index >= (row+1)*held.cols {
			row++
		}
		if seen := held.value[k]; !math.IsNaN(seen) {
			d := x[index] + l.a[row]*l.b[index-row*held.cols] - seen
			sum += d * d
		}
	}
	return sum
}
