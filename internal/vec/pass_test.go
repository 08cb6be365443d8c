package vec

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPassGivesEachLaneItsOwnBits(t *testing.T) {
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
		checkPass(t, rng, NewPass(), rows, n)
		checkPass(t, rng, NewPassInt16(), levels, width)
	})
}

// checkPass leaves some rows out of each lane's sum, as a zero coefficient does.
func checkPass[R float64 | int16, V float64 | float32](t *testing.T, rng *rand.Rand, p *Pass[R, V], rows [][]R, n int) {
	t.Helper()
	for lanes := Lanes; lanes > 0; lanes-- {
		x, dots, coef, sums := make([][]V, lanes), make([][]V, lanes), make([][]V, lanes), make([][]V, lanes)
		for l := range lanes {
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
		for l := range lanes {
			var used [][]R
			for k, row := range rows {
				if coef[l][k] != 0 {
					used = append(used, row)
				}
			}
			wantDots, wantSum := make([]V, len(rows)), make([]V, n)
			p.OneDots(wantDots, rows, x[l])
			p.OneAddRows(wantSum, used, slices.DeleteFunc(coef[l], func(c V) bool { return c == 0 }))
			if !slices.Equal(dots[l], wantDots) || !slices.Equal(sums[l], wantSum) {
				t.Fatalf("%T, %d rows of %d: lane %d of %d differs", p, len(rows), n, l, lanes)
			}
		}
	}
}
