// Package fdr adjusts p-values for the false discovery rate.
package fdr

import (
	"cmp"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"
)

// Adjust returns Benjamini and Hochberg's q: the least of m p / rank from a p-value upwards.
func Adjust(p []float64) []float64 {
	order := seq.Indices(len(p))
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(p[a], p[b]) })
	q, least := make([]float64, len(p)), 1.0
	for k, j := range slices.Backward(order) {
		least = min(least, p[j]*float64(len(p))/float64(k+1))
		q[j] = least
	}
	return q
}
