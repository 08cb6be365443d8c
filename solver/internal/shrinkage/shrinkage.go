// Package shrinkage computes by how much many short vectors shrink. For an image,
// the roots and quotients would be a fifth of an iteration without vector instructions.
package shrinkage

import "math"

// Factors replaces each entry -‖x_j‖² of v with max(1 - weight steps[j]/‖x_j‖, 0).
// A length of zero gives 0, and NaN stays NaN.
func Factors(v, steps []float64, weight float64) {
	steps = steps[:len(v)]
	done := factorsVector(v, steps, weight)
	factorsPortable(v[done:], steps[done:], weight)
}

func factorsPortable(v, steps []float64, weight float64) {
	for j, step := range steps {
		if length, threshold := math.Sqrt(-v[j]), weight*step; length <= threshold {
			v[j] = 0
		} else {
			v[j] = 1 - threshold/length
		}
	}
}
