package prox

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
	"github.com/ladmpsap/pathway/solver/internal/shrinkage"
)

// ColumnNorm returns weight times the sum of the lengths of the columns of a
// rows × cols matrix, also known as its ℓ₂,₁ norm.
func ColumnNorm(rows, cols int, weight float64) Separable {
	checkShape(rows, cols)
	return columnNorm{rows, cols, checkWeight(weight)}
}

type columnNorm struct {
	rows, cols int
	weight     float64
}

// band is the number of columns that are taken together, so that they stay in the cache.
const band = 512

func (c columnNorm) Len() int       { return c.rows * c.cols }
func (c columnNorm) Part(k int) int { return k % c.cols }

func (c columnNorm) Prox(x []float64, step float64) {
	var steps [band]float64
	for j := range min(band, c.cols) {
		steps[j] = step
	}
	for first := 0; first < c.cols; first += band {
		c.shrink(x, first, steps[:min(band, c.cols-first)])
	}
}

func (c columnNorm) ProxEach(x, steps []float64) {
	for row := range slices.Chunk(steps, c.cols) {
		if !floats.Same(row, steps[:c.cols]) {
			panic(unequalSteps)
		}
	}
	for first := 0; first < c.cols; first += band {
		c.shrink(x, first, steps[first:min(first+band, c.cols)])
	}
}

func (c columnNorm) Value(x []float64) float64 {
	squares := make([]float64, c.cols)
	c.subtractSquares(squares, x)
	var sum float64
	for _, s := range squares {
		sum += math.Sqrt(-s)
	}
	return c.weight * sum
}

// shrink takes one column for each step, from the given one on.
func (c columnNorm) shrink(x []float64, first int, steps []float64) {
	var buffer [band]float64
	factors := buffer[:len(steps)]
	c.subtractSquares(factors, x[first:])
	shrinkage.Factors(factors, steps, c.weight)
	for i := range c.rows {
		row := x[i*c.cols+first:][:len(factors)]
		vec.Mul(row, row, factors)
	}
}

// subtractSquares subtracts from dst the squared lengths of the first columns of x.
func (c columnNorm) subtractSquares(dst, x []float64) {
	for i := range c.rows {
		row := x[i*c.cols:][:len(dst)]
		vec.SubMul(dst, dst, row, row)
	}
}
