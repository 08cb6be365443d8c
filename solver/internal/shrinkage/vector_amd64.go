//go:build !noasm

package shrinkage

import "github.com/ladmpsap/pathway/internal/vec"

// factorsVector does the first entries, and returns their number.
func factorsVector(v, steps []float64, weight float64) int {
	n := len(v) &^ 3
	if n == 0 || !vec.Vectorised() {
		return 0
	}
	factorsAVX2(v[:n], steps, weight)
	return n
}

//go:noescape
func factorsAVX2(v, steps []float64, weight float64)
