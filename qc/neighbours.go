package qc

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/vec"
)

// mostNeighbours is one more than a sample can have copies.
const mostNeighbours = 16

type neighbour struct {
	sample   int
	distance float64 // squared
}

// nearest lists, for each of some rows of x, the nearest others of them in order.
//
// Comparing all pairs takes rows² × columns steps. Where that is too many, a sketch with fewer
// columns proposes twice as many candidates as are needed, and only those are measured.
func nearest(ctx context.Context, x gemm.Matrix, rows []int) ([][]neighbour, error) {
	const steps, leastColumns, block = 500_000_000, 48, 256
	n := len(rows)
	short := sketch(x, rows, min(x.Cols, max(steps/n/n, leastColumns)))
	shortNorms, norms := make([]float64, n), make([]float64, x.Rows)
	for k, i := range rows {
		shortNorms[k], norms[i] = vec.Dot(short.Row(k), short.Row(k)), vec.Dot(x.Row(i), x.Row(i))
	}
	// Rounding must not tell exact copies apart.
	noise := 1e-9*median(seq.Select(norms, rows)) + 1e-300
	lists := make([][]neighbour, x.Rows)
	var products gemm.Matrix
	for first := 0; first < n; first += block {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		gemm.Mul(products.Resize(min(block, n-first), n), short.RowRange(first, min(first+block, n)), short.T())
		for k := range products.Rows {
			i, distances := rows[first+k], products.Row(k)
			vec.AddScaled(distances, shortNorms, -2, distances) // but for a constant
			list := least(distances, first+k, 2*mostNeighbours)
			for at, candidate := range list {
				j := rows[candidate.sample]
				list[at] = neighbour{j, max(norms[i]+norms[j]-2*vec.Dot(x.Row(i), x.Row(j)), 0) + noise}
			}
			slices.SortStableFunc(list, func(a, b neighbour) int { return cmp.Compare(a.distance, b.distance) })
			lists[i] = list[:min(len(list), mostNeighbours)]
		}
	}
	return lists, nil
}

// sketch adds the columns up into fewer, with random signs, which keeps distances on average.
func sketch(x gemm.Matrix, rows []int, columns int) gemm.Matrix {
	if len(rows) == x.Rows && columns == x.Cols {
		return x
	}
	rng, signs := rand.New(rand.NewPCG(1, 2)), make([]float64, x.Cols)
	for g := range signs {
		signs[g] = float64(2*rng.IntN(2) - 1)
	}
	short, signed := gemm.New(len(rows), columns), make([]float64, x.Cols)
	for k, i := range rows {
		vec.Mul(signed, signs, x.Row(i))
		for part := range slices.Chunk(signed, columns) {
			sum := short.Row(k)[:len(part)]
			vec.AddScaled(sum, sum, 1, part)
		}
	}
	return short
}

// least returns the smallest few values in order, without the one at own.
func least(values []float64, own, few int) []neighbour {
	list := make([]neighbour, 0, few)
	for k, v := range values {
		if len(list) == few && v >= list[few-1].distance || k == own {
			continue
		}
		if len(list) < few {
			list = list[:len(list)+1]
		}
		at := len(list) - 1
		for ; at > 0 && list[at-1].distance > v; at-- {
			list[at] = list[at-1]
		}
		list[at] = neighbour{k, v}
	}
	return list
}
