package solver

import (
	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
)

// average is a running weighted mean of the blocks.
type average struct {
	mean   [][]float64
	weight float64
}

// add takes in one more iterate, and returns the mean so far.
func (a *average) add(x [][]float64, weight float64) [][]float64 {
	if a.mean == nil {
		for _, block := range x {
			a.mean = append(a.mean, make([]float64, len(block)))
		}
	}
	a.weight += weight
	share := weight / a.weight
	for i, mean := range a.mean {
		floats.Scale(1-share, mean)
		vec.AddScaled(mean, mean, share, x[i])
	}
	return a.mean
}
