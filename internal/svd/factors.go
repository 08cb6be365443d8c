// Package svd computes as much of a singular value decomposition as the
// low-rank models need: the part above a threshold, and bounds on the rest.
package svd

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/internal/gemm"
)

// Factors stands for U diag(S) V'. The columns of U and of V are orthonormal,
// and S is positive and descending.
type Factors struct {
	U, V gemm.Matrix
	S    []float64
}

// Thin returns the decomposition of a, without the singular values that are
// zero but for rounding. It is accurate and slow, so not meant for a loop.
func Thin(a gemm.Matrix) (Factors, error) {
	if a.Rows == 0 || a.Cols == 0 {
		return Factors{U: gemm.New(a.Rows, 0), V: gemm.New(a.Cols, 0)}, nil
	}
	byRows := a.Clone()
	var full mat.SVD
	if !isFinite(floats.Sum(byRows.Data)) || !full.Factorize(byRows.Dense(), mat.SVDThin) {
		return Factors{}, errors.New("the singular value decomposition did not converge")
	}
	var u, v mat.Dense
	full.UTo(&u)
	full.VTo(&v)
	f := Factors{U: gemm.From(&u), V: gemm.From(&v), S: full.Values(nil)}
	return f.Above(float64(max(a.Rows, a.Cols)) * epsilon * f.S[0]), nil
}

// Above returns the part of f with singular values above the threshold. It
// shares f's entries.
func (f Factors) Above(threshold float64) Factors {
	rank := countAbove(f.S, threshold)
	return Factors{U: f.U.ColRange(0, rank), V: f.V.ColRange(0, rank), S: f.S[:rank]}
}

// T returns the factors of the transpose.
func (f Factors) T() Factors { return Factors{U: f.V, V: f.U, S: f.S} }

// Nuclear returns the sum of the singular values.
func (f Factors) Nuclear() float64 { return floats.Sum(f.S) }

// Left returns U diag(S).
func (f Factors) Left() gemm.Matrix {
	left := f.U.Clone()
	left.ScaleCols(f.S)
	return left
}

// Matrix returns U diag(S) V'.
func (f Factors) Matrix() gemm.Matrix { return gemm.Product(f.Left(), f.V.T()) }

func countAbove(descending []float64, threshold float64) int {
	n := 0
	for n < len(descending) && descending[n] > threshold {
		n++
	}
	return n
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
