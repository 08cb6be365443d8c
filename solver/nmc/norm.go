package nmc

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
	"github.com/ladmpsap/pathway/internal/vec"
)

// eachBand calls visit with P'y, a few rows at a time, so that the whole matrix
// is never stored. If transposed, it goes through the transpose.
func (e *entries) eachBand(y []float64, transposed bool, visit func(first int, band gemm.Matrix)) {
	const height = 256
	count, width := e.rows, e.cols
	if transposed {
		count, width = width, count
	}
	for first := 0; first < count; first += height {
		end := min(first+height, count)
		band := e.band.Resize(end-first, width)
		band.Zero()
		if transposed {
			e.scatter(band.T(), y, 0, first)
		} else {
			e.scatter(band, y, first, 0)
		}
		visit(first, band)
	}
}

// scatter writes the part of P'y that starts at the given row and column.
func (e *entries) scatter(dst gemm.Matrix, y []float64, row, col int) {
	for i := range dst.Rows {
		start := (row+i)*e.cols + col
		k, _ := slices.BinarySearch(e.index, start)
		for ; k < len(e.index) && e.index[k] < start+dst.Cols; k++ {
			dst.Set(i, e.index[k]-start, y[k])
		}
	}
}

// along returns P'y V. For V with orthonormal columns its norm is a lower bound on
// ‖P'y‖₂, and a close one if V nearly spans the leading singular vectors.
func (e *entries) along(y []float64, v gemm.Matrix) gemm.Matrix {
	product := gemm.New(e.rows, v.Cols)
	e.eachBand(y, false, func(first int, band gemm.Matrix) {
		gemm.AddMul(product.RowRange(first, first+band.Rows), 1, band, v)
	})
	return product
}

// align returns λ, moved on the seen entries towards U'P'λV = -I, given P'λV. That holds at the
// optimum, and the error in it is the only part of ‖P'λ‖₂ - 1 that is of first order.
func (e *entries) align(multiplier []float64, x svd.Factors, along gemm.Matrix) []float64 {
	fault := gemm.Product(x.U.T(), along)
	for i := range fault.Rows {
		fault.Set(i, i, fault.At(i, i)+1)
	}
	left, right, move := gemm.Product(x.U, fault), x.V.Clone(), make([]float64, len(multiplier))
	row := 0
	for k, index := range e.index {
		for index >= (row+1)*e.cols {
			row++
		}
		if !math.IsNaN(e.value[k]) {
			move[k] = vec.Dot(left.Row(row), right.Row(index-row*e.cols))
		}
	}
	// This step leaves a fault that is orthogonal to the first.
	if size := vec.Dot(move, move); size > 0 {
		vec.AddScaled(move, multiplier, -vec.Dot(fault.Data, fault.Data)/size, move)
		return move
	}
	return multiplier
}

// normBelow proves or refutes that ‖P'y‖₂ is below the bound.
func (e *entries) normBelow(y []float64, bound float64) bool {
	e.reclaim()
	side := min(e.rows, e.cols)
	gram := gemm.New(side, side)
	e.eachBand(y, e.rows < e.cols, func(_ int, band gemm.Matrix) { svd.AddGram(gram, 1, band) })
	return svd.Below(gram, bound*bound)
}

// roughNorm estimates ‖P'y‖₂ from below, by a few steps of the power method.
func (e *entries) roughNorm(y []float64) float64 {
	u, v := make([]float64, e.rows), make([]float64, e.cols)
	rng := rand.New(rand.NewPCG(1, 1))
	for j := range v {
		v[j] = 1 + rng.NormFloat64()
	}
	for range 4 {
		floats.Scale(1/max(floats.Norm(v, 2), 0x1p-1000), v)
		clear(u)
		for k, index := range e.index {
			u[index/e.cols] += y[k] * v[index%e.cols]
		}
		floats.Scale(1/max(floats.Norm(u, 2), 0x1p-1000), u)
		clear(v)
		for k, index := range e.index {
			v[index%e.cols] += y[k] * u[index/e.cols]
		}
	}
	return floats.Norm(v, 2)
}
