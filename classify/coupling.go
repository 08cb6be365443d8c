package classify

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/linop"
)

const (
	// beta is the solver's penalty, in units of the loss's curvature. A small
	// value acts like momentum; much below this one, the iterates overshoot.
	beta = 0.13
	// The solver converges if Σ_i A_i η_i⁻¹ A_i' < I. The weights take this
	// share of that bound, and the scores the rest.
	weightShare = 0.85
	// curvatureFloor is the least curvature of a sample, as a share of the mean.
	curvatureFloor = 0.05
	// staleAbove is the growth of a sample's curvature that calls for new steps.
	staleAbove = 3
	// normMargin covers the error of the power method, which errs low.
	normMargin = 1.05
)

// tuning is what one round of the solver learns from those before it.
type tuning struct {
	// caution shortens the steps, after a round that made things worse.
	caution float64
	// firmness lets the overlap penalty tie small groups more rigidly, after a
	// round that was slow.
	firmness float64
	// leading is the power method's vector.
	leading []float64
}

// coupling is the constraint that ties the scores u, a block of their own, to the
// weights:
//
//	P D (X w - u) = 0.
//
// D² = diag(h) is the loss's curvature at the start, so that every sample and every
// direction of w takes a step that suits it. P projects out D U, which leaves u
// free to differ from X w by any intercept and covariate effect.
type coupling struct {
	tuning
	x       columns
	genes   int
	h, root []float64   // D² and D
	basis   [][]float64 // orthonormal, for D U
	scratch []float64
}

// newCoupling measures the curvature at the loss's settled scores. Caution raises
// it towards the global bound, c_i/4.
func newCoupling(l *loss, x columns, genes int, t tuning) *coupling {
	n := len(l.c)
	c := &coupling{tuning: t, x: x, genes: genes, h: vec.Make(n), root: vec.Make(n), scratch: vec.Make(n)}
	floor := max(curvatureFloor*floats.Sum(l.curvature), 1e-100)
	for i, h := range l.curvature {
		c.h[i] = min(t.caution*max(h, floor*l.c[i]), l.c[i]/4)
		c.root[i] = math.Sqrt(c.h[i])
	}
	for _, column := range l.free.columns {
		v := vec.Make(n)
		vec.Mul(v, c.root, column)
		c.basis, _ = extendBasis(c.basis, v)
	}
	return c
}

// stale reports whether the curvature has outgrown the steps.
func (c *coupling) stale(curvature []float64) bool {
	for i, h := range curvature {
		if h > staleAbove*c.h[i] {
			return true
		}
	}
	return false
}

// Dims, Apply, Adjoint and Norm make a coupling the linop.Map P D X.

func (c *coupling) Dims() (rows, cols int) { return len(c.h), c.genes }

func (c *coupling) Apply(dst, w []float64) {
	c.x.apply(c.scratch, w)
	vec.Mul(dst, c.scratch, c.root)
	projectOut(dst, c.basis)
}

func (c *coupling) Adjoint(dst, y []float64) {
	copy(c.scratch, y)
	projectOut(c.scratch, c.basis)
	vec.Mul(c.scratch, c.scratch, c.root)
	c.x.adjoint(dst, c.scratch)
}

// Norm is at most the Frobenius norm, and a standardised column has length √n.
func (c *coupling) Norm() float64 {
	return math.Sqrt(floats.Max(c.h) * float64(len(c.h)*c.genes))
}

// eta returns the η of a block whose map is a, a product with the coupling on the
// left. It estimates ‖a‖² by the power method.
func (c *coupling) eta(a linop.Map) float64 {
	rows, cols := a.Dims()
	v, back := c.leading[:rows], make([]float64, cols)
	// A fixed, irregular nudge lets a new leading direction emerge.
	for i := range v {
		v[i] += 0.1 * (float64(i*i%101)/50 - 1.01) / math.Sqrt(float64(rows))
	}
	var estimate float64
	for range 50 {
		a.Adjoint(back, v)
		length := vec.Norm(back)
		if length == 0 {
			return 1
		}
		a.Apply(v, back)
		last, norm := estimate, vec.Norm(v)
		estimate = norm * norm / (length * length)
		floats.Scale(1/norm, v)
		if estimate < 1.01*last {
			break
		}
	}
	return min(c.caution, 2) * normMargin * estimate / weightShare
}

// scoreBlock is the block of u, whose cost is the loss, with its start and that of
// the multiplier. At the optimum θ = D λ.
func (c *coupling) scoreBlock(l *loss) (block solver.Block, multiplier []float64) {
	n := len(c.h)
	m := &scoreMap{basis: c.basis, minusRoot: scaled(-1, c.root)}
	eta := scaled(1/(1-weightShare), c.h)
	block = solver.Block{Gradient: l.gradient, LipschitzEach: c.h, Map: m, EtaEach: eta}
	return block, floats.DivTo(make([]float64, n), l.theta, c.root)
}

// scoreMap is -P D.
type scoreMap struct {
	basis     [][]float64
	minusRoot []float64
}

func (m *scoreMap) Dims() (rows, cols int) { return len(m.minusRoot), len(m.minusRoot) }
func (m *scoreMap) Norm() float64          { return largest(m.minusRoot) }

func (m *scoreMap) Apply(dst, u []float64) {
	vec.Mul(dst, u, m.minusRoot)
	projectOut(dst, m.basis)
}

func (m *scoreMap) Adjoint(dst, y []float64) {
	copy(dst, y)
	projectOut(dst, m.basis)
	vec.Mul(dst, dst, m.minusRoot)
}
