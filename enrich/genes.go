package enrich

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/gemm"
)

// genes are those of the sets, as unit vectors beyond the blocks and covariates.
type genes struct {
	indices []int       // the data's, for each row
	values  gemm.Matrix // a row for each gene, and a column for each unit
	weights []float64
	// With k rows of residuals in d dimensions, a gene that has the multiple correlation
	// R with them has the moderated statistic
	//
	//	|t| = (R/√k) / mean(√((1-R²)/(d-k)), s/√d) = scale × R / (√(1-R²) + floor),
	//
	// where s is the median gene's norm over this one's. So a gene that hardly varies
	// cannot look significant.
	scale  float64
	floors []float64
}

func newGenes(l *layout, rows [][]float64, sets *groups.Selection) *genes {
	k, d := float64(len(l.outcome)), float64(l.dimension())
	g := &genes{indices: sets.Genes(), scale: 2 * math.Sqrt((d-k)/k)}
	g.values = gemm.New(len(g.indices), len(l.units))
	norms := make([]float64, len(g.indices))
	for r, index := range g.indices {
		row := g.values.Row(r)
		l.average(row, rows[index])
		if norms[r] = math.Sqrt(l.project(row)); norms[r] > 0 {
			floats.Scale(1/norms[r], row)
		}
	}
	median := 1.0
	if varying := sortedAboveZero(norms); len(varying) > 0 {
		median = varying[len(varying)/2]
	}
	weights := geneWeights(sets)
	for r, index := range g.indices {
		g.floors, g.weights = append(g.floors, median/norms[r]*math.Sqrt((d-k)/d)), append(g.weights, weights[index])
	}
	return g
}

// geneWeights are PADOG's: 1 + √((most - f) / (most - least)) for a gene in f sets. The
// hundredth of genes that lie in the most sets all have the weight 1.
func geneWeights(sets *groups.Selection) []float64 {
	counts := sets.Multiplicities()
	sorted := sortedAboveZero(counts)
	least, most := sorted[0], sorted[len(sorted)*99/100]
	weights := make([]float64, len(counts))
	for g, f := range counts {
		weights[g] = 1 + math.Sqrt(float64(max(0, most-f))/float64(max(1, most-least)))
	}
	return weights
}

func sortedAboveZero[T int | float64](values []T) []T {
	return slices.DeleteFunc(slices.Sorted(slices.Values(values)), func(v T) bool { return v == 0 })
}
