package vec

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestQuantileInterpolatesTheSortedValues(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		values, p := make([]float64, 2+rng.IntN(40)), rng.Float64()
		for i := range values {
			values[i] = float64(rng.IntN(12))
		}
		sorted, at := slices.Sorted(slices.Values(values)), p*float64(len(values)-1)
		low := int(at)
		expectNear(t, "Quantile", Quantile(values, p), sorted[low]+(at-float64(low))*(sorted[low+1]-sorted[low]))
	}
}
