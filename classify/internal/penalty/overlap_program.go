package penalty

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/vec"
	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/prox"
)

const (
	// copyShare is the weights' share of the bound on the steps, in the rows
	// that tie them to their copies.
	copyShare = 0.5
	// rowScaleShare is β E² as a share of a part's curvature.
	rowScaleShare = 0.35
	// rowScaleCap bounds Σ E² over a gene's parts, in units of the η that the
	// loss asks for. The norm of a part at or near zero has unbounded curvature.
	rowScaleCap = 2
)

// Pose states the paper's (6): a block z holds each part's copy of its genes, and
//
//	E (S w - z) = 0.
//
// E is diagonal, and each gene's η follows from the parts that hold it.
func (o *overlap) Pose(c Coupling) *Program {
	samples, genes := c.Dims()
	memberships, _ := o.parts.Dims()
	z := make([]float64, memberships)
	o.parts.Apply(z, o.w)
	etaLoss := c.Eta(c, 0)
	squares := o.squaredRowScales(z, rowScaleCap*c.ConstraintScale()*etaLoss)

	etaW := make([]float64, genes)
	o.parts.Adjoint(etaW, squares)
	floats.Scale(1/copyShare, etaW)
	floats.AddConst(etaLoss, etaW)
	o.rowScales = make([]float64, memberships)
	for k, s := range squares {
		o.rowScales[k] = math.Sqrt(s)
	}
	weights := solver.Block{
		Map:     &copyingMap{c, o.parts, o.rowScales, make([]float64, memberships), make([]float64, genes)},
		EtaEach: etaW,
	}
	copies := solver.Block{
		Prox:    prox.GroupNorm(o.parts.Offsets(), vec.Scaled(o.mu, o.partWeights)),
		Map:     diagonal(vec.Scaled(-1, o.rowScales)),
		Offset:  samples,
		EtaEach: vec.Scaled(1/(1-copyShare), squares),
	}
	return &Program{
		Blocks:     []solver.Block{weights, copies},
		X:          [][]float64{o.w, z},
		Multiplier: floats.DivTo(make([]float64, memberships), o.subgradients, o.rowScales),
	}
}

// squaredRowScales returns E². In the rows of part j, β E² is a share of μ a_j / ‖z_j‖, the
// curvature of its norm. No gene's sum over its parts exceeds the budget.
func (o *overlap) squaredRowScales(z []float64, budget float64) []float64 {
	squares, multiplicities := make([]float64, len(z)), o.parts.Multiplicities()
	for j, a := range o.partWeights {
		multiplicity := 0
		for _, k := range o.parts.Group(j) {
			multiplicity = max(multiplicity, multiplicities[k])
		}
		curvature := o.mu * a / vec.Norm(o.rows(z, j))
		floats.AddConst(min(rowScaleShare*curvature/Beta, budget/float64(multiplicity)), o.rows(squares, j))
	}
	return squares
}

// Adopt takes w, and zeroes the genes of each part whose copy is zero: only the
// copies pass through a prox, so only they are exactly sparse.
func (o *overlap) Adopt(at solver.Point) {
	copy(o.w, at.X[0])
	for j := range o.parts.Len() {
		if vec.Norm(o.rows(at.X[1], j)) == 0 {
			o.drop(j)
		}
	}
	o.scales = nil
	vec.Mul(o.subgradients, o.rowScales, at.Multiplier[len(at.Multiplier)-len(o.subgradients):])
}

func (o *overlap) drop(part int) {
	for _, k := range o.parts.Group(part) {
		o.w[k] = 0
	}
}

// copyingMap is the weights' map: P D X on top of E S.
type copyingMap struct {
	coupling  Coupling
	selection *groups.Selection
	rowScales []float64

	copies, sums []float64 // scratch
}

func (m *copyingMap) Dims() (rows, cols int) {
	rows, cols = m.coupling.Dims()
	return rows + len(m.rowScales), cols
}

func (m *copyingMap) Apply(dst, w []float64) {
	samples := len(dst) - len(m.rowScales)
	m.coupling.Apply(dst[:samples], w)
	m.selection.Apply(m.copies, w)
	vec.Mul(dst[samples:], m.copies, m.rowScales)
}

func (m *copyingMap) Adjoint(dst, y []float64) {
	samples := len(y) - len(m.rowScales)
	m.coupling.Adjoint(dst, y[:samples])
	vec.Mul(m.copies, y[samples:], m.rowScales)
	m.selection.Adjoint(m.sums, m.copies)
	vec.AddScaled(dst, dst, 1, m.sums)
}

func (m *copyingMap) Norm() float64 {
	return math.Hypot(m.coupling.Norm(), vec.Largest(m.rowScales)*m.selection.Norm())
}

type diagonal []float64

func (d diagonal) Dims() (rows, cols int)   { return len(d), len(d) }
func (d diagonal) Apply(dst, x []float64)   { vec.Mul(dst, d, x) }
func (d diagonal) Adjoint(dst, y []float64) { vec.Mul(dst, d, y) }
func (d diagonal) Norm() float64            { return vec.Largest(d) }
