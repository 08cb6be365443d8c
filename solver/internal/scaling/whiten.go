package scaling

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
	"github.com/ladmpsap/pathway/internal/vec"
)

const (
	// The order of the eigendecomposition, and the numbers in its basis.
	maxRank, maxBasis = 300, 1 << 25
	// ridge keeps dependent rows from being magnified without limit.
	ridge = 1e-6
)

// Whiten is the second stage. It returns the S that makes Σ S A_i η_i⁻¹ A_i' S'
// the identity, or false if that is needless or too costly. An iteration then projects
// exactly on the constraint, as in Douglas and Rachford's method.
//
// Terms such as identities add a diagonal Δ to that sum, and the others G G'.
// With D = Δ^(-1/2) and the singular value decomposition D G = U diag(σ) V',
//
//	S = (I + U diag(1/√(1 + σ²) - 1) U') D.
func (s Rows) Whiten(terms []*Term, rows int) (Rows, bool) {
	diagonal, rest := splitDiagonal(terms, rows)
	cols := 0
	for _, t := range rest {
		cols += t.cols()
	}
	rank := min(rows, cols)
	if rank > maxRank || rank > maxBasis/rows {
		return s, false
	}
	if rank == 0 && s.IsIdentity() && floats.Min(diagonal) == floats.Max(diagonal) {
		return s, false // the rows are white already
	}
	least := ones(rows)
	s.Equilibrate(least)
	for i, delta := range diagonal {
		diagonal[i] = min(1/math.Sqrt(delta), least[i]/math.Sqrt(ridge))
	}
	w := Rows{diagonal: diagonal}
	if rank == 0 {
		return w, true
	}
	g := newJoined(rest, rows, diagonal)
	var eigen svd.Eigen
	if rows <= cols {
		eigen.Factorize(gram(g.Adjoint, g.Apply, rows, cols))
	} else {
		eigen.Factorize(gram(g.Apply, g.Adjoint, cols, rows))
	}
	vectors := eigen.Vectors(rank).T().Clone()
	for k, sigma2 := range eigen.Values {
		if !(sigma2 > 1e-3) {
			break // the rest lie within the margin of η
		}
		u := vectors.Row(k)
		if rows > cols {
			u = vec.Make(rows)
			g.Apply(u, vectors.Row(k))
			floats.Scale(1/vec.Norm(u), u)
		}
		w.basis, w.gain = append(w.basis, u), append(w.gain, 1/math.Sqrt(1+sigma2)-1)
	}
	w.coef = make([]float64, len(w.gain))
	return w, true
}

// gram returns the n × n matrix of x ↦ back(forth(x)).
func gram(forth, back func(dst, src []float64), n, between int) gemm.Matrix {
	g, unit, image := gemm.New(n, n), make([]float64, n), make([]float64, between)
	for i := range n {
		unit[i] = 1
		forth(image, unit)
		back(g.Row(i), image)
		unit[i] = 0
	}
	return g
}

// splitDiagonal returns Σ A_i η_i⁻¹ A_i' over the terms for which that is
// diagonal, and the other terms. A random vector tells them apart.
func splitDiagonal(terms []*Term, rows int) (sum []float64, rest []*Term) {
	sum = make([]float64, rows)
	rng := rand.New(rand.NewPCG(1, 1))
	for _, t := range terms {
		n := len(t.rowsOf(sum))
		diagonal, y, image, x := make([]float64, n), make([]float64, n), make([]float64, n), ones(t.cols())
		t.Squares.Apply(diagonal, floats.DivTo(x, x, t.Eta))
		for i := range y {
			y[i] = ratio(1+rng.Float64(), math.Sqrt(diagonal[i]))
		}
		t.Map.Adjoint(x, y)
		t.Map.Apply(image, floats.DivTo(x, x, t.Eta))
		if floats.EqualFunc(image, floats.MulTo(y, y, diagonal), func(a, b float64) bool { return math.Abs(a-b) <= 1e-12*b }) {
			floats.Add(t.rowsOf(sum), diagonal)
		} else {
			rest = append(rest, t)
		}
	}
	return sum, rest
}
