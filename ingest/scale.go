package ingest

import (
	"fmt"
	"math"
)

// logCeiling is above any value on a log scale, and below many on a linear one.
const logCeiling = 50

const asRequested = "as requested"

// A census counts what the choice of a transform needs. It sees every value
// of the file, so that the choice does not depend on the gene sets.
type census struct {
	nonzero, whole, large int // whole and large count among the nonzero
	missing               int
	min, max              float64
}

func newCensus() census { return census{min: math.Inf(1), max: math.Inf(-1)} }

func (c *census) add(values []float64) {
	low, high := c.min, c.max
	var zero, whole, large, missing int
	for _, v := range values {
		if !(v >= low && v <= high) { // rare, so well predicted
			if math.IsNaN(v) {
				missing++
				continue
			}
			low, high = min(low, v), max(high, v)
		}
		zero += one(v == 0)
		whole += one(v == float64(int64(v)))
		large += one(v > logCeiling)
	}
	c.min, c.max = low, high
	c.nonzero += len(values) - zero - missing
	c.whole += whole - zero
	c.large += large
	c.missing += missing
}

// summand rounds v to a multiple of 2^-16, and a missing value to 0. Sums of
// these are exact up to 1e11, so a library's size does not depend on row order.
func summand(v float64) float64 {
	const shift = 1.5 * (1 << 36)
	if math.IsNaN(v) {
		return 0
	}
	return float64(v+shift) - shift
}

// choose returns the transform that the values call for, and why. counts says
// that the format holds read counts, and probes that the rows are an array's.
func (c *census) choose(counts, probes bool) (Transform, string) {
	const (
		fewLarge   = 0.01 // z-scores have rare outliers; linear data have a long tail
		manyWhole  = 0.4  // salmon's and RSEM's estimates are whole for most genes
		leastCount = 10   // below this, whole numbers are categories
	)
	large, whole := float64(c.large)/float64(c.nonzero), float64(c.whole)/float64(c.nonzero)
	span := fmt.Sprintf("from %.6g to %.6g", c.min, c.max)
	canCount := c.min >= 0 && !probes
	switch {
	case c.nonzero == 0:
		return TransformNone, "all values are zero or missing"
	case canCount && counts && whole >= manyWhole/2:
		return TransformLogCPM, "the format holds read counts"
	case canCount && c.whole == c.nonzero && c.max >= leastCount:
		return TransformLogCPM, "whole numbers " + span + " look like read counts"
	case canCount && whole >= manyWhole && large >= fewLarge:
		return TransformLogCPM, "largely whole numbers " + span + " look like estimated read counts"
	case large >= fewLarge:
		return TransformLog2, "values " + span + " look like unlogged intensities or abundances"
	}
	return TransformNone, "values " + span + " look logged or standardised already"
}

// apply transforms one gene's values; totals are the samples' library sizes.
func (t Transform) apply(values, totals []float64) {
	switch t {
	case TransformLog2:
		for i, v := range values {
			values[i] = math.Log2(max(v, 1)) // max keeps NaN
		}
	case TransformLogCPM:
		for i, v := range values {
			values[i] = math.Log2(1 + 1e6*v/totals[i])
		}
	}
}

// chooseTransform settles the transform once the whole matrix has passed.
func (l *loader) chooseTransform(r *matrixReader, g *gathered) error {
	c, file := &g.census, r.src.name
	suggested, reason := c.choose(r.counts, g.probes())
	report := ValueReport{Transform: suggested, Reason: reason, MissingRead: c.missing}
	if c.min <= c.max {
		report.Min, report.Max = c.min, c.max
	}
	switch {
	case l.Transform == TransformAuto:
		if suggested == TransformNone && c.large > 0 && c.min >= 0 {
			l.Report.warn("%s: the values were taken as logged, but a few reach %.4g; give --transform log2 if they are not", file, c.max)
		}
	case l.Transform != suggested && l.predicting():
		l.Report.warn("%s: the model's transform is %s, but %s, which calls for %s", file, l.Transform, reason, suggested)
		fallthrough
	default:
		report.Transform, report.Reason = l.Transform, asRequested
	}
	if report.Transform != TransformNone && suggested == TransformNone && !l.predicting() {
		l.Report.warn("%s: --transform %s takes logs, but %s", file, l.Transform, reason)
	}
	l.counts = suggested == TransformLogCPM || report.Transform == TransformLogCPM
	if l.Report.Values = report; report.Transform != TransformLogCPM {
		return nil
	}
	if c.min < 0 {
		return fault(file, 0, "log-CPM needs counts, but there are negative values, down to %.4g", c.min).remedy("give raw counts, or another --transform")
	}
	for i, total := range g.totals {
		if total == 0 {
			return fault(file, 0, "sample %s has no reads at all", quote(g.samples[i])).remedy("remove it from the matrix or from the labels")
		}
	}
	return nil
}
