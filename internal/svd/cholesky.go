package svd

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/gemm"
)

// panel is the number of rows that the blocked routines take at a time.
const panel = 128

// AddGram adds alpha a'a to the lower triangle of g. Entries above the
// diagonal may change too.
func AddGram(g gemm.Matrix, alpha float64, a gemm.Matrix) {
	for j := 0; j < a.Cols; j += panel {
		end := min(j+panel, a.Cols)
		gemm.AddMul(g.RowRange(j, a.Cols).ColRange(j, end), alpha, a.ColRange(j, a.Cols).T(), a.ColRange(j, end))
	}
}

// cholesky replaces the lower triangle of a with L such that a = L L'. It
// reports whether a is positive definite; if not, a is left half done.
func cholesky(a gemm.Matrix) bool {
	n := a.Rows
	if n <= 16 {
		return choleskyUnblocked(a)
	}
	cut := n / 2
	top, below := a.RowRange(0, cut).ColRange(0, cut), a.RowRange(cut, n).ColRange(0, cut)
	if !cholesky(top) {
		return false
	}
	divideByTranspose(below, top)
	rest := a.RowRange(cut, n).ColRange(cut, n)
	AddGram(rest, -1, below.T())
	return cholesky(rest)
}

func choleskyUnblocked(a gemm.Matrix) bool {
	for i := range a.Rows {
		row := a.Row(i)
		substitute(row[:i], a)
		pivot := row[i] - floats.Dot(row[:i], row[:i])
		if !(pivot > 0) {
			return false
		}
		row[i] = math.Sqrt(pivot)
	}
	return true
}

// divideByTranspose sets b to b L'⁻¹, for the lower triangle L of l.
func divideByTranspose(b, l gemm.Matrix) {
	n := l.Rows
	if n <= 16 {
		for i := range b.Rows {
			substitute(b.Row(i), l)
		}
		return
	}
	cut := n / 2
	left, right, lower := b.ColRange(0, cut), b.ColRange(cut, n), l.RowRange(cut, n)
	divideByTranspose(left, l.RowRange(0, cut).ColRange(0, cut))
	gemm.AddMul(right, -1, left, lower.ColRange(0, cut).T())
	divideByTranspose(right, lower.ColRange(cut, n))
}

// substitute sets x to L⁻¹ x, for the leading lower triangle L of l.
func substitute(x []float64, l gemm.Matrix) {
	for j, v := range x {
		row := l.Row(j)
		for p, known := range x[:j] {
			v -= row[p] * known
		}
		x[j] = v / row[j]
	}
}
