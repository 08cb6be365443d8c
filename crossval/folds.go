package crossval

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"
)

// cluster is the samples that must stay together.
type cluster []int

// isPure reports whether the samples all have the same response.
func (c cluster) isPure(j scorer) bool {
	return !slices.ContainsFunc(c, func(i int) bool { return i != c[0] && j.value(i) != j.value(c[0]) })
}

type stratumCount struct{ stratum, count int }

// tally counts the samples in each stratum that has any.
func (c cluster) tally(strata []int) (counts []stratumCount) {
	for _, i := range c {
		at := slices.IndexFunc(counts, func(n stratumCount) bool { return n.stratum == strata[i] })
		if at < 0 {
			at, counts = len(counts), append(counts, stratumCount{stratum: strata[i]})
		}
		counts[at].count++
	}
	return counts
}

// gather groups the samples by name, in order of first appearance. With no names,
// each sample is alone.
func gather(samples []int, names []string) []cluster {
	if names == nil {
		return slices.AppendSeq(make([]cluster, 0, len(samples)), slices.Chunk(cluster(slices.Clone(samples)), 1))
	}
	return seq.Partition(cluster(samples), func(i int) string { return names[i] })
}

// stratify deals the clusters into k folds, so that each stratum is spread as evenly
// as they allow. It returns the samples of each fold.
//
// The largest cluster goes first. Each goes to the fold that holds the least of its
// strata, which raises Σ_folds Σ_strata count²/total the least.
func stratify(rng *rand.Rand, clusters []cluster, strata []int, k int) []cluster {
	clusters = slices.Clone(clusters)
	rng.Shuffle(len(clusters), func(i, j int) { clusters[i], clusters[j] = clusters[j], clusters[i] })
	slices.SortStableFunc(clusters, func(a, b cluster) int { return len(b) - len(a) })
	totals := make([]float64, slices.Max(strata)+1)
	for _, i := range slices.Concat(clusters...) {
		totals[strata[i]]++
	}

	folds, held := make([]cluster, k), slices.Collect(slices.Chunk(make([]int, k*len(totals)), len(totals)))
	for _, c := range clusters {
		counts, best, least := c.tally(strata), 0, math.Inf(1)
		for f := range folds {
			var cost float64
			for _, n := range counts {
				cost += float64(n.count*held[f][n.stratum]) / totals[n.stratum]
			}
			const rounding = 1e-13
			if cost < least*(1-rounding) || cost <= least*(1+rounding) && len(folds[f]) < len(folds[best]) {
				best, least = f, cost
			}
		}
		folds[best] = append(folds[best], c...)
		for _, n := range counts {
			held[best][n.stratum] += n.count
		}
	}
	return folds
}

// split is a training part and what it holds out.
type split struct {
	train, test []int
}

// holdOut keeps the order of samples in the training part, and sorts the rest.
func holdOut(samples, test []int) split {
	held := make([]bool, slices.Max(samples)+1)
	for _, i := range test {
		held[i] = true
	}
	return split{slices.DeleteFunc(slices.Clone(samples), func(i int) bool { return held[i] }), slices.Sorted(slices.Values(test))}
}
