package design

import (
	"math"
	"slices"
	"sync"

	"github.com/ladmpsap/pathway/internal/hugepage"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/vec"
)

// sketch is a Matrix's values rounded to 16 bits. A product with it moves a quarter of
// the bytes, and is right to about five digits: enough to find a solution, which is then
// certified on the values themselves.
type sketch struct {
	places []int // where the matrix's samples are in a row
	rows   []roundedRow
	wide   []float64 // scratch, as long as a row
}

// roundedRow stands for the values mean + step·levels[i].
type roundedRow struct {
	Scale
	step   float64
	levels []int16
}

func newSketch(d *Matrix) *sketch {
	width := (len(d.Samples) + vec.Int16Block - 1) &^ (vec.Int16Block - 1)
	s := &sketch{places: seq.Indices(len(d.Samples)), rows: make([]roundedRow, len(d.rows)), wide: vec.Make(width)}
	levels := vec.MakeOf[int16](width * len(d.rows))
	hugepage.Advise(levels)
	for g := range s.rows {
		s.round(d, g, levels[g*width:][:width])
	}
	return s
}

// round makes a gene's row, in the given memory.
func (s *sketch) round(d *Matrix, g int, levels []int16) {
	row, shift, centred := d.rows[g], d.shifts[g], s.wide[:len(d.Samples)]
	for k, i := range d.Samples {
		centred[k] = row[i] - shift
	}
	step := vec.Largest(centred) / math.MaxInt16
	if inverse := 1 / step; inverse <= math.MaxFloat64 {
		for k, place := range s.places {
			// The offset makes the conversion, which truncates, round to the nearest.
			levels[place] = int16(int32(centred[k]*inverse+(1<<16+0.5)) - 1<<16)
		}
	}
	s.rows[g] = roundedRow{d.Scales[g], step, levels}
}

// Borrow makes d share the sketch of a lender that has all of its samples.
func (d *Matrix) Borrow(lender *Matrix) {
	d.sketch = sync.OnceValue(func() *sketch { return borrowSketch(d, lender) })
}

// borrowSketch shares every
// row but those with missing values, which d fills with means of its own, and those that
// an outlier beyond d's samples has made too coarse.
func borrowSketch(d, lender *Matrix) *sketch {
	lent := lender.sketch()
	s := &sketch{rows: slices.Clone(lent.rows), wide: vec.Make(len(lent.wide))}
	placeOf := make([]int, len(d.wide))
	for k, i := range lender.Samples {
		placeOf[i] = lent.places[k]
	}
	for _, i := range d.Samples {
		s.places = append(s.places, placeOf[i])
	}
	for g, row := range s.rows {
		if sd := d.Scales[g].SD; d.incomplete[g] || sd > 0 && row.SD > 4*sd {
			s.round(d, g, vec.MakeOf[int16](len(s.wide)))
		}
	}
	return s
}

func (d *Matrix) sketched(genes []int) Columns {
	s := d.sketch()
	levels := make([][]int16, len(genes))
	m := newStandardised(&rowSet[int16, float32]{d, &d.rounded, genes, levels}, len(genes), s.places, s.wide)
	for k, g := range genes {
		row, scale := s.rows[g], d.Scales[g]
		levels[k], m.shifts[k], m.factors[k] = row.levels, (scale.Mean-row.Mean)/row.step, row.step/scale.SD
	}
	return m
}
