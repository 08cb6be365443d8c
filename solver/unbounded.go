package solver

import (
	"math"

	"github.com/ladmpsap/pathway/internal/vec"
	"github.com/ladmpsap/pathway/solver/prox"
)

// hasRay reports whether there is a direction d, with A d = 0, along which the
// objective falls for ever at a steady rate. The problem is then unbounded if it
// is feasible.
//
// The candidate is a step from next that is made ever longer, divided by its
// length. In the limit, d is the proximal point of the recession function f∞ at
// -A'λ/τ, so that f∞(d) + λ'A d = -τ ‖d‖². A bound or any curvature stops the
// step, and so ends the search before the steps become extreme.
func (l *loop) hasRay() bool {
	speed := l.distance(l.next.x, l.cur.x)
	if !(l.violationChange() < steady*speed) || !(l.beta*speed > negligible*l.dualScale) {
		return false
	}
	l.applyAdjoints()
	ray := make([][]float64, len(l.blocks))
	for _, stretch := range []float64{1e2, 1e4, 1e8, 1e16, 1e32, 1e64} {
		var square float64
		for i, b := range l.blocks {
			ray[i] = b.longStep(l.next.x[i], b.scratch, l.beta, stretch)
			square += b.primalSquare(ray[i])
		}
		if !(math.Abs(math.Sqrt(square)-speed) < speed/2) {
			return false
		}
	}
	image := l.lambdaHat
	clear(image)
	for i, b := range l.blocks {
		term := make([]float64, b.rows)
		b.Map.Apply(term, ray[i])
		vec.AddScaled(b.rowsOf(image), b.rowsOf(image), 1, term)
	}
	l.rows.Apply(image)
	return vec.Norm(image) < certainty*speed
}

// applyAdjoints sets each block's scratch to A'λ at next.
func (l *loop) applyAdjoints() {
	multiplier := l.view(0).Multiplier
	for _, b := range l.blocks {
		b.Map.Adjoint(b.scratch, b.rowsOf(multiplier))
	}
}

// longStep returns how far x moves under the penalty beta/stretch, divided by
// stretch. A smooth term has curvature, so it keeps its block from going far.
func (b *block) longStep(x, direction []float64, beta, stretch float64) []float64 {
	d := make([]float64, len(x))
	if b.Gradient != nil {
		return d
	}
	b.setBeta(beta / stretch)
	b.descend(d, x, direction)
	b.setBeta(beta)
	for k, v := range x {
		d[k] = (d[k] - v) / stretch
	}
	return d
}

// seekFeasiblePoint starts again from the origin, with the objective reduced to its domain.
func (l *loop) seekFeasiblePoint() {
	for _, b := range l.blocks {
		if f := b.Prox; f != nil {
			b.Prox = prox.Projection(func(x []float64) { f.Prox(x, vanishingStep) })
		}
		b.separable, b.Gradient, b.Lipschitz, b.LipschitzEach = nil, nil, 0, nil
	}
	l.rayFound, l.penalty.rule, l.yardstick.tol.Stationarity = true, Fixed, math.Inf(1)
	clear(l.cur.all)
	l.applyMaps()
	l.setBeta(l.beta)
}
