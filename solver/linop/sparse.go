package linop

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/solver/internal/lanczos"
)

// Entry is one element of a matrix.
type Entry struct {
	Row, Col int
	Value    float64
}

// Sparse returns x ↦ A x, for the rows × cols matrix that is zero but for the
// given entries. Entries at the same place add up.
func Sparse(rows, cols int, entries []Entry) Map {
	a := &sparse{shape: newShape(rows, cols), starts: make([]int, cols+1)}
	if rows > math.MaxInt32 {
		panic("linop: too many rows")
	}
	for _, e := range entries {
		if e.Row < 0 || e.Row >= rows || e.Col < 0 || e.Col >= cols {
			panic("linop: entry out of range")
		}
	}
	a.compress(entries)
	a.norm = sync.OnceValue(a.boundNorm)
	return a
}

// sparse is stored by columns, so that Apply can skip the zeros of x.
type sparse struct {
	shape
	starts []int // of each column, in row and value
	row    []int32
	value  []float64
	norm   func() float64
}

// compress sorts the entries into columns, and merges those at one place.
func (a *sparse) compress(entries []Entry) {
	ends := make([]int, a.cols+1)
	for _, e := range entries {
		ends[e.Col+1]++
	}
	for j := range a.cols {
		ends[j+1] += ends[j]
	}
	sorted := make([]Entry, len(entries))
	for _, e := range entries {
		sorted[ends[e.Col]] = e
		ends[e.Col]++
	}
	a.row, a.value = make([]int32, 0, len(entries)), make([]float64, 0, len(entries))
	start := 0
	for j, end := range ends[:a.cols] {
		column := sorted[start:end]
		slices.SortStableFunc(column, func(e, f Entry) int { return cmp.Compare(e.Row, f.Row) })
		for k, e := range column {
			if k > 0 && e.Row == column[k-1].Row {
				a.value[len(a.value)-1] += e.Value
			} else {
				a.row, a.value = append(a.row, int32(e.Row)), append(a.value, e.Value)
			}
		}
		start, a.starts[j+1] = end, len(a.row)
	}
}

func (a *sparse) column(j int) (rows []int32, values []float64) {
	start, end := a.starts[j], a.starts[j+1]
	return a.row[start:end], a.value[start:end]
}

func (a *sparse) Norm() float64 { return a.norm() }

// boundNorm also tries ‖A‖₂² ≤ ‖A‖₁ ‖A‖∞, which is tight for differences and selections.
func (a *sparse) boundNorm() float64 {
	rowSums := make([]float64, a.rows)
	widest, tallest := 0.0, 0.0
	for j := range a.cols {
		rows, values := a.column(j)
		for k, i := range rows {
			rowSums[i] += math.Abs(values[k])
			widest = max(widest, rowSums[i])
		}
		tallest = max(tallest, floats.Norm(values, 1))
	}
	return min(math.Sqrt(widest)*math.Sqrt(tallest), lanczos.Norm(a, shortfall))
}

func (a *sparse) Apply(dst, x []float64) {
	clear(dst)
	for j, v := range x {
		if v == 0 {
			continue
		}
		rows, values := a.column(j)
		for k, i := range rows {
			dst[i] += values[k] * v
		}
	}
}

func (a *sparse) Adjoint(dst, y []float64) {
	row, value, k := a.row, a.value[:len(a.row)], 0
	for j, end := range a.starts[1:][:len(dst)] {
		var sum float64
		for ; k < end; k++ {
			sum += value[k] * y[row[k]]
		}
		dst[j] = sum
	}
}

func (a *sparse) Power(p float64) Map {
	b := &sparse{shape: a.shape, starts: a.starts, row: a.row, value: powers(a.value, p)}
	b.norm = sync.OnceValue(b.boundNorm)
	return b
}
