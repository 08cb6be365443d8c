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
	values  gemm.Matrix // a row for each gene, and a column for each unit; empty unless they are held
	layout  *layout
	rows    [][]float64 // the data's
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

func newGenes(l *layout, rows [][]float64, sets *groups.Selection, mostHeld int64) *genes {
	k, d := float64(len(l.outcome)), float64(l.dimension())
	g := &genes{indices: sets.Genes(), layout: l, rows: rows, scale: 2 * math.Sqrt((d-k)/k)}
	if int64(len(g.indices))*int64(len(l.units)) <= mostHeld {
		g.values = gemm.New(len(g.indices), len(l.units))
	}
	norms, row := make([]float64, len(g.indices)), make([]float64, len(l.units))
	for r := range g.indices {
		if g.held() {
			row = g.values.Row(r)
		}
		norms[r] = g.standardise(row, r)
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

func (g *genes) held() bool { return g.values.Rows > 0 }

func (g *genes) standardise(dst []float64, r int) (norm float64) {
	g.layout.average(dst, g.rows[g.indices[r]])
	if norm = math.Sqrt(g.layout.project(dst)); norm > 0 {
		floats.Scale(1/norm, dst)
	}
	return norm
}

// block returns some rows of values, in the given space unless they are held.
func (g *genes) block(from, to int, space *gemm.Matrix) gemm.Matrix {
	if g.held() {
		return g.values.RowRange(from, to)
	}
	block := space.Resize(to-from, len(g.layout.units))
	for r := range block.Rows {
		g.standardise(block.Row(r), from+r)
	}
	return block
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
