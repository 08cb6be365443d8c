package values

import (
	"math"
	"slices"
)

// Collapse says how several rows for one gene become one.
type Collapse string

const (
	collapseAuto   Collapse = "auto"
	collapseMax    Collapse = "max"
	collapseMean   Collapse = "mean"
	collapseMedian Collapse = "median"
	collapseSum    Collapse = "sum"
)

// For returns the rule that c stands for with values of the given scale.
func (c Collapse) For(scale Scale) Collapse {
	switch {
	case c != collapseAuto:
		return c
	case scale.Counts:
		return collapseSum
	}
	return collapseMax
}

// Apply combines rows into the first of them, and returns that.
func (c Collapse) Apply(rows [][]float64) []float64 {
	if len(rows) == 1 {
		return rows[0]
	}
	present := make([]float64, 0, len(rows))
	for sample := range rows[0] {
		present = present[:0]
		for _, row := range rows {
			if v := row[sample]; !math.IsNaN(v) {
				present = append(present, v)
			}
		}
		slices.Sort(present) // so that a sum does not depend on the rows' order
		rows[0][sample] = c.of(present)
	}
	return rows[0]
}

func (c Collapse) of(sorted []float64) float64 {
	n := len(sorted)
	switch {
	case n == 0:
		return math.NaN()
	case c == collapseMax:
		return sorted[n-1]
	case c == collapseMedian:
		return sorted[(n-1)/2]/2 + sorted[n/2]/2
	}
	total := 0.0
	for _, v := range sorted {
		total += v
	}
	if c == collapseMean {
		return total / float64(n)
	}
	return total
}
