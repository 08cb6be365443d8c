package descent

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/ladmpsap/pathway/internal/vec"
)

// blockDiagonal is a matrix with a row for each score. Block k lists the columns that are zero
// outside output k, by their values there. All blocks have one shape, and the last outputs may have none.
type blockDiagonal [][][]float64

func (m blockDiagonal) cols() int { return len(m) * len(m[0]) }

// addProduct adds M b to u.
func (m blockDiagonal) addProduct(u, b []float64) {
	for k, block := range m {
		if width := len(block); width > 0 {
			n := len(block[0])
			vec.AddRows(u[k*n:][:n], block, b[k*width:][:width])
		}
	}
}

// adjoint sets dst to M'v.
func (m blockDiagonal) adjoint(dst, v []float64) {
	for k, block := range m {
		if width := len(block); width > 0 {
			n := len(block[0])
			vec.Dots(dst[k*width:][:width], block, v[k*n:][:n])
		}
	}
}

// newSymmetric returns a matrix of zeros, of which the upper triangle counts.
func newSymmetric(n int) blas64.Symmetric {
	return blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: make([]float64, n*n)}
}

// solveCholesky sets x to A⁻¹x, given the factor of A.
func solveCholesky(factor blas64.Triangular, x []float64) {
	lapack64.Potrs(factor, blas64.General{Rows: len(x), Cols: 1, Stride: 1, Data: x})
}
