package prox

import (
	"math"
	"slices"
)

// WeightedL1 returns Σ weights[k] |x_k|. A weight of zero leaves a coordinate
// unpenalised, such as an intercept or the diagonal of a precision matrix.
func WeightedL1(weights []float64) Separable {
	for _, w := range weights {
		checkWeight(w)
	}
	return weightedL1{weights: slices.Clone(weights)}
}

type weightedL1 struct {
	entrywise
	weights []float64
}

func (f weightedL1) Len() int { return len(f.weights) }

func (f weightedL1) Prox(x []float64, step float64) {
	for k, w := range f.weights {
		x[k] = soften(x[k], step*w)
	}
}

func (f weightedL1) ProxEach(x, steps []float64) {
	for k, w := range f.weights {
		x[k] = soften(x[k], steps[k]*w)
	}
}

func (f weightedL1) Value(x []float64) float64 {
	var total float64
	for k, w := range f.weights {
		total += w * math.Abs(x[k])
	}
	return total
}
