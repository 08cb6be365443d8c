package qc

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
	"github.com/ladmpsap/pathway/internal/vec"
)

// components finds the first two by subspace iteration, on genes that are centred but not
// scaled. It uses up the residuals.
func (s *survey) components() []Component {
	const wanted, block, steps = 2, 8, 6
	if s.empty() {
		return nil
	}
	x, means := s.residuals, make([]float64, s.residuals.Cols)
	for i := range x.Rows {
		floats.AddConst(s.shifts[i], x.Row(i))
		floats.AddScaled(means, 1/float64(x.Rows), x.Row(i))
	}
	for i := range x.Rows {
		floats.Sub(x.Row(i), means)
	}
	total := vec.Dot(x.Data, x.Data)
	if !(total > 0 && total < 1e100) {
		return nil
	}
	rng, basis := rand.New(rand.NewPCG(1, 1)), gemm.New(min(block, x.Rows, x.Cols), x.Cols)
	for k := range basis.Data {
		basis.Data[k] = rng.NormFloat64()
	}
	for range steps {
		basis = gemm.Product(gemm.Product(basis, x.T()), x)
		basis = orthonormalRows(basis)
	}
	f, err := svd.Thin(gemm.Product(x, basis.T()))
	if err != nil {
		return nil
	}
	var components []Component
	for k, size := range f.S[:min(wanted, len(f.S))] {
		scores := make([]float64, x.Rows)
		for i := range scores {
			scores[i] = size * f.U.At(i, k)
		}
		// The sign is arbitrary, so the farthest sample settles it.
		floats.Scale(math.Copysign(1, floats.Max(scores)+floats.Min(scores)), scores)
		components = append(components, Component{rounded([]float64{size * size / total})[0], rounded(scores)})
	}
	return components
}

// orthonormalRows works in place, and drops the rows that depend on earlier ones.
func orthonormalRows(m gemm.Matrix) gemm.Matrix {
	var basis vec.Basis
	for k := range m.Rows {
		copy(m.Row(len(basis)), m.Row(k))
		basis.Extend(m.Row(len(basis)), 1e-13)
	}
	return m.RowRange(0, len(basis))
}
