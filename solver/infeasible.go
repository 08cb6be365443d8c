package solver

import (
	"math"

	"github.com/ladmpsap/pathway/internal/vec"
)

const (
	certifyEvery = 20 // iterations between searches for a certificate
	// A certificate must hold to this share of its size. A problem whose condition
	// number exceeds the reciprocal, even when scaled, could be misjudged.
	certainty = 1e-9
	// The search is worth its cost once a step changes by less than this share.
	steady = 1e-6
	// vanishingStep turns a proximal operator into the projection on its domain.
	vanishingStep = 1e-100
)

// infeasible reports whether the violation at next gives a certificate in the
// sense of Farkas's lemma: a y with y'(A z - b) > 0 for all z in the blocks' domains.
//
// A long projected gradient step on that function, from x to p, nearly minimises
// it. What remains of the gradient is r = (x - p)/step, and for z in the domains
//
//	y'(A z - b) ≥ y'(A p - b) - ‖r‖ ‖z - p‖,
//
// which puts every feasible point at least y'(A p - b)/‖r‖ away.
func (l *loop) infeasible() bool {
	const step = 1e6
	if !(l.violationChange() < steady*vec.Norm(l.next.violation)+rounding*l.yardstick.normB) {
		return false
	}
	y := l.lambdaHat
	copy(y, l.violation())
	for i, b := range l.b {
		if math.Abs(y[i]) <= rounding*math.Abs(b) {
			y[i] = 0 // the noise of a large row would drown a small one
		}
	}
	l.rows.Apply(y)
	size := vec.Norm(y)
	l.rows.Adjoint(y)
	margin, moved := vec.Dot(y, l.violation()), 0.0
	for i, b := range l.blocks {
		x, gradient := l.next.x[i], b.scratch
		b.Map.Adjoint(gradient, b.rowsOf(y))
		p := make([]float64, len(x))
		for k := range p {
			move := step * gradient[k] / b.etaAt(k)
			p[k] = x[k] - move
			lost := min(math.Abs(move), lastPlace*math.Abs(x[k])) // in the rounding of x
			moved += b.etaAt(k) * lost * lost
		}
		b.project(p)
		vec.AddScaled(p, p, -1, x)
		margin += vec.Dot(gradient, p)
		moved += b.primalSquare(p)
	}
	return margin > size*size/2 && math.Sqrt(moved)/step < certainty*size
}

// violationChange returns the length of S A (next - cur).
func (l *loop) violationChange() float64 {
	vec.AddScaled(l.lambdaHat, l.next.violation, -1, l.cur.violation)
	return vec.Norm(l.lambdaHat)
}

// project moves x to the nearest point of the domain of h. The nearest in the
// norm of η is the same, since η is constant on each independent part.
func (b *block) project(x []float64) {
	if b.Prox != nil {
		b.Prox.Prox(x, vanishingStep)
	}
}

// etaAt returns the η of coordinate k. The caller may have given 0 to one that A ignores.
func (b *block) etaAt(k int) float64 {
	if eta := at(b.EtaEach, k, b.Eta); eta > 0 {
		return eta
	}
	return b.largestEta()
}
