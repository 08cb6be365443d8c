package linop

import (
	"math"
	"slices"
)

// Entry is one element of a sparse matrix.
type Entry struct {
	Row, Col int
	Value    float64
}

// Sparse returns x ↦ A x, for the rows × cols matrix that is zero but for the
// given entries. Entries at the same place add up.
func Sparse(rows, cols int, entries []Entry) Map {
	a := &sparse{shape: newShape(rows, cols), entries: slices.Clone(entries)}
	rowSums, colSums := make([]float64, rows), make([]float64, cols)
	widest, tallest := 0.0, 0.0
	for _, e := range entries {
		if e.Row < 0 || e.Row >= rows || e.Col < 0 || e.Col >= cols {
			panic("linop: entry out of range")
		}
		rowSums[e.Row] += math.Abs(e.Value)
		colSums[e.Col] += math.Abs(e.Value)
		widest, tallest = max(widest, rowSums[e.Row]), max(tallest, colSums[e.Col])
	}
	// ‖A‖₂² ≤ ‖A‖₁ ‖A‖∞, which is tight for differences and selections.
	a.norm = min(math.Sqrt(widest)*math.Sqrt(tallest), estimateNorm(a))
	return a
}

type sparse struct {
	shape
	entries []Entry
	norm    float64
}

func (a *sparse) Norm() float64 { return a.norm }

func (a *sparse) Apply(dst, x []float64) {
	clear(dst)
	for _, e := range a.entries {
		dst[e.Row] += e.Value * x[e.Col]
	}
}

func (a *sparse) Adjoint(dst, y []float64) {
	clear(dst)
	for _, e := range a.entries {
		dst[e.Col] += e.Value * y[e.Row]
	}
}
