package shrinkage

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestFactorsMatchTheirPortableTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n := range 40 {
		got, steps := make([]float64, n+2), make([]float64, n) // the ends are guards
		for j := range got {
			got[j] = -[]float64{0, math.NaN(), math.Inf(1), rng.Float64(), rng.ExpFloat64()}[rng.IntN(5)]
		}
		for j := range steps {
			steps[j] = rng.Float64()
		}
		want, weight := slices.Clone(got), float64(n%3)
		Factors(got[1:n+1], steps, weight)
		if factorsPortable(want[1:n+1], steps, weight); !floats.Same(got, want) {
			t.Errorf("length %d: got %v, want %v", n, got, want)
		}
	}
}
