package qp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
)

// Many of the problems have more unknowns than rows, so their Gram matrix is singular.
func TestBoundedMeetsTheOptimalityConditions(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		m, n := 1+rng.IntN(20), 2+rng.IntN(20)
		columns, target := make([][]float64, m), make([]float64, n)
		for j := range columns {
			for range n {
				columns[j] = append(columns[j], rng.NormFloat64())
			}
			floats.AddScaled(target, rng.NormFloat64(), columns[j])
		}
		gram, slope, lower := make([][]float64, m), make([]float64, m), make([]float64, m)
		for j, column := range columns {
			for _, other := range columns {
				gram[j] = append(gram[j], floats.Dot(column, other))
			}
			slope[j], lower[j] = floats.Dot(column, target)+rng.Float64(), min(0, rng.NormFloat64())
		}
		b := New(gram, slices.Clone(slope), lower, vec.Make)
		b.Minimise()
		for j, a := range b.A {
			if s := slope[j] + floats.Dot(gram[j], b.A); !(math.Abs(min(a-lower[j], s)) < 1e-8) {
				t.Fatalf("%d unknowns, %d rows: an entry is %g above its bound, with the slope %g", m, n, a-lower[j], s)
			}
		}
	}
}
