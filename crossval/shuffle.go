package crossval

import (
	"math/rand/v2"
	"slices"
)

// permutedClasses draws until the folds can be made, as they could for the real
// classes.
func (p *Plan) permutedClasses(draw int) (positive []bool, err error) {
	rng := random(p.options.Seed, shuffledClasses, draw, 0, 0)
	// Given folds are shuffled within themselves. Those of one class would stay as they
	// are, so they swap classes as wholes.
	strata := [][]cluster{gather(p.samples, p.design.Clusters)}
	if p.given != nil {
		strata[0] = nil
		for _, fold := range p.given {
			if cluster(fold).isPure(p.task.Data().Positive) {
				strata[0] = append(strata[0], fold)
			} else {
				strata = append(strata, gather(fold, p.design.Clusters))
			}
		}
	}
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
