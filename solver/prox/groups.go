package prox

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// With unequal steps, plain shrinkage would lead the solver to a wrong optimum.
const unequalSteps = "prox: the steps differ within a group or column"

// GroupNorm returns Σ_j weights[j] ‖x[offsets[j]:offsets[j+1]]‖₂. The offsets
// ascend from 0 to the length of x. For groups that overlap, let x hold a copy
// of each, and tie the copies to the original with linop.Select.
func GroupNorm(offsets []int, weights []float64) Separable { return newGroupNorm(offsets, weights) }

func newGroupNorm(offsets []int, weights []float64) *groupNorm {
	if len(offsets) != len(weights)+1 || offsets[0] != 0 || !slices.IsSorted(offsets) {
		panic("prox: offsets must ascend from 0, and number one more than the weights")
	}
	for _, w := range weights {
		checkWeight(w)
	}
	return &groupNorm{slices.Clone(offsets), slices.Clone(weights)}
}

type groupNorm struct {
	offsets []int
	weights []float64
}

func (g *groupNorm) Len() int { return g.offsets[len(g.weights)] }

func (g *groupNorm) Prox(x []float64, step float64) {
	for j, w := range g.weights {
		l2(w).Prox(x[g.offsets[j]:g.offsets[j+1]], step)
	}
}

func (g *groupNorm) ProxEach(x, steps []float64) {
	for j, w := range g.weights {
		if start, end := g.offsets[j], g.offsets[j+1]; start < end {
			if !floats.Same(steps[start:end-1], steps[start+1:end]) {
				panic(unequalSteps)
			}
			l2(w).Prox(x[start:end], steps[start])
		}
	}
}

// Part numbers each group by its first coordinate, since groups may be empty.
func (g *groupNorm) Part(k int) int {
	next, _ := slices.BinarySearch(g.offsets, k+1)
	return g.offsets[next-1]
}

func (g *groupNorm) Value(x []float64) float64 {
	var sum float64
	for j, w := range g.weights {
		sum += l2(w).Value(x[g.offsets[j]:g.offsets[j+1]])
	}
	return sum
}
