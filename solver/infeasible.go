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

// infeasible reports whether the violation v at next is a certificate in the
// sense of Farkas's lemma: that v'(A z - b) > 0 for all z in the blocks' domains.
//
// A long projected gradient step on that function, from x to p, nearly minimises
// it. What remains of the gradient is r = (x - p)/step, and for z in the domains
//
//	v'(A z - b) ≥ v'(A p - b) - ‖r‖ ‖z - p‖,
//
// which puts every feasible point at least v'(A p - b)/‖r‖ away.
func (l *loop) infeasible() bool {
	const step = 1e6
	v := l.next.violation
	size := vec.Norm(v)
	if !(l.violationChange() < steady*size) {
		return false
	}
	y := l.lambdaHat
	copy(y, v)
	l.rows.Adjoint(y)
	margin := size * size
	var moved, position float64
	for i, b := range l.blocks {
		x := l.next.x[i]
		b.Map.Adjoint(b.scratch, b.rowsOf(y))
		p := make([]float64, len(x))
		for k := range p {
			p[k] = x[k] - step*b.scratch[k]/b.etaAt(k)
		}
		b.project(p)
		vec.AddScaled(p, p, -1, x)
		margin += vec.Dot(b.scratch, p)
		moved += b.primalSquare(p)
		position += b.primalSquare(x)
	}
	// The step can be lost in the rounding of x.
	return size > rounding*math.Sqrt(position) && margin > size*size/2 && math.Sqrt(moved)/step < certainty*size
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
