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

// Semidefinite returns the cone of symmetric positive semidefinite n × n
// matrices. The result has working storage, so each block needs its own.
func Semidefinite(n int) Function {
	checkShape(n, n)
	return &semidefinite{n: n}
}

type semidefinite struct {
	n      int
	eigen  svd.Eigen
	scaled gemm.Matrix
}

func (s *semidefinite) Len() int { return s.n * s.n }

// Prox drops the negative eigenvalues of the symmetric part of x.
func (s *semidefinite) Prox(x []float64, _ float64) {
	a := gemm.View(s.n, s.n, x)
	symmetrize(a)
	s.eigen.Factorize(a)
	rank := s.n
	for rank > 0 && s.eigen.Values[rank-1] <= 0 {
		rank--
	}
	vectors := s.eigen.Vectors(rank)
	s.scaled.Resize(s.n, rank).Copy(vectors)
	s.scaled.ScaleCols(s.eigen.Values)
	gemm.Mul(a, s.scaled, vectors.T())
	symmetrize(a) // rounding differs between the triangles
}

func symmetrize(a gemm.Matrix) {
	for i := range a.Rows {
		for j := range i {
			mean := (a.At(i, j) + a.At(j, i)) / 2
			a.Set(i, j, mean)
			a.Set(j, i, mean)
		}
	}
}
