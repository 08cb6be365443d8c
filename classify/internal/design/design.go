// Package design multiplies by the matrix X of standardised training values, without
// forming it. It knows neither the outcome nor the gene sets.
package design

import (
	"math"
	"slices"
	"sync"

	"github.com/ladmpsap/pathway/internal/vec"
)

const (
	// A row whose deviation is below this share of its mean is constant, but for
	// the rounding of that mean.
	constantBelow = 1e-12
	// Below this share, subtracting the mean after a product loses too many digits.
	cancelsBelow = 1e-3
)

// Scale standardises a row. Its SD is zero if the row is constant.
type Scale struct {
	Mean, SD float64
}

// Matrix is X. Products read the caller's rows in place, with zero weight on the other
// samples. Small working sets are gathered, and large ones read from a sketch.
type Matrix struct {
	Samples []int
	Scales  []Scale
	// Outputs is the number of scores that each sample has, and of weights that each gene has.
	// It is 1 unless it is set.
	Outputs int

	// For each gene, row - shift is centred and has no missing value.
	rows   [][]float64
	shifts []float64

	incomplete []bool // whether a gene has missing values among the samples
	Copied     int    // rows that are not the caller's

	gathered map[int][]float64 // standardised training values
	sketch   func() *sketch    // made when first needed, by any goroutine
	wide     []float64         // scratch, with an entry for every sample

	exact   lane[float64, float64]
	rounded lane[int16, float32]
	wait    func(request) bool // nil outside a convoy

	Limits
}

// New standardises rows of n values on the given samples. A missing value
// counts as the mean of the others.
func New(rows [][]float64, n int, samples []int) *Matrix {
	d := (&Matrix{
		Samples:    samples,
		Scales:     make([]Scale, len(rows)),
		rows:       make([][]float64, len(rows)),
		shifts:     make([]float64, len(rows)),
		incomplete: make([]bool, len(rows)),
	}).equip(n)
	mask, size := vec.Make(n), float64(len(samples))
	for _, i := range samples {
		mask[i] = 1
	}
	for g, row := range rows {
		mean := vec.Dot(row, mask) / size
		copied := math.IsNaN(mean)
		if copied {
			d.incomplete[g] = slices.ContainsFunc(samples, func(i int) bool { return math.IsNaN(row[i]) })
			row, mean = impute(row, mask)
		}
		sd := math.Sqrt(vec.Spread(row, mask, mean) / size)
		d.rows[g], d.shifts[g] = row, mean
		switch {
		case sd <= constantBelow*math.Abs(mean):
			sd = 0
		case sd < cancelsBelow*math.Abs(mean):
			d.rows[g], d.shifts[g], copied = shifted(row, mean), 0, true
		}
		if copied {
			d.Copied++
		}
		d.Scales[g] = Scale{mean, sd}
	}
	return d
}

// Clone returns the Matrix that New would, for use on another goroutine.
func (d *Matrix) Clone() *Matrix {
	return (&Matrix{Samples: d.Samples, Scales: d.Scales, rows: d.rows, shifts: d.shifts, incomplete: d.incomplete, Copied: d.Copied}).equip(len(d.wide))
}

// equip adds the defaults and the working storage, for rows of n values.
func (d *Matrix) equip(n int) *Matrix {
	d.Outputs, d.Limits, d.gathered, d.wide = 1, DefaultLimits, map[int][]float64{}, vec.Make(n)
	d.exact.pass, d.rounded.pass = vec.NewPass(), vec.NewPassInt16()
	d.sketch = sync.OnceValue(func() *sketch { return newSketch(d) })
	return d
}

// impute returns a copy of row whose missing values are the mean under the mask.
func impute(row, mask []float64) (filled []float64, mean float64) {
	filled = make([]float64, len(row))
	var seen float64
	for i, v := range row {
		if !math.IsNaN(v) {
			filled[i] = v
			seen += mask[i]
		}
	}
	mean = vec.Dot(filled, mask) / max(seen, 1)
	for i, v := range row {
		if math.IsNaN(v) {
			filled[i] = mean
		}
	}
	return filled, mean
}

func shifted(row []float64, by float64) []float64 {
	out := make([]float64, len(row))
	for i, v := range row {
		out[i] = v - by
	}
	return out
}

// Varies reports for each gene whether it takes more than one value.
func (d *Matrix) Varies() []bool {
	varies := make([]bool, len(d.Scales))
	for g, s := range d.Scales {
		varies[g] = s.SD > 0
	}
	return varies
}

// Column returns the standardised training values of a gene that varies.
func (d *Matrix) Column(g int) []float64 {
	if d.gathered[g] == nil {
		column, row, shift, factor := vec.Make(len(d.Samples)), d.rows[g], d.shifts[g], 1/d.Scales[g].SD
		for k, i := range d.Samples {
			column[k] = (row[i] - shift) * factor
		}
		d.gathered[g] = column
	}
	return d.gathered[g]
}
