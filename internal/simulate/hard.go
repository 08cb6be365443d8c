package simulate

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Hard simulates a small study on which a first-order method crawls, and a share of μ_max, from
// a hundredth to a ten thousandth, at which to fit it. By the seed, half of its genes are near copies of
// others, or one sample is on a scale of its own, or both. Many of its sets differ in one gene.
func Hard(outcome string, seed uint64) (s *Study, share float64) {
	rng := rand.New(rand.NewPCG(seed, 1))
	decades := func(from, to float64) float64 { return math.Pow(10, from+(to-from)*rng.Float64()) }
	samples, genes := 15+rng.IntN(60), 30+rng.IntN(170)
	sets := make([][]int, 10+rng.IntN(40))
	for j := range sets {
		sets[j] = rng.Perm(genes)[:1+rng.IntN(20)]
		if j > 0 && rng.IntN(3) == 0 {
			sets[j] = slices.Concat(sets[j][:1], sets[rng.IntN(j)])
		}
		sets[j] = slices.Compact(slices.Sorted(slices.Values(sets[j])))
	}
	s = New(Options{Samples: samples, Genes: genes, Given: sets, Outcome: outcome, Planted: 2, Effect: 1, Seed: seed})
	s.decimals = -1
	if seed%3 != 0 {
		noise := decades(-7, -1)
		for _, row := range s.Values[genes/2:] {
			floats.AddScaledTo(row, s.Values[rng.IntN(genes/2)], noise, normals(rng, samples))
		}
	}
	if seed%3 != 1 {
		scale := decades(1, 4)
		for _, row := range s.Values {
			row[0] *= scale
		}
	}
	return s, decades(-4, -2)
}
