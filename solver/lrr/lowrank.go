package lrr

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
)

// LowRank is a square mat.Matrix held as its singular value decomposition,
// U diag(S) V'. With 20,000 genes, L would otherwise take 3 GB.
type LowRank struct {
	// U and V have orthonormal columns. They are nil if the matrix is zero.
	U, V *mat.Dense
	// S holds the positive singular values, largest first. Its length is the rank.
	S []float64

	n int // the size, for when there is no U to tell
}

func newLowRank(f svd.Factors) *LowRank {
	m := &LowRank{n: f.U.Rows}
	if len(f.S) > 0 {
		m.U, m.V, m.S = f.U.Clone().Dense(), f.V.Clone().Dense(), f.S
	}
	return m
}

// factors returns a copy.
func (m *LowRank) factors() svd.Factors {
	if len(m.S) == 0 {
		return svd.Factors{U: gemm.New(m.n, 0), V: gemm.New(m.n, 0)}
	}
	return svd.Factors{U: gemm.From(m.U), V: gemm.From(m.V), S: slices.Clone(m.S)}
}

// Dims returns the numbers of rows and columns.
func (m *LowRank) Dims() (rows, cols int) {
	if m.U == nil {
		return m.n, m.n
	}
	rows, _ = m.U.Dims()
	return rows, rows
}

// At returns the entry in row i and column j.
func (m *LowRank) At(i, j int) float64 {
	if n, _ := m.Dims(); i < 0 || i >= n || j < 0 || j >= n {
		panic(mat.ErrIndexOutOfRange)
	}
	sum := 0.0
	for k, s := range m.S {
		sum += m.U.At(i, k) * s * m.V.At(j, k)
	}
	return sum
}

// T returns the transpose, which shares the factors.
func (m *LowRank) T() mat.Matrix { return &LowRank{U: m.V, V: m.U, S: m.S, n: m.n} }
