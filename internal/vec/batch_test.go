package vec

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestBatchGivesEachVectorItsOwnBits(t *testing.T) {
	eachLength(t, func(t *testing.T, rng *rand.Rand, n int) {
		rows, levels := make([][]float64, rng.IntN(40)), make([][]int16, rng.IntN(40))
		if n%3 == 0 {
			n *= 101 // several tiles, and every length of the last line
		}
		for k := range rows {
			rows[k] = newFenced(rng, n).v
		}
		width := n&^(Int16Block-1) + Int16Block
		for k := range levels {
			for range width {
				levels[k] = append(levels[k], int16(rng.Uint32()))
			}
		}
		checkBatch(t, rng, NewBatch(), rows, n)
		checkBatch(t, rng, NewBatchInt16(), levels, width)
	})
}

// checkBatch leaves some rows out of each vector's sum, as a zero coefficient does.
func checkBatch[R float64 | int16, V float64 | float32](t *testing.T, rng *rand.Rand, p *Batch[R, V], rows [][]R, n int) {
	t.Helper()
	for size := MaxBatch; size > 0; size-- {
		x, dots, coef, sums := make([][]V, size), make([][]V, size), make([][]V, size), make([][]V, size)
		for l := range size {
			dots[l], sums[l] = make([]V, len(rows)), make([]V, n)
			for range n {
				x[l] = append(x[l], V(rng.NormFloat64()))
			}
			for range rows {
				coef[l] = append(coef[l], V(max(0, rng.NormFloat64()+0.5)))
			}
		}
		p.Dots(dots, rows, x)
		p.AddRows(sums, rows, coef)
		for l := range size {
			var used [][]R
			for k, row := range rows {
				if coef[l][k] != 0 {
					used = append(used, row)
				}
			}
			wantDots, wantSum := make([]V, len(rows)), make([]V, n)
			p.oneDots(wantDots, rows, x[l])
			p.oneAddRows(wantSum, used, slices.DeleteFunc(coef[l], func(c V) bool { return c == 0 }))
			if !slices.Equal(dots[l], wantDots) || !slices.Equal(sums[l], wantSum) {
				t.Fatalf("%T, %d rows of %d: vector %d of %d differs", p, len(rows), n, l, size)
			}
		}
	}
}
