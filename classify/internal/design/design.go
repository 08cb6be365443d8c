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
// samples. Small working sets are gathered, and large ones read from a quantised copy.
type Matrix struct {
	Samples []int
	Scales  []Scale
	// Outputs is the number of scores that each sample has, and of weights that each gene has.
	// It is 1 unless it is set.
	Outputs int

	values store[float64] // with no missing value

	incomplete []bool // whether a gene has missing values among the samples
	Copied     int    // rows that are not the caller's

	gathered      [][]float64 // standardised training values, of the genes that Column was asked for
	gatheredCount int
	quantised     func() *quantised // made when first needed, by any goroutine

	workspaces
	wait func(request) bool // nil outside a batch

	Limits
}

// New standardises rows of n values on the given samples. A missing value
// counts as the mean of the others.
func New(rows [][]float64, n int, samples []int) *Matrix {
	d := (&Matrix{Samples: samples, Scales: make([]Scale, len(rows)), incomplete: make([]bool, len(rows))}).equip()
	d.values = store[float64]{rows, n, samples, make([]float64, len(rows)), make([]float64, len(rows))}
	mask := vec.Make(n)
	for _, i := range samples {
		mask[i] = 1
	}
	for g, row := range rows {
		mean, sd := moments(row, mask, samples)
		copied := math.IsNaN(mean)
		if copied {
			d.incomplete[g] = slices.ContainsFunc(samples, func(i int) bool { return math.IsNaN(row[i]) })
			row = impute(row, samples)
			mean, sd = moments(row, mask, samples)
		}
		shift := mean
		switch {
		case sd <= constantBelow*math.Abs(mean):
			sd = 0
		case sd < cancelsBelow*math.Abs(mean):
			row, shift, copied = shifted(row, mean), 0, true
		}
		if copied {
			d.Copied++
			if d.Copied == 1 {
				d.values.rows = slices.Clone(rows)
			}
			d.values.rows[g] = row
		}
		d.Scales[g], d.values.shifts[g], d.values.factors[g] = Scale{mean, sd}, shift, 1/sd
	}
	return d
}

// Clone returns the Matrix that New would, for use on another goroutine.
func (d *Matrix) Clone() *Matrix {
	return (&Matrix{Samples: d.Samples, Scales: d.Scales, values: d.values, incomplete: d.incomplete, Copied: d.Copied}).equip()
}

// equip adds the defaults and the working storage.
func (d *Matrix) equip() *Matrix {
	d.Outputs, d.Limits, d.workspaces = 1, DefaultLimits, newWorkspaces()
	d.quantised = sync.OnceValue(func() *quantised { return newQuantised(d) })
	return d
}

// moments takes one pass. It measures from one of the n samples, which is within √n deviations
// of their mean, so the variance loses no more than log n of its digits.
func moments(row, mask []float64, samples []int) (mean, sd float64) {
	if len(samples) == 0 {
		return 0, 0
	}
	n, centre := float64(len(samples)), row[samples[0]]
	sum, squares := vec.Moments(row, mask, centre)
	return centre + sum/n, math.Sqrt(max(0, squares-sum*(sum/n)) / n)
}

// impute returns a copy of row whose missing values are the mean of the samples' others.
func impute(row []float64, samples []int) []float64 {
	var sum, seen float64
	for _, i := range samples {
		if !math.IsNaN(row[i]) {
			sum, seen = sum+row[i], seen+1
		}
	}
	filled := slices.Clone(row)
	for i, v := range row {
		if math.IsNaN(v) {
			filled[i] = sum / max(seen, 1)
		}
	}
	return filled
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
	if d.gathered == nil {
		d.gathered = make([][]float64, len(d.Scales))
	}
	if d.gathered[g] == nil {
		column, row, shift, factor := vec.Make(len(d.Samples)), d.values.rows[g], d.values.shifts[g], d.values.factors[g]
		for k, i := range d.Samples {
			column[k] = (row[i] - shift) * factor
		}
		d.gathered[g] = column
		d.gatheredCount++
	}
	return d.gathered[g]
}
