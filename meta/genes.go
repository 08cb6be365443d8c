package meta

import (
	"strings"

	"gonum.org/v1/gonum/stat"
)

// geneScores are the normal scores of a study's genes. Names are in upper case, which matches most of a mouse's to a human's.
type geneScores struct {
	names    []string
	scores   []float64
	place    map[string]int
	variance float64
}

func scoresOf(genes []Test) geneScores {
	g := geneScores{place: make(map[string]int, len(genes)), variance: 1}
	for k, gene := range genes {
		name := strings.ToUpper(gene.Name)
		g.names, g.scores, g.place[name] = append(g.names, name), append(g.scores, gene.score()), k
	}
	if variance := stat.Variance(g.scores, nil); variance > 0 {
		g.variance = variance
	}
	return g
}

// correlations has max(0, r_ab) for each b < a. Where too few genes match to tell, it assumes the worst, 1.
func correlations(studies []geneScores) [][]float64 {
	const leastGenes = 10
	r := make([][]float64, len(studies))
	for a, one := range studies {
		for _, other := range studies[:a] {
			var x, y []float64
			for k, name := range one.names {
				if at, found := other.place[name]; found {
					x, y = append(x, one.scores[k]), append(y, other.scores[at])
				}
			}
			shared := 1.0
			if correlation := stat.Correlation(x, y, nil); len(x) >= leastGenes && correlation < 1 {
				shared = max(0, correlation)
			}
			r[a] = append(r[a], shared)
		}
	}
	return r
}
