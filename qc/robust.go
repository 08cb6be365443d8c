package qc

import (
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/vec"
)

// evenly returns no more than most of the indices, evenly spaced.
func evenly(indices []int, most int) (some []int) {
	for k := 0; k < len(indices); k += (len(indices) + most - 1) / most {
		some = append(some, indices[k])
	}
	return some
}

// without returns the indices that are not among the sorted others.
func without(indices, others []int) []int {
	return seq.Filter(indices, func(i int) bool {
		_, found := slices.BinarySearch(others, i)
		return !found
	})
}

// partition groups the samples by their value, in order of first appearance, and leaves out
// those that have none.
func partition(samples []int, values []string) [][]int {
	known := seq.Filter(samples, func(i int) bool { return values[i] != "" })
	return seq.Partition(known, func(i int) string { return values[i] })
}

// median returns the lower median of the values that are not NaN, or NaN. Unlike the mean of
// the middle two, it belongs to one half when the values fall into two.
func median(values []float64) float64 { return quantile(slices.Clone(values), 0.5) }

// quantile is that of the values that are not NaN. It overwrites them.
func quantile(values []float64, share float64) float64 {
	v := slices.DeleteFunc(values, math.IsNaN)
	if len(v) == 0 {
		return math.NaN()
	}
	return vec.OrderStatistic(v, int(share*float64(len(v)-1)))
}

// A departure is how far each sample lies from what is usual, in one respect.
type departure struct {
	by []float64
	// usual is a robust standard deviation of by.
	usual float64
}

// newDeparture measures each value from the median of its group. The usual departure is taken
// as at least least, and is raised in a small study, whose own is rough.
func newDeparture(values []float64, groups [][]int, least float64) departure {
	d := departure{by: make([]float64, len(values))}
	var sizes []float64
	for _, group := range groups {
		centre := median(seq.Select(values, group))
		for _, i := range group {
			d.by[i] = values[i] - centre
			sizes = append(sizes, math.Abs(d.by[i]))
		}
	}
	d.usual = max(1.4826*median(sizes)*(1+8/float64(len(sizes))), least)
	return d
}

// rareDeparture is in robust standard deviations. Real samples have long tails.
const rareDeparture = 6

// above reports whether a sample lies above the rest by a large and rare amount.
func (d departure) above(i int, large float64) bool {
	return d.by[i] >= max(large, rareDeparture*d.usual)
}

// apart is above, in either direction.
func (d departure) apart(i int, large float64) bool {
	return math.Abs(d.by[i]) >= max(large, rareDeparture*d.usual)
}

func logs(values []float64) []float64 {
	logged := make([]float64, len(values))
	for i, v := range values {
		logged[i] = math.Log(max(v, 1e-300))
	}
	return logged
}

// rounded keeps four decimals, which is all that a picture needs, and makes what is not finite 0.
func rounded(values []float64) (short []float64) {
	for _, v := range values {
		if v = math.Round(v*1e4) / 1e4; math.IsNaN(v) || math.IsInf(v, 0) {
			v = 0
		}
		short = append(short, v)
	}
	return short
}
