package design

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/hugepage"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/vec"
)

// quantised is a Matrix's values rounded to 16 bits. A product with it moves a quarter of
// the bytes, and is right to about five digits: enough to find a solution, which is then
// certified on the values themselves.
type quantised struct {
	store[int16]
	// Gene g's row stands for the values rounded[g].Mean + steps[g]·rows[g][i].
	rounded []Scale
	steps   []float64
}

func newQuantised(d *Matrix) *quantised {
	genes, width := len(d.Scales), (len(d.Samples)+vec.Int16Block-1)&^(vec.Int16Block-1)
	s := &quantised{store[int16]{rows: make([][]int16, genes), width: width, places: seq.Indices(len(d.Samples))}, make([]Scale, genes), make([]float64, genes)}
	levels, round := vec.MakeOf[int16](width*genes), s.rounder(d)
	hugepage.Advise(levels)
	for g := range genes {
		round(g, levels[g*width:][:width])
	}
	return s.standardise(d)
}

// rounder returns a function that makes a gene's row, in the given memory. It reads the values
// in order, and sends those of other samples to a place beyond the row.
func (s *quantised) rounder(d *Matrix) func(g int, levels []int16) {
	scratch, places := vec.Make(s.width+1), s.placeOf(d)
	return func(g int, levels []int16) {
		scatter(scratch, places, d.values.rows[g], d.values.shifts[g])
		s.rows[g], s.rounded[g], s.steps[g] = levels, d.Scales[g], vec.RoundInt16(levels, scratch[:s.width])
	}
}

// placeOf returns each sample's place in the rows of d's quantised copy, or their width if d lacks it.
func (s *quantised) placeOf(d *Matrix) []int {
	places := slices.Repeat([]int{s.width}, d.values.width)
	for k, i := range d.Samples {
		places[i] = s.places[k]
	}
	return places
}

func scatter(dst []float64, places []int, row []float64, shift float64) {
	for i, v := range row[:len(places)] {
		dst[places[i]] = v - shift
	}
}

func (s *quantised) standardise(d *Matrix) *quantised {
	s.shifts, s.factors = make([]float64, len(s.rows)), make([]float64, len(s.rows))
	for g, scale := range d.Scales {
		s.shifts[g], s.factors[g] = (scale.Mean-s.rounded[g].Mean)/s.steps[g], s.steps[g]/scale.SD
	}
	return s
}

// Borrow makes d share the quantised copy of a lender that has all of its samples.
func (d *Matrix) Borrow(lender *Matrix) {
	d.quantised = sync.OnceValue(func() *quantised { return borrowQuantised(d, lender) })
}

// borrowQuantised shares every row but those with missing values, which d fills with means of its own,
// and those that an outlier beyond d's samples has made too coarse.
func borrowQuantised(d, lender *Matrix) *quantised {
	s := *lender.quantised()
	s.places = seq.Select(s.placeOf(lender), d.Samples)
	var round func(int, []int16)
	for g, scale := range d.Scales {
		if d.incomplete[g] || scale.SD > 0 && s.rounded[g].SD > 4*scale.SD {
			if round == nil {
				s.rows, s.rounded, s.steps, round = slices.Clone(s.rows), slices.Clone(s.rounded), slices.Clone(s.steps), s.rounder(d)
			}
			round(g, vec.MakeOf[int16](s.width))
		}
	}
	return s.standardise(d)
}

func (d *Matrix) quantisedColumns(genes []int) Columns {
	return &rowSet[int16, float32]{d.quantised().store, genes, d, &d.rounded}
}

// upperBound reads the quantised copy, and moves each entry of X'θ away from zero by all that rounding can
// have taken from it.
type upperBound struct {
	Columns
	quantised *quantised
	genes     []int
	outputs   int
}

// Adjoint counts in steps. Each level is off by half a one at most, which costs ‖θ‖₁/2. The sum in single
// precision is off by a share of Σ |level_i θ_i| ≤ ‖levels‖ ‖θ‖, and ‖levels‖ ≤ √width (SD/step + 1).
func (c upperBound) Adjoint(dst, theta []float64) {
	const half, underflow = 0.501, 0x1p-100
	c.Columns.Adjoint(dst, theta)
	s, n := c.quantised, len(theta)/c.outputs
	for o := range c.outputs {
		theta := theta[o*n:][:n]
		ofLevels := half*floats.Norm(theta, 1) + underflow
		ofSum := vec.DotsInt16Error(s.width) * math.Sqrt(float64(s.width)) * vec.Norm(theta)
		for k, g := range c.genes {
			entry := &dst[k*c.outputs+o]
			*entry += math.Copysign(s.factors[g]*(ofLevels+ofSum*(s.rounded[g].SD/s.steps[g]+1)), *entry)
		}
	}
}
