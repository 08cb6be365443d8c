package svd

import (
	"context"
	"math"

	"github.com/ladmpsap/pathway/internal/gemm"
)

// Below reports whether every eigenvalue of the symmetric matrix with the
// lower triangle of g is below bound, that is, whether bound I - g has a
// Cholesky factor. Unlike an iterative estimate, this cannot overlook an
// eigenvalue. It overwrites g.
func Below(g gemm.Matrix, bound float64) bool {
	for i := range g.Rows {
		row := g.Row(i)[:i+1]
		for j, v := range row {
			row[j] = -v
		}
		row[i] += bound
	}
	return cholesky(g)
}

// gram sets the lower triangle of g to that of a'a.
func gram(g *gemm.Matrix, a gemm.Matrix) {
	g.Resize(a.Cols, a.Cols).Zero()
	AddGram(*g, 1, a)
}

// Norm returns the largest singular value of a.
func Norm(a gemm.Matrix) float64 {
	if a.Rows < a.Cols {
		a = a.T()
	}
	if a.Cols == 0 {
		return 0
	}
	var g gemm.Matrix
	var e Eigen
	gram(&g, a)
	e.factorize(context.Background(), g, false)
	return math.Sqrt(max(e.Values[0], 0))
}
