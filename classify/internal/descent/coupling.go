package descent

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/classify/internal/design"
	"github.com/ladmpsap/pathway/internal/vec"
	"github.com/ladmpsap/pathway/solver"
)

const (
	// The solver converges if Σ_i A_i η_i⁻¹ A_i' < I. The weights take this
	// share of that bound, and the scores the rest.
	weightShare = 0.85
	// curvatureFloor is the least curvature of a sample, as a share of the mean.
	curvatureFloor = 0.05
	// staleAbove is the growth of a sample's curvature that calls for new steps.
	staleAbove = 3
)

// stepState is what one round of the solver learns from those before it.
type stepState struct {
	// damping shortens the steps, after a round that made things worse.
	damping float64
	// constraintScale raises the cap on the scale of the overlap penalty's rows, after a
	// round that was slow.
	constraintScale float64
	// longest is the number of iterations in the longest round.
	longest int
	// leading and second are the power method's vectors.
	leading, second []float64
}

func (t *stepState) ConstraintScale() float64 { return t.constraintScale }

// coupling is the constraint that ties the scores u, a block of their own, to the
// weights:
//
//	P D (X w - u) = 0.
//
// D² = diag(h) is the loss's curvature at the start, so that every sample and every
// direction of w takes a step that suits it. P projects out D U, which leaves u
// free to differ from X w by any intercept and covariate effect, and D times any shift
// that leaves the loss as it is. It may also deflate one more direction, which changes the
// steps and not the solutions: see Eta.
type coupling struct {
	stepState
	x         design.Columns
	genes     int
	h, root   []float64 // D² and D
	ignored   subspace  // D U, and D times the shifts
	deflation float64   // the share of the leading direction that P removes
	scratch   []float64
}

type subspace interface {
	// ProjectOut removes from v its part in the subspace.
	ProjectOut(v []float64)
}

// newCoupling measures the curvature at the loss's current scores. Damping raises
// it towards the global bound.
func newCoupling(l *Loss, x design.Columns, genes int, t stepState) *coupling {
	n := len(l.form.Shares)
	c := &coupling{stepState: t, x: x, genes: genes, h: vec.Make(n), root: vec.Make(n), scratch: vec.Make(n)}
	floor := max(curvatureFloor*meanCurvature(l.at.Curvature, l.form.Outputs), 1e-100)
	for i, h := range l.at.Curvature {
		c.h[i] = min(t.damping*max(h, floor*l.form.Shares[i]), l.form.Bounds[i])
		c.root[i] = math.Sqrt(c.h[i])
	}
	if l.form.Outputs > 1 {
		c.ignored = newShiftsAndCovariates(c.h, c.root, l.basis)
		return c
	}
	var basis vec.Basis
	for _, column := range l.basis {
		v := vec.Make(n)
		vec.Mul(v, c.root, column)
		basis.Extend(v, collinearBelow)
	}
	c.ignored = basis
	return c
}

// project replaces v with P v.
func (c *coupling) project(v []float64) {
	c.ignored.ProjectOut(v)
	if c.deflation > 0 {
		vec.AddScaled(v, v, -c.deflation*vec.Dot(c.leading, v), c.leading)
	}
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
	c.x.Apply(c.scratch, w)
	vec.Mul(dst, c.scratch, c.root)
	c.project(dst)
}

func (c *coupling) Adjoint(dst, y []float64) {
	copy(c.scratch, y)
	c.project(c.scratch)
	vec.Mul(c.scratch, c.scratch, c.root)
	c.x.Adjoint(dst, c.scratch)
}

// Norm is at most the Frobenius norm, and a standardised column has length √n.
func (c *coupling) Norm() float64 {
	return math.Sqrt(floats.Max(c.h) * float64(len(c.h)*c.genes))
}

// scoreBlock is the block of u, whose cost is the loss, with its start and that of
// the multiplier. At the optimum θ = D P λ. It must follow Eta, which settles P.
func (c *coupling) scoreBlock(l *Loss) (block solver.Block, multiplier []float64) {
	n := len(c.h)
	m := &scoreMap{coupling: c, minusRoot: vec.Scaled(-1, c.root)}
	eta := vec.Scaled(1/(1-weightShare), c.h)
	block = solver.Block{Gradient: l.f.Gradient, LipschitzEach: c.h, Map: m, EtaEach: eta}
	multiplier = floats.DivTo(make([]float64, n), l.at.Gradient, c.root)
	vec.AddScaled(multiplier, multiplier, c.deflation/(1-c.deflation)*vec.Dot(c.leading, multiplier), c.leading)
	return block, multiplier
}

// scoreMap is -P D.
type scoreMap struct {
	coupling  *coupling
	minusRoot []float64
}

func (m *scoreMap) Dims() (rows, cols int) { return len(m.minusRoot), len(m.minusRoot) }
func (m *scoreMap) Norm() float64          { return vec.Largest(m.minusRoot) }

func (m *scoreMap) Apply(dst, u []float64) {
	vec.Mul(dst, u, m.minusRoot)
	m.coupling.project(dst)
}

func (m *scoreMap) Adjoint(dst, y []float64) {
	copy(dst, y)
	m.coupling.project(dst)
	vec.Mul(dst, dst, m.minusRoot)
}
