package qc

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/internal/gemm"
)

const (
	// The survey takes about surveyValues values, within these numbers of genes. More genes
	// would say little more about a sample.
	surveyValues          = 4_000_000
	fewGenes, manyGenes   = 400, 2000
	leastGenes, leastSize = 10, 3 // below these, samples are not compared
)

// A survey splits each value of some genes into
//
//	the gene's median + the sample's shift + a residual.
//
// It is empty if there are too few genes or samples.
type survey struct {
	rows    [][]float64
	profile []float64 // the genes' medians
	// residuals has a row for each sample, with 0 for a missing value.
	residuals gemm.Matrix

	// For each sample: its median shift, and that plus the mean of the profile; its values'
	// standard deviation; and the share of them that are missing or at its lowest.
	shifts, levels, spreads, blanks []float64
}

func newSurvey(rows [][]float64, samples int) *survey {
	s := &survey{}
	if samples >= leastSize {
		s.chooseGenes(rows, min(max(surveyValues/samples, fewGenes), manyGenes))
	}
	if len(s.rows) < leastGenes {
		return &survey{}
	}
	s.residuals = gemm.New(samples, len(s.rows))
	for g, row := range s.rows {
		for i, v := range row {
			s.residuals.Set(i, g, v)
		}
	}
	base, scratch := stat.Mean(s.profile, nil), make([]float64, len(s.rows))
	for i := range samples {
		values := s.residuals.Row(i)
		spread, blank := describe(values, scratch)
		floats.Sub(values, s.profile)
		shift := quantile(append(scratch[:0], values...), 0.5)
		if math.IsNaN(shift) {
			shift = 0
		}
		for g, v := range values {
			values[g] = v - shift
			if math.IsNaN(v) {
				values[g] = 0
			}
		}
		s.shifts, s.levels = append(s.shifts, shift), append(s.levels, base+shift)
		s.spreads, s.blanks = append(s.spreads, spread), append(s.blanks, blank)
	}
	return s
}

func (s *survey) empty() bool { return s.rows == nil }

// chooseGenes takes up to most, evenly spaced. It passes over those that are missing or at
// their floor in most samples, which would hide a shift and a failed sample.
func (s *survey) chooseGenes(rows [][]float64, most int) {
	var known []float64
	stride := (len(rows) + most - 1) / most
	for first := range stride {
		for g := first; g < len(rows) && len(s.rows) < most; g += stride {
			known = slices.DeleteFunc(append(known[:0], rows[g]...), math.IsNaN)
			if 2*len(known) < len(rows[g]) {
				continue
			}
			if low, middle := floats.Min(known), quantile(known, 0.5); middle > low {
				s.rows, s.profile = append(s.rows, rows[g]), append(s.profile, middle)
			}
		}
	}
}

func describe(values, scratch []float64) (spread, blank float64) {
	known := slices.DeleteFunc(append(scratch[:0], values...), math.IsNaN)
	if len(known) == 0 {
		return 0, 1
	}
	low, above := floats.Min(known), 0
	for _, v := range known {
		if v > low {
			above++
		}
	}
	return stat.PopStdDev(known, nil), 1 - float64(above)/float64(len(values))
}

// valuesOf returns a sample's values.
func (s *survey) valuesOf(sample int) []float64 {
	values := make([]float64, len(s.rows))
	for g, row := range s.rows {
		values[g] = row[sample]
	}
	return values
}

// chance is the standard deviation of the logarithm of a sample's spread or distance, if its
// genes were independent.
func (s *survey) chance() float64 { return 1 / math.Sqrt(float64(2*len(s.rows))) }
