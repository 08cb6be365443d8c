package values

import (
	"context"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/internal/vec"
)

// Counts are those of every gene: the kept rows, and then those set aside. A missing count is NaN.
type Counts struct {
	Kept  [][]float64
	Aside *Aside
}

func (c Counts) len() int { return len(c.Kept) + len(c.Aside.Genes) }

func (c Counts) read(dst []float64, gene, from int) error {
	if gene >= len(c.Kept) {
		return c.Aside.Read(dst, gene-len(c.Kept), from)
	}
	copy(dst, c.Kept[gene][from:])
	return nil
}

// detected lists the genes that have a read.
func (c Counts) detected() (genes []int, err error) {
	row := make([]float64, c.Aside.samples())
	for g := range c.len() {
		if err := c.read(row, g, 0); err != nil {
			return nil, err
		}
		if slices.ContainsFunc(row, func(v float64) bool { return v > 0 }) {
			genes = append(genes, g)
		}
	}
	return genes, nil
}

// Expressed marks the genes that have enough reads to be tested, by the rule of edgeR's filterByExpr
// (Chen, Lun and Smyth, 2016). They have 15 reads in all, and the counts per million of 10 reads in a median
// library in as many samples as the smallest class has, or in 70% of those beyond 10.
//
// Where a gene has under 50 reads on average, as in sums of a few cells, 10 would leave hardly any. A fifth
// of that average then takes its place, but at least 1, and the total falls by as much.
func (c Counts) Expressed(totals []float64, smallestClass int) ([]bool, error) {
	const largeClass, share, rounding = 10, 0.7, 1e-14
	detected, err := c.detected()
	if err != nil {
		return nil, err
	}
	median := vec.Quantile(slices.Clone(totals), 0.5)
	leastCount := max(1, min(median/float64(len(detected))/5, 10))
	leastTotal := 5 + leastCount
	needed := min(float64(smallestClass), largeClass+share*float64(smallestClass-largeClass))
	cutoff, row := leastCount/median, make([]float64, len(totals))
	expressed := make([]bool, c.len())
	for _, g := range detected {
		if err := c.read(row, g, 0); err != nil {
			return nil, err
		}
		var samples, sum float64
		for i, v := range row {
			samples, sum = samples+float64(one(v/totals[i] >= cutoff)), sum+summand(v)
		}
		expressed[g] = samples >= needed-rounding && sum >= leastTotal
	}
	return expressed, nil
}

// eachSample visits the counts of the given genes in each sample, on several threads. It holds a few samples at a time.
func (c Counts) eachSample(ctx context.Context, genes []int, threads int, visit func(sample int, counts []float64)) error {
	const heldValues = 1 << 20
	n := c.Aside.samples()
	width := min(n, max(heldValues/max(1, len(genes)), 8))
	strip, held := make([]float64, width), make([]float64, width*len(genes))
	for from := 0; from < n; from += width {
		strip = strip[:min(width, n-from)]
		for k, g := range genes {
			if err := c.read(strip, g, from); err != nil {
				return err
			}
			for i, v := range strip {
				held[i*len(genes)+k] = v
			}
		}
		var group errgroup.Group
		group.SetLimit(threads)
		for i := range strip {
			group.Go(func() error {
				visit(from+i, held[i*len(genes):][:len(genes)])
				return ctx.Err()
			})
		}
		if err := group.Wait(); err != nil {
			return err
		}
	}
	return nil
}

// Reference returns the counts of the sample whose upper quartile, as a share of its total, is nearest
// the samples' mean. If most have none, it is the one with the largest sum of roots. Genes without a
// read do not count.
func (c Counts) Reference(ctx context.Context, threads int) ([]float64, error) {
	genes, err := c.detected()
	if err != nil {
		return nil, err
	}
	quartiles, merits := make([]float64, c.Aside.samples()), make([]float64, c.Aside.samples())
	err = c.eachSample(ctx, genes, threads, func(i int, counts []float64) {
		counts = slices.DeleteFunc(counts, math.IsNaN)
		for _, v := range counts {
			merits[i] += math.Sqrt(v)
		}
		if total := Total(counts); total > 0 {
			quartiles[i] = vec.Quantile(counts, 0.75) / total
		}
	})
	if mean := stat.Mean(quartiles, nil); vec.Quantile(slices.Clone(quartiles), 0.5) > 0 {
		for i, q := range quartiles {
			merits[i] = -math.Abs(q - mean)
		}
	}
	reference, sample := make([]float64, c.len()), floats.MaxIdx(merits)
	for g := 0; g < len(reference) && err == nil; g++ {
		err = c.read(reference[g:g+1], g, sample)
		if math.IsNaN(reference[g]) {
			reference[g] = 0
		}
	}
	return reference, err
}

// Factors returns each sample's total over some genes, and its [Factor] against a reference's counts of them.
func (c Counts) Factors(ctx context.Context, genes []int, reference []float64, threads int) (totals, factors []float64, err error) {
	totals, factors = make([]float64, c.Aside.samples()), make([]float64, c.Aside.samples())
	return totals, factors, c.eachSample(ctx, genes, threads, func(i int, sample []float64) {
		totals[i], factors[i] = Total(sample), Factor(sample, reference)
	})
}

// Total is a library's size.
func Total(counts []float64) (sum float64) {
	for _, v := range counts {
		sum += summand(v)
	}
	return sum
}
