package values

import (
	"fmt"
	"math"
)

// logCeiling is above any value on a log scale, and below many on a linear one.
const logCeiling = 50

// A census counts what the choice of a transform needs. It sees every value
// of the kept samples, so that the choice does not depend on the gene sets.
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
// that the format holds read counts, and intensities that it cannot.
func (c *census) choose(counts, intensities bool) (Transform, string) {
	const (
		fewLarge   = 0.01 // z-scores have rare outliers; linear data have a long tail
		manyWhole  = 0.4  // salmon's and RSEM's estimates are whole for most genes
		leastCount = 10   // below this, whole numbers are categories
	)
	large, whole := float64(c.large)/float64(c.nonzero), float64(c.whole)/float64(c.nonzero)
	span := fmt.Sprintf("from %.6g to %.6g", c.min, c.max)
	canCount := c.min >= 0 && !intensities && (counts || !c.beyondCounts())
	switch {
	case c.nonzero == 0:
		return None, "all values are zero or missing"
	case canCount && counts && (whole >= manyWhole/2 || c.large > 0): // or else they have been logged since
		return TMM, "the format holds read counts"
	case canCount && c.whole == c.nonzero && c.max >= leastCount:
		return TMM, "whole numbers " + span + " look like read counts"
	case canCount && whole >= manyWhole && large >= fewLarge:
		return TMM, "largely whole numbers " + span + " look like estimated read counts"
	case large >= fewLarge:
		return Log2, "values " + span + " look like unlogged intensities or abundances"
	}
	return None, "values " + span + " look logged or standardised already"
}

// beyondCounts recognises intensities that were rounded to whole numbers. Counts run all the
// way down to 1, unless only abundant genes are left, and then they have no zeros.
func (c *census) beyondCounts() bool {
	const many, highCount, highestCount = 1000, 1e7, 1e9
	noneSmall := many*(c.nonzero-c.large) < c.nonzero
	return c.max > highestCount || noneSmall && (c.max > highCount || c.min == 0 && c.nonzero >= many)
}

// one counts a condition without a branch.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}
