package lrr

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/prox"
)

// latent is the Latent model in the row and column space of X = U S V'. The
// optimum has Z = V W and L = M U', so that with E = γ F it solves
//
//	minimise ‖W‖* + ‖M‖* + mu γ ‖F‖₁  subject to  U S W + M S V' + γ F = X.
//
// Both sides of the constraint are whitened. Its map then has orthonormal
// rows, so the steps no longer shrink with the condition number of X. The
// three unknowns form one block, since the map's norm is 1 for all together;
// latent is that block's function and its map.
type latent struct {
	data      gemm.Matrix
	x         svd.Factors
	us, vs    gemm.Matrix
	mu, gamma float64
	whitener  *whitener
	w, m      svd.Tracker
	work      gemm.Matrix
}

func newLatent(data gemm.Matrix, x svd.Factors, mu float64) *latent {
	d, n, rank := data.Rows, data.Cols, len(x.S)
	// This γ makes the subgradients of the three terms about equally large. A
	// very small one would cost the whitening its accuracy.
	gamma := max(0.5/(min(mu, errorFreeMu(x))*math.Sqrt(float64(max(d, n)))), 1e-6*x.S[0])
	return &latent{
		data: data, x: x, us: x.Left(), vs: x.T().Left(), mu: mu, gamma: gamma,
		whitener: newWhitener(x, gamma), w: svd.NewTracker(rank, n), m: svd.NewTracker(d, rank), work: gemm.New(d, n),
	}
}

// errorFreeMu returns a mu from which on E = 0 is optimal, so that a larger one
// changes nothing: the largest entry of the dual point U S⁻¹ V'.
func errorFreeMu(x svd.Factors) float64 {
	inverse := svd.Factors{U: x.U, V: x.V, S: make([]float64, len(x.S))}
	for i, s := range x.S {
		inverse.S[i] = 1 / s
	}
	return floats.Norm(inverse.Matrix().Data, math.Inf(1))
}

func (l *latent) problem() solver.Problem {
	b := slices.Clone(l.data.Data)
	l.whitener.apply(gemm.View(l.data.Rows, l.data.Cols, b))
	return solver.Problem{Blocks: []solver.Block{{Prox: l, Map: l}}, B: b}
}

func (l *latent) split(x []float64) (w, m, f gemm.Matrix) {
	d, n, rank := l.data.Rows, l.data.Cols, len(l.x.S)
	return gemm.View(rank, n, x), gemm.View(d, rank, x[rank*n:]), gemm.View(d, n, x[rank*(n+d):])
}

func (l *latent) Prox(x []float64, step float64) {
	w, m, f := l.split(x)
	var wg sync.WaitGroup
	wg.Go(func() { l.w.Prox(w.Data, step) })
	l.m.Prox(m.Data, step)
	prox.L1(l.mu*l.gamma).Prox(f.Data, step)
	wg.Wait()
}

func (l *latent) Dims() (rows, cols int) {
	d, n := l.data.Rows, l.data.Cols
	return d * n, len(l.x.S)*(d+n) + d*n
}

func (l *latent) Norm() float64 { return 1 }

func (l *latent) Apply(dst, x []float64) {
	w, m, f := l.split(x)
	sum := gemm.View(f.Rows, f.Cols, dst)
	floats.ScaleTo(dst, l.gamma, f.Data)
	gemm.AddMul(sum, 1, l.us, w)
	gemm.AddMul(sum, 1, m, l.vs.T())
	l.whitener.apply(sum)
}

func (l *latent) Adjoint(dst, y []float64) {
	w, m, f := l.split(dst)
	copy(f.Data, y)
	l.whitener.apply(f)
	gemm.Mul(w, l.us.T(), f)
	gemm.Mul(m, f, l.vs)
	floats.Scale(l.gamma, f.Data)
}

func (l *latent) primal() float64 {
	l.work.Copy(l.data)
	gemm.AddMul(l.work, -1, gemm.Product(l.us, l.w.Left()), l.w.V.T())
	gemm.AddMul(l.work, -1, l.m.Left(), gemm.Product(l.vs, l.m.V).T())
	return l.w.Nuclear() + l.m.Nuclear() + l.mu*floats.Norm(l.work.Data, 1)
}

// dual clips and scales Y, the unwhitened -λ, to be feasible in
//
//	maximise ⟨Y, X⟩  subject to  ‖X'Y‖₂ ≤ 1,  ‖Y X'‖₂ ≤ 1,  |y_ij| ≤ mu.
func (l *latent) dual(multiplier []float64) float64 {
	y := l.work
	floats.ScaleTo(y.Data, -1, multiplier)
	l.whitener.apply(y)
	prox.Box(-l.mu, l.mu).Prox(y.Data, 1)
	excess := max(1, svd.Norm(gemm.Product(l.us.T(), y)), svd.Norm(gemm.Product(y, l.vs)))
	return floats.Dot(y.Data, l.data.Data) / excess
}

func (l *latent) solution() (z, salient svd.Factors) {
	return lift(l.x.V, l.w.Factors), lift(l.x.U, l.m.T()).T()
}
