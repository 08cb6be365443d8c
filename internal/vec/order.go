package vec

import (
	"math"
	"slices"
)

// OrderStatistic returns the k-th smallest of some values, from 0, by Hoare's selection. It moves the
// smaller ones before it and the larger ones after it. None may be NaN.
func OrderStatistic(v []float64, k int) float64 {
	for low, high := 0, len(v)-1; low < high; {
		pivot, i, j := v[k], low, high
		for i <= j {
			for v[i] < pivot {
				i++
			}
			for pivot < v[j] {
				j--
			}
			if i <= j {
				v[i], v[j], i, j = v[j], v[i], i+1, j-1
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
	return v[k]
}

// Quantile interpolates between two order statistics, as R does by default. It reorders the values,
// of which there must be some.
func Quantile(v []float64, p float64) float64 {
	at, share := math.Modf(p * float64(len(v)-1))
	low := OrderStatistic(v, int(at))
	if share == 0 {
		return low
	}
	return low + share*(slices.Min(v[int(at)+1:])-low)
}
