package crossval

import (
	"math/rand/v2"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"
)

// permutedClasses draws until the folds can be made, as they could for the real
// classes.
func (p *Plan) permutedClasses(draw int) (positive []bool, err error) {
	rng := random(p.options.Seed, shuffledClasses, draw, 0, 0)
	strata := exchangeable(p.samples, p.given, p.design.Clusters, p.task.Data().Positive)
	for range 1000 {
		positive = slices.Clone(p.task.Data().Positive)
		for _, stratum := range strata {
			shuffleClasses(rng, stratum, positive)
		}
		if err = p.checkSplits(positive, draw); err == nil {
			break
		}
	}
	return positive, err
}

// exchangeable divides the clusters into strata, within which classes are shuffled. Given
// folds are shuffled within themselves. Those of one class would stay as they are, so they
// swap classes as wholes.
func exchangeable(samples []int, given []cluster, names []string, positive []bool) [][]cluster {
	if given == nil {
		return [][]cluster{gather(samples, names)}
	}
	strata := [][]cluster{nil}
	for _, fold := range given {
		if fold.isPure(positive) {
			strata[0] = append(strata[0], fold)
		} else {
			strata = append(strata, gather(fold, names))
		}
	}
	return strata
}

// LeastP returns the least p-value that shuffling these classes can reach in this design,
// however strong the signal and however many the permutations. It is the share of the
// shuffles that give the real classes, or only swap their names.
func (d Design) LeastP(positive []bool) float64 {
	samples := seq.Indices(len(positive))
	var given []cluster
	if d.Folds != nil {
		given = gather(samples, d.Folds)
	}
	p, swaps := 1.0, true
	choose := func(n, k int) {
		for i := range min(k, n-k) {
			p *= float64(i+1) / float64(n-i)
		}
		swaps = swaps && 2*k == n
	}
	for _, stratum := range exchangeable(samples, given, d.Clusters, positive) {
		var pure cluster // a sample of each
		for _, c := range stratum {
			if c.isPure(positive) {
				pure = append(pure, c[0])
			} else {
				choose(len(c), c.positives(positive))
			}
		}
		choose(len(pure), pure.positives(positive))
	}
	return p * (1 + indicator(swaps))
}

// shuffleClasses keeps the design. Clusters of one class, such as a patient's
// replicates, swap classes as wholes. A cluster with both, such as a batch or a
// matched pair, is shuffled within itself.
func shuffleClasses(rng *rand.Rand, clusters []cluster, positive []bool) {
	var pure []cluster
	var classes []bool
	for _, c := range clusters {
		if c.isPure(positive) {
			pure, classes = append(pure, c), append(classes, positive[c[0]])
			continue
		}
		rng.Shuffle(len(c), func(i, j int) { positive[c[i]], positive[c[j]] = positive[c[j]], positive[c[i]] })
	}
	for k, from := range rng.Perm(len(pure)) {
		for _, i := range pure[k] {
			positive[i] = classes[from]
		}
	}
}

// shuffledGenes swaps the rows of the genes in the kept sets. Each set then holds
// random genes, and keeps its size and its overlap with every other.
func (p *Plan) shuffledGenes(draw int) [][]float64 {
	rows, genes := slices.Clone(p.task.Data().Genes), p.task.Groups().Genes()
	random(p.options.Seed, shuffledGenes, draw, 0, 0).Shuffle(len(genes), func(i, j int) {
		rows[genes[i]], rows[genes[j]] = rows[genes[j]], rows[genes[i]]
	})
	return rows
}
