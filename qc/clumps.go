package qc

import (
	"cmp"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"
)

// A clump is samples that are nearer to each other than to any other. Its ratio is the largest
// squared distance within it over the least to the outside: 0 for exact copies, and about 1
// for samples that are only of one subtype, which have others almost as near.
type clump struct {
	samples []int // sorted
	ratio   float64
	// chance is that of so low a ratio among unrelated samples.
	chance float64
}

// findClumps returns those with a ratio below most that pass the test, the tightest first.
// Where two overlap, the tighter stays.
func findClumps(samples []int, lists [][]neighbour, dimension, most float64, test func(clump) bool) []clump {
	var found []clump
	for _, i := range samples {
		for size := 2; size <= len(lists[i]); size++ {
			if lists[i][size-2].distance >= most*lists[i][size-1].distance {
				continue
			}
			if c, closed := clumpOf(i, size, lists); closed && c.samples[0] == i && c.ratio < most {
				// In a ball of this dimension, the nearer points all fall so far inside with this chance.
				c.chance = math.Pow(c.ratio, float64(size-1)*dimension/2)
				if test(c) {
					found = append(found, c)
				}
			}
		}
	}
	slices.SortStableFunc(found, func(a, b clump) int { return cmp.Compare(a.ratio, b.ratio) })
	taken := make([]bool, len(lists))
	return slices.DeleteFunc(found, func(c clump) bool {
		if slices.Contains(seq.Select(taken, c.samples), true) {
			return true
		}
		for _, i := range c.samples {
			taken[i] = true
		}
		return false
	})
}

// clumpOf takes a sample with its nearest. They are closed if the nearest of each are the others.
func clumpOf(i, size int, lists [][]neighbour) (c clump, closed bool) {
	c.samples = []int{i}
	for _, near := range lists[i][:size-1] {
		c.samples = append(c.samples, near.sample)
	}
	slices.Sort(c.samples)
	within, outside := 0.0, math.Inf(1)
	for _, j := range c.samples {
		if slices.ContainsFunc(lists[j][:size-1], func(near neighbour) bool { return !slices.Contains(c.samples, near.sample) }) {
			return c, false
		}
		within, outside = max(within, lists[j][size-2].distance), min(outside, lists[j][size-1].distance)
	}
	c.ratio = within / outside
	return c, true
}

// dimensionOf estimates in how many directions the samples vary nearby. With few genes, or few
// that matter, samples come close by luck.
//
// In D dimensions, k log(d²ₖ₊₁ / d²ₖ) is exponential with the mean 2/D (Levina and Bickel,
// 2004). Its median passes over the gaps that copies and classes make.
func dimensionOf(samples []int, lists [][]neighbour) float64 {
	var gaps []float64
	for _, i := range samples {
		for k := 1; k < len(lists[i]); k++ {
			gaps = append(gaps, float64(k)*math.Log(lists[i][k].distance/lists[i][k-1].distance))
		}
	}
	return 2 * math.Ln2 / quantile(gaps, 0.5)
}
