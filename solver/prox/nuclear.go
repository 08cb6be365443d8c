package prox

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
)

// Nuclear returns weight times the sum of the singular values of a rows × cols
// matrix.
//
// Its operator computes only the singular values that survive, starting from
// the subspace of the previous call, and then proves that it missed none.
// Because of that memory, each block needs its own.
func Nuclear(rows, cols int, weight float64) Function {
	checkShape(rows, cols)
	return &nuclear{rows: rows, cols: cols, weight: checkWeight(weight)}
}

type nuclear struct {
	rows, cols int
	weight     float64
	shrinker   svd.Shrinker
}

func (n *nuclear) Len() int { return n.rows * n.cols }

func (n *nuclear) Prox(x []float64, step float64) {
	if step*n.weight <= 0x1p-60*floats.Norm(x, math.Inf(1)) {
		return // the change would be lost in rounding
	}
	n.shrinker.Shrink(gemm.View(n.rows, n.cols, x), step*n.weight)
}

func (n *nuclear) Value(x []float64) float64 {
	f, err := svd.Thin(gemm.View(n.rows, n.cols, x))
	if err != nil {
		return math.NaN()
	}
	return n.weight * floats.Sum(f.S)
}
