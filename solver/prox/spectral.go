package prox

import (
	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
)

// Semidefinite returns the cone of symmetric positive semidefinite n × n
// matrices. The result has working storage, so each block needs its own.
func Semidefinite(n int) Function { return Trace(n, 0) }

// Trace returns weight times the trace of a symmetric positive semidefinite
// n × n matrix, which is its nuclear norm; it is infinite for other matrices.
// For tr(S X) on any matrix, use [Linear] or [PlusLinear] with the entries of S'.
// The result has working storage, so each block needs its own.
func Trace(n int, weight float64) Function {
	checkShape(n, n)
	return &spectral{n: n, f: positivePart(checkWeight(weight))}
}

// NegLogDet returns -weight log det X, for a symmetric positive definite n × n
// matrix X. The result has working storage, so each block needs its own.
func NegLogDet(n int, weight float64) Function {
	checkShape(n, n)
	return &spectral{n: n, f: newNegLog(weight)}
}

// spectral is a function f of the eigenvalues of a symmetric matrix, which
// keeps them from being negative. Its operator is that of f on the eigenvalues
// of the symmetric part of x.
type spectral struct {
	n      int
	f      Valued
	eigen  svd.Eigen
	scaled gemm.Matrix
}

func (s *spectral) Len() int { return s.n * s.n }

func (s *spectral) Prox(x []float64, step float64) {
	a := gemm.View(s.n, s.n, x)
	symmetrize(a)
	s.eigen.Factorize(a)
	s.f.Prox(s.eigen.Values, step)
	rank := s.n
	for rank > 0 && s.eigen.Values[rank-1] == 0 {
		rank--
	}
	vectors := s.eigen.Vectors(rank)
	s.scaled.Resize(s.n, rank).Copy(vectors)
	s.scaled.ScaleCols(s.eigen.Values)
	gemm.Mul(a, s.scaled, vectors.T())
	symmetrize(a) // rounding differs between the triangles
}

func (s *spectral) Value(x []float64) float64 {
	s.eigen.Factorize(gemm.View(s.n, s.n, x))
	return s.f.Value(s.eigen.Values)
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

// positivePart is a weight times Σ x_k, on x ≥ 0.
type positivePart float64

func (w positivePart) Prox(x []float64, step float64) {
	for i, v := range x {
		x[i] = max(v-step*float64(w), 0)
	}
}

func (w positivePart) Value(x []float64) float64 { return l1(w).Value(x) }
