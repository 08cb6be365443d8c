package crossval

import (
	"math/rand/v2"
	"slices"
)

// cluster is the samples that must stay together.
type cluster []int

func (c cluster) positives(positive []bool) int {
	n := 0
	for _, i := range c {
		if positive[i] {
			n++
		}
	}
	return n
}

// isPure reports whether the samples are all of one class.
func (c cluster) isPure(positive []bool) bool {
	n := c.positives(positive)
	return n == 0 || n == len(c)
}

// gather groups the samples by name, in order of first appearance. With no names,
// each sample is alone.
func gather(samples []int, names []string) []cluster {
	var clusters []cluster
	place := map[string]int{}
	for _, i := range samples {
		if names == nil {
			clusters = append(clusters, cluster{i})
			continue
		}
		if _, seen := place[names[i]]; !seen {
			place[names[i]] = len(clusters)
			clusters = append(clusters, nil)
		}
		clusters[place[names[i]]] = append(clusters[place[names[i]]], i)
	}
	return clusters
}

// stratify deals the clusters into k folds, so that each class is spread as evenly
// as they allow. It returns the samples of each fold.
//
// The largest cluster goes first. Each goes to the fold that holds the least of its
// classes, which raises Σ_folds Σ_classes count²/total the least.
func stratify(rng *rand.Rand, clusters []cluster, positive []bool, k int) []cluster {
	clusters = slices.Clone(clusters)
	rng.Shuffle(len(clusters), func(i, j int) { clusters[i], clusters[j] = clusters[j], clusters[i] })
	slices.SortStableFunc(clusters, func(a, b cluster) int { return len(b) - len(a) })
	all := slices.Concat(clusters...)
	allPositive := all.positives(positive)
	allNegative := len(all) - allPositive

	folds, held := make([]cluster, k), make([]int, k)
	for _, c := range clusters {
		p := c.positives(positive)
		cost := func(f int) int64 {
			return int64(p*held[f])*int64(allNegative) + int64((len(c)-p)*(len(folds[f])-held[f]))*int64(allPositive)
		}
		best := 0
		for f := range folds {
			if cost(f) < cost(best) || cost(f) == cost(best) && len(folds[f]) < len(folds[best]) {
				best = f
			}
		}
		folds[best], held[best] = append(folds[best], c...), held[best]+p
	}
	return folds
}

// split is a training part and what it holds out.
type split struct {
	train, test []int
}

// holdOut keeps the order of samples in the training part, and sorts the rest.
func holdOut(samples, test []int) split {
	test = slices.Sorted(slices.Values(test))
	train := slices.DeleteFunc(slices.Clone(samples), func(i int) bool {
		_, held := slices.BinarySearch(test, i)
		return held
	})
	return split{train, test}
}
