package crossval

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/seq"
)

// permutedResponse draws until the folds can be made, as they could for the real one.
func (p *Plan) permutedResponse(draw int) (r classify.Response, err error) {
	rng := random(p.options.Seed, shuffledResponse, draw, 0, 0)
	blocks := exchangeable(p.samples, p.given, p.design.Clusters, p.scorer)
	for range 1000 {
		from := seq.Indices(len(p.samples))
		for _, block := range blocks {
			shuffle(rng, block, p.scorer, from)
		}
		r = p.task.Response().Select(from)
		if err = p.checkSplits(r, draw); err == nil {
			break
		}
	}
	return r, err
}

// exchangeable divides the clusters into blocks, within which responses are shuffled. Given
// folds are shuffled within themselves. Those of one response would stay as they are, so they
// swap as wholes.
func exchangeable(samples []int, given []cluster, names []string, j scorer) [][]cluster {
	if given == nil {
		return [][]cluster{gather(samples, names)}
	}
	blocks := [][]cluster{nil}
	for _, fold := range given {
		if fold.isPure(j) {
			blocks[0] = append(blocks[0], fold)
		} else {
			blocks = append(blocks, gather(fold, names))
		}
	}
	return blocks
}

// shuffle sets whose response each sample takes, and keeps the design. Clusters of one response,
// such as a patient's replicates, swap as wholes. Any other, such as a batch or a matched pair, is
// shuffled within itself.
func shuffle(rng *rand.Rand, clusters []cluster, j scorer, from []int) {
	var pure []cluster
	for _, c := range clusters {
		if c.isPure(j) {
			pure = append(pure, c)
			continue
		}
		rng.Shuffle(len(c), func(a, b int) { from[c[a]], from[c[b]] = from[c[b]], from[c[a]] })
	}
	for k, other := range rng.Perm(len(pure)) {
		for _, i := range pure[k] {
			from[i] = pure[other][0]
		}
	}
}

// LeastP returns the least p-value that shuffling this response can reach in this design,
// however strong the signal and however many the permutations. It is the share of the
// shuffles that give the real response, or only swap the names of its classes.
func (d Design) LeastP(r classify.Response) float64 {
	samples, j := seq.Indices(r.Len()), scorerOf(r)
	var given []cluster
	if d.Folds != nil {
		given = gather(samples, d.Folds)
	}
	var pools []cluster // of samples that are shuffled freely
	for _, block := range exchangeable(samples, given, d.Clusters, j) {
		var pure cluster // a sample of each
		for _, c := range block {
			if c.isPure(j) {
				pure = append(pure, c[0])
			} else {
				pools = append(pools, c)
			}
		}
		pools = append(pools, pure)
	}
	p, places := 1.0, map[any][]int{} // the pool of each sample with some value
	for u, pool := range pools {
		seen := map[any]float64{}
		for k, i := range pool {
			v := j.value(i)
			seen[v]++
			p, places[v] = p*seen[v]/float64(k+1), append(places[v], u)
		}
	}
	if !j.traits().nominal {
		return p
	}
	// Classes can swap names if every pool holds as many of each.
	alike, swaps := map[string]float64{}, 1.0
	for _, in := range places {
		key := fmt.Sprint(in)
		alike[key]++
		swaps *= alike[key]
	}
	return p * swaps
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
