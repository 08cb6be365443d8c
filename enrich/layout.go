package enrich

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/vec"
)

// From this many blocks on, the blocks alone can carry a test, so the samples of one
// outcome in a block need not be trusted to be independent, and are averaged.
const enoughBlocks = 6

// layout reduces the samples to independent units, and takes out of a row of values
// what the blocks and the covariates explain.
type layout struct {
	units  [][]int  // the samples of each
	levels []string // each unit's outcome, as a key
	sides  []bool   // and in an interaction, its side
	// Units lie block by block, and each block has a mean of its own. The clusters of one
	// outcome together make the last block, if hasFree.
	blocks  []span
	hasFree bool

	covariates, residuals [][]float64 // by unit, as given
	nuisance              vec.Basis   // of them, beyond the blocks' means
	outcome               vec.Basis   // of the residuals, beyond both
	length                float64     // of the first residuals, beyond both
	missing               int         // dimensions that a gene's missing values take away
}

type span struct{ from, to int }

// newLayout is that of an interaction, unless the sides are nil.
func newLayout(d Data, sides []bool) (*layout, error) {
	l := &layout{}
	l.arrange(d, sides)
	if sides != nil {
		product, others := interaction(d.Residuals[0], d.Covariates, sides)
		d.Residuals, d.Covariates = [][]float64{product}, others
	}
	for _, row := range d.Covariates {
		l.covariates = append(l.covariates, l.byUnit(row))
	}
	for _, row := range d.Residuals {
		l.residuals = append(l.residuals, l.byUnit(row))
	}
	l.span(l.covariates, l.residuals)
	if len(l.outcome) == 0 || l.dimension() <= len(l.outcome) {
		return nil, ErrUntestable
	}
	return l, nil
}

// span sets the bases.
func (l *layout) span(covariates, residuals [][]float64) {
	for _, row := range covariates {
		l.nuisance = l.extend(l.nuisance, slices.Clone(row))
	}
	l.length = math.Sqrt(l.project(slices.Clone(residuals[0])))
	for _, row := range residuals {
		l.outcome = l.extend(l.outcome, slices.Clone(row))
	}
}

// dimension is that of the space in which the projected rows lie.
func (l *layout) dimension() int { return len(l.units) - len(l.blocks) - len(l.nuisance) - l.missing }

func (l *layout) arrange(d Data, sides []bool) {
	samples := seq.Indices(len(d.Residuals[0]))
	if d.IDs != nil {
		slices.SortStableFunc(samples, func(i, j int) int { return cmp.Compare(d.IDs[i], d.IDs[j]) })
	}
	side := func(i int) bool { return sides != nil && sides[i] }
	level := func(i int) string {
		key := fmt.Sprint(side(i), " ")
		for _, row := range d.Residuals {
			key += fmt.Sprint(row[i]+0, " ")
		}
		return key
	}
	clusters := slices.Collect(slices.Chunk(samples, 1))
	if d.Clusters != nil {
		clusters = nil
		for _, c := range seq.Partition(samples, func(i int) string { return d.Clusters[i] }) {
			// If the outcome varies on one side of a cluster, each side is compared within itself.
			if bySide := seq.Partition(c, side); len(seq.Partition(c, level)) > len(bySide) {
				clusters = append(clusters, bySide...)
			} else {
				clusters = append(clusters, c)
			}
		}
	}
	var free, mixed [][]int
	for _, c := range clusters {
		if len(seq.Partition(c, level)) == 1 {
			free = append(free, c)
		} else {
			mixed = append(mixed, c)
		}
	}
	add := func(units [][]int) {
		l.blocks = append(l.blocks, span{len(l.units), len(l.units) + len(units)})
		for _, unit := range units {
			l.units, l.levels, l.sides = append(l.units, unit), append(l.levels, level(unit[0])), append(l.sides, side(unit[0]))
		}
	}
	for _, c := range mixed {
		if len(mixed) >= enoughBlocks {
			add(seq.Partition(c, level))
		} else {
			add(slices.Collect(slices.Chunk(c, 1)))
		}
	}
	// Unpaired samples that are all of one class have nothing to be compared with.
	if l.hasFree = len(seq.Partition(slices.Concat(free...), level)) > 1; l.hasFree {
		add(free)
	}
}

// clusterBlocks leaves out the block of the clusters with one outcome.
func (l *layout) clusterBlocks() []span {
	if l.hasFree {
		return l.blocks[:len(l.blocks)-1]
	}
	return l.blocks
}

// replicated reports whether one of them has several units with one outcome.
func (l *layout) replicated() bool {
	return slices.ContainsFunc(l.clusterBlocks(), func(b span) bool { return len(seq.Distinct(l.levels[b.from:b.to])) < b.to-b.from })
}

func (l *layout) byUnit(row []float64) []float64 {
	values := make([]float64, len(l.units))
	l.average(values, row)
	return values
}

// bySample gives each sample its unit's value.
func (l *layout) bySample(values []float64, samples int) []float64 {
	row := vec.Make(samples)
	for u, unit := range l.units {
		for _, i := range unit {
			row[i] = values[u]
		}
	}
	return row
}

// average gives NaN to a unit that has no value.
func (l *layout) average(dst, row []float64) {
	for u, samples := range l.units {
		var sum, known float64
		for _, i := range samples {
			if !math.IsNaN(row[i]) {
				sum, known = sum+row[i], known+1
			}
		}
		dst[u] = sum / known
	}
}

// project replaces the units' values by their residuals, and returns their sum of squares.
// That is 0 if only rounding is left. A missing value counts as its block's mean.
func (l *layout) project(values []float64) (squares float64) {
	var size float64
	for _, b := range l.blocks {
		block := values[b.from:b.to]
		var sum, known float64
		for _, v := range block {
			if !math.IsNaN(v) {
				sum, known, size = sum+v, known+1, size+v*v
			}
		}
		mean := sum / known
		for u, v := range block {
			block[u] = v - mean
			if math.IsNaN(v) {
				block[u] = 0
			}
		}
	}
	l.nuisance.ProjectOut(values)
	if squares = vec.Dot(values, values); squares <= 1e-24*size {
		clear(values)
		return 0
	}
	return squares
}

// extend adds to a basis what is new in the projected values, which it overwrites.
func (l *layout) extend(basis vec.Basis, values []float64) vec.Basis {
	l.project(values)
	basis.Extend(values, 1e-8)
	return basis
}
