package enrich

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/vec"
)

// statistic is a sum over the genes of a set, with their weights w.
type statistic int

const (
	// amongSets is PADOG's: Σ (w|t| - its mean over all genes) / √size, standardised across the sets.
	amongSets statistic = iota
	// amongGenes is Σ w (|t| - its mean over all genes) / ‖w‖.
	amongGenes
	// explained is Σ R² / √size, where the sum is ‖S_j X'θ‖² for standardised genes and residuals.
	explained
	statistics
)

const (
	// batchSize draws are scored together, in one matrix product and one pass over the sets.
	batchSize = 64
	// A few sets say little of how sets vary, so their spread is shrunk, with the weight of
	// this many sets, towards that of sets of independent genes.
	priorSets = 10
)

type perDraw = [batchSize]float64

// batch is the space in which one thread scores its draws. Every matrix has a column for each.
type batch struct {
	*genes
	*drawBatch // that it scored last
	sets       *groups.Selection
	space      gemm.Matrix // for a block of genes
	// t and r2 have a row for each gene. The other slices have an element for each membership.
	t, r2                 gemm.Matrix
	tRows, r2Rows         [][]float64
	memberWeights, counts []float64

	bySet [][statistics]perDraw
	// The mean and the variance of |t|, and the mean of w|t|, over all genes.
	mean, variance, weightedMean perDraw
}

func newBatch(g *genes, sets *groups.Selection) *batch {
	aligned := func() gemm.Matrix { return gemm.View(len(g.indices), batchSize, vec.Make(len(g.indices)*batchSize)) }
	b := &batch{
		genes: g, sets: sets, t: aligned(), r2: aligned(), bySet: make([][statistics]perDraw, sets.Len()),
	}
	for j := range sets.Len() {
		for _, index := range sets.Group(j) {
			r, _ := slices.BinarySearch(g.indices, index)
			b.tRows, b.r2Rows = append(b.tRows, b.t.Row(r)), append(b.r2Rows, b.r2.Row(r))
			b.memberWeights, b.counts = append(b.memberWeights, g.weights[r]), append(b.counts, 1)
		}
	}
	return b
}

func (b *batch) score(t *drawBatch) {
	b.drawBatch = t
	b.scoreGenes()
	b.scoreSets()
	b.standardiseAcrossSets()
}

func (b *batch) scoreGenes() {
	var sum, minusSquares, weighted perDraw
	for r, floor := range b.floors {
		t, r2, products := b.t.Row(r), b.r2.Row(r), b.products.Row(r)
		correlation := (*perDraw)(products)
		for k := batchSize; k < len(products); k += batchSize {
			for c, u := range (*perDraw)(products[k:]) {
				correlation[c] = math.Sqrt(correlation[c]*correlation[c] + u*u)
			}
		}
		vec.Tangents(t, correlation[:], b.scale, floor)
		vec.Mul(r2, correlation[:], correlation[:])
		vec.AddScaled(sum[:], sum[:], 1, t)
		vec.AddScaled(weighted[:], weighted[:], b.weights[r], t)
		vec.SubMul(minusSquares[:], minusSquares[:], t, t)
	}
	n := float64(len(b.floors))
	for c := range b.draws {
		b.mean[c], b.weightedMean[c] = sum[c]/n, weighted[c]/n
		b.variance[c] = max(0, -minusSquares[c]/n-b.mean[c]*b.mean[c])
	}
}

func (b *batch) scoreSets() {
	clear(b.bySet)
	offsets := b.sets.Offsets()
	for j := range b.bySet {
		set, from, to := &b.bySet[j], offsets[j], offsets[j+1]
		var sum perDraw
		w := b.memberWeights[from:to]
		vec.AddRows(sum[:], b.tRows[from:to], w)
		vec.AddRows(set[explained][:], b.r2Rows[from:to], b.counts[from:to])
		size, total := float64(len(w)), floats.Sum(w)
		bySize, byNorm := 1/math.Sqrt(size), 1/vec.Norm(w)
		for c := range b.draws {
			set[amongSets][c], set[amongGenes][c] = (sum[c]-size*b.weightedMean[c])*bySize, (sum[c]-total*b.mean[c])*byNorm
			set[explained][c] *= bySize
		}
	}
}

func (b *batch) standardiseAcrossSets() {
	var sum, squares, centre, scale perDraw
	for j := range b.bySet {
		for c, v := range &b.bySet[j][amongSets] {
			sum[c], squares[c] = sum[c]+v, squares[c]+v*v
		}
	}
	sets := float64(len(b.bySet))
	for c := range b.draws {
		centre[c] = sum[c] / sets
		if variance := (squares[c] - sum[c]*centre[c] + priorSets*b.variance[c]) / (sets + priorSets); variance > 0 {
			scale[c] = 1 / math.Sqrt(variance)
		}
	}
	for j := range b.bySet {
		row := &b.bySet[j][amongSets]
		for c, v := range row {
			row[c] = (v - centre[c]) * scale[c]
		}
	}
}

// geneStatistics returns those of the first draw, by the data's indices.
func (b *batch) geneStatistics() []float64 {
	_, all := b.sets.Dims()
	t := make([]float64, all)
	for r, index := range b.indices {
		t[index] = math.Copysign(b.t.At(r, 0), b.products.At(r, 0)) + 0 // adding 0 turns -0 into 0
	}
	return t
}
