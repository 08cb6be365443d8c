package lrr

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
)

// Clusters divides the samples among k subspaces. It returns a number from 0 to
// k-1 for each sample; the clusters are numbered in order of first appearance.
//
// With Z = U diag(S) V', the affinity of two samples is the fourth power of
// the cosine between their rows of U √S (Liu et al., 2013). It is cut by
// normalised spectral clustering (Ng, Jordan and Weiss, 2001), whose time grows
// as the cube of the number of samples.
//
// The Latent model can put a direction of X in either Z or L at the same cost,
// so Z alone may lack those that separate the samples. Where L is not zero, U
// therefore holds the right singular vectors u of X Z + L X, and S the share
// ‖(X Z + L X) u‖ / ‖X u‖ of each that is kept.
func (r *Result) Clusters(ctx context.Context, k int) ([]int, error) {
	if n, _ := r.Z.Dims(); k < 1 || k > n {
		return nil, fmt.Errorf("lrr: cannot divide %d samples into %d clusters", n, k)
	}
	rows, err := r.embedding()
	if err != nil {
		return nil, fmt.Errorf("lrr: %w", err)
	}
	if rows.Cols == 0 {
		return nil, errors.New("lrr: Z is zero, so no sample is related to another; a larger mu explains less as noise")
	}
	var eigen svd.Eigen
	if err := eigen.FactorizeContext(ctx, normalizeDegrees(affinity(rows))); err != nil {
		return nil, err
	}
	points := eigen.Vectors(k).Clone()
	normalizeRows(points)
	return kMeans(points, k), nil
}

// embedding returns U √S, which has a row for each sample.
func (r *Result) embedding() (gemm.Matrix, error) {
	f := r.Z.factors()
	if r.x != nil {
		x := r.x.Matrix()
		cleaned := gemm.New(x.Rows, x.Cols)
		addRepresented(cleaned, 1, x, f, r.L.factors())
		var err error
		if f, err = svd.Thin(cleaned.T()); err != nil {
			return gemm.Matrix{}, err
		}
		floats.Div(f.S, columnNorms(gemm.Product(x, f.U)))
	}
	for i, s := range f.S {
		f.S[i] = math.Sqrt(s)
	}
	return f.Left(), nil
}

func affinity(rows gemm.Matrix) gemm.Matrix {
	normalizeRows(rows)
	a := gemm.Product(rows, rows.T())
	for i, cos := range a.Data {
		a.Data[i] = cos * cos * cos * cos
	}
	return a
}

// normalizeDegrees turns A into D^-½ A D^-½, where D holds the row sums.
func normalizeDegrees(a gemm.Matrix) gemm.Matrix {
	factors := make([]float64, a.Rows)
	for i := range factors {
		if degree := floats.Sum(a.Row(i)); degree > 0 {
			factors[i] = 1 / math.Sqrt(degree)
		}
	}
	a.ScaleCols(factors)
	a.T().ScaleCols(factors)
	return a
}

// normalizeRows gives each row a length of 1. Rows that are only rounding, as
// those of a sample of zeros are, have no direction and become zero.
func normalizeRows(m gemm.Matrix) {
	negligible := 1e-12 * floats.Norm(m.Data, math.Inf(1))
	for i := range m.Rows {
		if norm := floats.Norm(m.Row(i), 2); norm > negligible {
			floats.Scale(1/norm, m.Row(i))
		} else {
			clear(m.Row(i))
		}
	}
}
