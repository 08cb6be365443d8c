package prox

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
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

// ColumnNorm returns weight times the sum of the lengths of the columns of a
// rows × cols matrix, also known as its ℓ₂,₁ norm. The result has working
// storage, so each block needs its own.
func ColumnNorm(rows, cols int, weight float64) Separable {
	checkShape(rows, cols)
	return &columnNorm{rows, checkWeight(weight), make([]float64, cols)}
}

type columnNorm struct {
	rows    int
	weight  float64
	factors []float64
}

func (c *columnNorm) Len() int { return c.rows * len(c.factors) }

func (c *columnNorm) Prox(x []float64, step float64) {
	c.shrink(x, func(int) float64 { return step })
}

func (c *columnNorm) ProxEach(x, steps []float64) {
	for row := range slices.Chunk(steps, len(c.factors)) {
		if !floats.Same(row, steps[:len(row)]) {
			panic(unequalSteps)
		}
	}
	c.shrink(x, func(col int) float64 { return steps[col] })
}

func (c *columnNorm) Part(k int) int { return k % len(c.factors) }

func (c *columnNorm) Value(x []float64) float64 {
	var sum float64
	for _, squares := range c.squaredLengths(x) {
		sum += math.Sqrt(squares)
	}
	return c.weight * sum
}

func (c *columnNorm) shrink(x []float64, step func(col int) float64) {
	for j, squares := range c.squaredLengths(x) {
		c.factors[j] = shrinkage(math.Sqrt(squares), c.weight*step(j))
	}
	for row := range slices.Chunk(x, len(c.factors)) {
		vec.Mul(row, row, c.factors)
	}
}

func (c *columnNorm) squaredLengths(x []float64) []float64 {
	clear(c.factors)
	for row := range slices.Chunk(x, len(c.factors)) {
		for j, v := range row {
			c.factors[j] += v * v
		}
	}
	return c.factors
}

func checkShape(rows, cols int) {
	if rows <= 0 || cols <= 0 {
		panic("prox: matrix dimensions must be positive")
	}
}
