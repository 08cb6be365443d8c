package lrr

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/linop"
)

// plain is the Plain model in the row and column space of X = U S V'. The
// optimum has Z = V W and E = U S Q, so that it solves
//
//	minimise ‖W‖* + mu Σ_j ‖S q_j‖  subject to  W + Q = V'.
//
// The number of features is gone, and so is the conditioning of S, which has
// moved from the constraint into a proximal operator that is exact.
type plain struct {
	x        svd.Factors
	mu       float64
	vt       gemm.Matrix
	w        svd.Tracker
	column   []float64
	residual gemm.Matrix
}

func newPlain(x svd.Factors, mu float64) *plain {
	rank, n := len(x.S), x.V.Rows
	p := &plain{x: x, mu: mu, vt: x.V.T().Clone(), w: svd.NewTracker(rank, n), residual: gemm.New(rank, n)}
	p.column = make([]float64, rank)
	return p
}

func (p *plain) problem() solver.Problem {
	identity := linop.Identity(len(p.vt.Data), 1)
	return solver.Problem{
		Blocks: []solver.Block{{Prox: &p.w, Map: identity, Eta: 1}, {Prox: p, Map: identity, Eta: 1}},
		B:      p.vt.Data,
	}
}

// Prox is the proximal operator of mu Σ_j ‖S q_j‖.
func (p *plain) Prox(q []float64, step float64) {
	columns := gemm.View(p.vt.Rows, p.vt.Cols, q)
	for j := range columns.Cols {
		gemm.View(columns.Rows, 1, p.column).Copy(columns.ColRange(j, j+1))
		shrinkWeighted(p.column, p.x.S, step*p.mu)
		columns.ColRange(j, j+1).Copy(gemm.View(columns.Rows, 1, p.column))
	}
}

// shrinkWeighted replaces c with the minimiser of t ‖S q‖ + ‖q - c‖²/2, which
// is q_i = c_i α / (α + t s_i²) with α = ‖S q‖. Unless it is 0, α is the root of
//
//	φ(α) = Σ (s_i c_i / (α + t s_i²))² = 1.
//
// Newton's method on the concave 1/√φ climbs to it from 0 without overshooting.
func shrinkWeighted(c, s []float64, t float64) {
	alpha := 0.0
	for range 100 {
		phi, slope := 0.0, 0.0
		for i, v := range c {
			inverse := 1 / (alpha + t*s[i]*s[i])
			term := s[i] * v * inverse
			phi += term * term
			slope += term * term * inverse
		}
		if !(phi > 1) {
			break
		}
		alpha += (math.Sqrt(phi) - 1) * phi / slope
		if phi < 1+1e-8 { // the error is now about the square of that
			break
		}
	}
	for i := range c {
		c[i] *= alpha / (alpha + t*s[i]*s[i])
	}
}

func (p *plain) primal() float64 {
	p.residual.Copy(p.vt)
	gemm.AddMul(p.residual, -1, p.w.Left(), p.w.V.T())
	p.residual.T().ScaleCols(p.x.S)
	return p.w.Nuclear() + p.mu*floats.Sum(columnNorms(p.residual))
}

// dual scales Y = -λ to be feasible in
//
//	maximise ⟨Y, V'⟩  subject to  ‖Y‖₂ ≤ 1,  ‖S⁻¹ y_j‖ ≤ mu.
func (p *plain) dual(multiplier []float64) float64 {
	y := gemm.View(p.vt.Rows, p.vt.Cols, multiplier)
	for i, s := range p.x.S {
		floats.ScaleTo(p.residual.Row(i), 1/s, y.Row(i))
	}
	excess := max(1, svd.Norm(y), floats.Max(columnNorms(p.residual))/p.mu)
	return -floats.Dot(multiplier, p.vt.Data) / excess
}

func (p *plain) solution() (z, l svd.Factors) {
	d := p.x.U.Rows
	return lift(p.x.V, p.w.Factors), svd.Factors{U: gemm.New(d, 0), V: gemm.New(d, 0)}
}

func columnNorms(m gemm.Matrix) []float64 {
	norms := make([]float64, m.Cols)
	for i := range m.Rows {
		for j, v := range m.Row(i) {
			norms[j] += v * v
		}
	}
	for j, squares := range norms {
		norms[j] = math.Sqrt(squares)
	}
	return norms
}
