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
func (r *Result) Clusters(ctx context.Context, k int) ([]int, error) {
	if n, _ := r.Z.Dims(); k < 1 || k > n {
		return nil, fmt.Errorf("lrr: cannot divide %d samples into %d clusters", n, k)
	}
	if len(r.Z.S) == 0 {
		return nil, errors.New("lrr: Z is zero, so no sample is related to another; a larger mu explains less as noise")
	}
	var eigen svd.Eigen
	if err := eigen.FactorizeContext(ctx, normalizeDegrees(affinity(r.Z))); err != nil {
		return nil, err
	}
	points := eigen.Vectors(k).Clone()
	normalizeRows(points)
	return kMeans(points, k), nil
}

func affinity(z *LowRank) gemm.Matrix {
	rows := gemm.From(z.U)
	roots := make([]float64, len(z.S))
	for i, s := range z.S {
		roots[i] = math.Sqrt(s)
	}
	rows.ScaleCols(roots)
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
