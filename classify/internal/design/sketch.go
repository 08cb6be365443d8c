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

// sketch is a Matrix's values rounded to 16 bits. A product with it moves a quarter of
// the bytes, and is right to about five digits: enough to find a solution, which is then
// certified on the values themselves.
type sketch struct {
	store[int16]
	// Gene g's row stands for the values rounded[g].Mean + steps[g]·rows[g][i].
	rounded []Scale
	steps   []float64
}

func newSketch(d *Matrix) *sketch {
	genes, width := len(d.Scales), (len(d.Samples)+vec.Int16Block-1)&^(vec.Int16Block-1)
	s := &sketch{store[int16]{rows: make([][]int16, genes), width: width, places: seq.Indices(len(d.Samples))}, make([]Scale, genes), make([]float64, genes)}
	levels, scratch := vec.MakeOf[int16](width*genes), vec.Make(width)
	hugepage.Advise(levels)
	for g := range genes {
		s.round(d, g, levels[g*width:][:width], scratch)
	}
	return s.standardise(d)
}

// round makes a gene's row, in the given memory. The scratch is as long, and zero beyond the places.
func (s *sketch) round(d *Matrix, g int, levels []int16, scratch []float64) {
	row, shift, places := d.values.rows[g], d.values.shifts[g], s.places[:len(d.Samples)]
	for k, i := range d.Samples {
		scratch[places[k]] = row[i] - shift
	}
	s.rows[g], s.rounded[g], s.steps[g] = levels, d.Scales[g], vec.RoundInt16(levels, scratch)
}

func (s *sketch) standardise(d *Matrix) *sketch {
	s.shifts, s.factors = make([]float64, len(s.rows)), make([]float64, len(s.rows))
	for g, scale := range d.Scales {
		s.shifts[g], s.factors[g] = (scale.Mean-s.rounded[g].Mean)/s.steps[g], s.steps[g]/scale.SD
	}
	return s
}

// Borrow makes d share the sketch of a lender that has all of its samples.
func (d *Matrix) Borrow(lender *Matrix) {
	d.sketch = sync.OnceValue(func() *sketch { return borrowSketch(d, lender) })
}

// borrowSketch shares every row but those with missing values, which d fills with means of its own,
// and those that an outlier beyond d's samples has made too coarse.
func borrowSketch(d, lender *Matrix) *sketch {
	s := *lender.sketch()
	placeOf := make([]int, d.values.width)
	for k, i := range lender.Samples {
		placeOf[i] = s.places[k]
	}
	s.places = seq.Select(placeOf, d.Samples)
	var scratch []float64
	for g, scale := range d.Scales {
		if d.incomplete[g] || scale.SD > 0 && s.rounded[g].SD > 4*scale.SD {
			if scratch == nil {
				s.rows, s.rounded, s.steps, scratch = slices.Clone(s.rows), slices.Clone(s.rounded), slices.Clone(s.steps), vec.Make(s.width)
			}
			s.round(d, g, vec.MakeOf[int16](s.width), scratch)
		}
	}
	return s.standardise(d)
}

func (d *Matrix) sketched(genes []int) Columns {
	return &rowSet[int16, float32]{d.sketch().store, genes, d, &d.rounded}
}

// ceiling reads the sketch, and moves each entry of X'θ away from zero by all that rounding can
// have taken from it.
type ceiling struct {
	Columns
	sketch *sketch
	genes  []int
}

// Adjoint counts in steps. Each level is off by half a one at most, which costs ‖θ‖₁/2. The sum in single
// precision is off by a share of Σ |level_i θ_i| ≤ ‖levels‖ ‖θ‖, and ‖levels‖ ≤ √width (SD/step + 1).
func (c ceiling) Adjoint(dst, theta []float64) {
	const half, underflow = 0.501, 0x1p-100
	c.Columns.Adjoint(dst, theta)
	s := c.sketch
	ofLevels := half*floats.Norm(theta, 1) + underflow
	ofSum := vec.DotsInt16Error(s.width) * math.Sqrt(float64(s.width)) * vec.Norm(theta)
	for k, g := range c.genes {
		dst[k] += math.Copysign(s.factors[g]*(ofLevels+ofSum*(s.rounded[g].SD/s.steps[g]+1)), dst[k])
	}
}
