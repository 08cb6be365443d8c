package descent

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/ladmpsap/pathway/internal/vec"
)

// With several outputs, the loss ignores a shift 1_i, which raises all the scores of sample i alike.
// This file uses that structure, since dense columns for K outputs would make each projection
// cost K² n, and each Gram matrix K³ n.

// shiftsAndCovariates is the span of the shifts D 1_i and of D U.
type shiftsAndCovariates struct {
	// units holds every shift in one vector, each of length 1. They have no entry in common, so they are orthogonal.
	units    []float64
	weighted blockDiagonal     // D U; nil if its Gram matrix has no factor
	factor   blas64.Triangular // Cholesky's, of that matrix once the shifts are projected out

	along, b []float64 // scratch: a vector's part along each shift, and each column
}

// newShiftsAndCovariates takes h = D², and the columns of which U has a copy for each output but the last.
func newShiftsAndCovariates(h, root []float64, columns [][]float64) *shiftsAndCovariates {
	n := len(columns[0])
	s := &shiftsAndCovariates{units: slices.Clone(root), along: vec.Make(n)}
	scale := inverseRootOfTotals(h, n)
	for units := range slices.Chunk(s.units, n) {
		vec.Mul(units, units, scale)
	}
	weighted := blockDiagonal(slices.Collect(slices.Chunk(timesEachOutput(root[:len(root)-n], columns), len(columns))))
	gram := newSymmetric(weighted.cols())
	shiftedGram(gram, h, columns)
	if factor, ok := lapack64.Potrf(gram); ok {
		s.weighted, s.factor, s.b = weighted, factor, make([]float64, gram.N)
	}
	return s
}

// ProjectOut removes from v its part in the span.
func (s *shiftsAndCovariates) ProjectOut(v []float64) {
	s.projectOutShifts(v)
	if s.weighted == nil {
		return
	}
	s.weighted.adjoint(s.b, v)
	solveCholesky(s.factor, s.b)
	floats.Scale(-1, s.b)
	s.weighted.addProduct(v, s.b)
	s.projectOutShifts(v)
}

func (s *shiftsAndCovariates) projectOutShifts(v []float64) {
	n := len(s.along)
	clear(s.along)
	for k := 0; k < len(v); k += n {
		vec.SubMul(s.along, s.along, s.units[k:k+n], v[k:k+n])
	}
	floats.Scale(-1, s.along)
	for k := 0; k < len(v); k += n {
		vec.SubMul(v[k:k+n], v[k:k+n], s.units[k:k+n], s.along)
	}
}

// shiftedGram sets dst to U'HU, where sample i has the block diag(h_i) - h_i h_i' / Σ_k h_ik of H,
// and U has a copy of the columns C for each output but the last. So outputs k ≠ l have the block
//
//	-C' diag(h_k h_l / Σ h) C.
//
// Each row of H adds up to zero. That gives the diagonal blocks without the cancellation that their own
// formula has where one class takes nearly all the probability.
func shiftedGram(dst blas64.Symmetric, h []float64, columns [][]float64) {
	width, n, q := len(columns), len(columns[0]), dst.N
	rows, scale := timesEachOutput(h, columns), inverseRootOfTotals(h, n)
	for _, row := range rows {
		vec.Mul(row, row, scale)
	}
	clear(dst.Data)
	products := make([]float64, len(rows))
	for i, row := range rows[:q] {
		own, a := i-i%width, i%width
		later := own + width
		vec.Dots(products[later:], rows[later:], row)
		for other := later; other < len(rows); other += width {
			for b, v := range products[other:][:width] {
				dst.Data[i*q+own+b] += v
				if other < q {
					dst.Data[i*q+other+b] = -v
					dst.Data[(other+a)*q+other+b] += v
				}
			}
		}
	}
}

// timesEachOutput returns each column times the first output's part of v, then times the second's, and so on.
func timesEachOutput(v []float64, columns [][]float64) [][]float64 {
	n := len(columns[0])
	products := slices.Collect(slices.Chunk(vec.Make(len(v)*len(columns)), n))
	for j, product := range products {
		vec.Mul(product, v[j/len(columns)*n:][:n], columns[j%len(columns)])
	}
	return products
}

// inverseRootOfTotals returns 1/√(Σ_k h_ik) for each of the n samples.
func inverseRootOfTotals(h []float64, n int) []float64 {
	totals := vec.Make(n)
	for part := range slices.Chunk(h, n) {
		floats.Add(totals, part)
	}
	for i, total := range totals {
		totals[i] = 1 / math.Sqrt(total)
	}
	return totals
}

// meanCurvature is Σ h for one output. For several it is the mean over them of what remains
// once the shifts are projected out.
func meanCurvature(h []float64, outputs int) float64 {
	sum := floats.Sum(h)
	if outputs == 1 {
		return sum
	}
	n := len(h) / outputs
	for i := range n {
		var total, squares float64
		for k := i; k < len(h); k += n {
			total, squares = total+h[k], squares+h[k]*h[k]
		}
		sum -= squares / total
	}
	return sum / float64(outputs)
}
