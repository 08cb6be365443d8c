package descent

import (
	"context"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/classify/internal/design"
	"github.com/ladmpsap/pathway/internal/vec"
)

const (
	// These bound the memory of Newton's method: Z, and its Gram matrix and factor.
	maxDirections   = 700
	maxFinishValues = 8 << 20
	// LADMPSAP soon reaches a gap of slowHandoverTol, so Newton's method waits slowHandover times as long.
	slowHandoverTol = 3e-3
	slowHandover    = 4
	// idleSteps in a row that do not halve the gap send a fit back to LADMPSAP.
	idleSteps   = 30
	maxHalvings = 30
	// forcing is the factor by which a step aims to cut the squared gradient.
	forcing = 3e-3
	// A step aims for no looser a gap than this. Its gap is about its true excess, where
	// LADMPSAP's is far above it.
	loosestAim = 1e-4
	// leastDamping is where damping starts, as a share of a sample's gradient.
	leastDamping = 1e-7
)

// newtonState is what Newton's method keeps during one fit.
type newtonState struct {
	active   bool
	waited   int // LADMPSAP's iterations since the fit began, or Newton's method last failed
	failures int
	// damping is added to each score's curvature, after steps that went too far.
	damping float64
}

// finishValues is the memory of a step with m directions and n scores.
func finishValues(m, n float64) float64 { return m * (n + 5*m) }

// newtonPossible reports whether there is an expansion, and the memory for a step.
func (w *workingProblem) newtonPossible() bool {
	if w.expandable == nil {
		return false
	}
	m := w.expandable.Directions(w.gradient)
	return m <= maxDirections && finishValues(float64(m), float64(len(w.scores))) <= maxFinishValues
}

// handover returns how many more iterations LADMPSAP takes before Newton's method does. It
// grows with the cost of a step, so that neither can waste much more than the other needs.
func (w *workingProblem) handover(tol float64) int {
	if !w.newtonPossible() {
		return math.MaxInt
	}
	m, n, genes := float64(w.expandable.Directions(w.gradient)), float64(len(w.scores)), float64(len(w.gradient))
	// The Gram matrix and its factor, in iterations of two products with X.
	step := m * m * (n/2 + m/3) / (2 * genes * n / float64(w.loss.form.Outputs))
	wait := float64(w.expandable.NewtonDelay()) * (1 + step/2)
	if tol >= slowHandoverTol {
		wait *= slowHandover
	}
	return int(min(math.Ldexp(wait, 2*w.newton.failures), math.MaxInt32)) - w.newton.waited
}

// finish takes Newton steps until the working problem's gap is within tol, or they stall.
func (w *workingProblem) finish(ctx context.Context, tol float64, limit int) {
	x, now, shrinking := w.stepColumns(), w.certify(w.dual), false
	if now.Within(tol) {
		w.iterations++ // so that a fit ends, even if the whole problem's gap will not close
		return
	}
	for idle, mark := 0, now.Gap; !now.Within(tol) || shrinking; idle++ {
		if now.Gap < mark/2 {
			idle, mark = 0, now.Gap
		}
		if idle == idleSteps || w.iterations >= limit || ctx.Err() != nil || !w.profiled || !w.newtonPossible() {
			break
		}
		var moved bool
		moved, shrinking = w.newtonStep(x, tol, limit)
		now = w.certify(w.dual)
		if !moved {
			break
		}
	}
	if !now.Within(tol) {
		w.newton, w.approximate = newtonState{failures: w.newton.failures + 1}, nil
	}
}

// newtonStep halves its step until the objective is no worse, but for what the quantised copy's rounding
// may hide. It also reports whether some weights are still on their way to zero.
func (w *workingProblem) newtonStep(x design.Columns, tol float64, limit int) (moved, shrinking bool) {
	f, objective := &w.newton, w.certify(w.dual).Objective
	e := w.expandable.Expand(w.gradient)
	q := newQuadratic(x, w.loss, f.damping, e, w.gradient)
	defer q.arena.release()
	w.newtonSteps++
	// Without rounding, as many iterations as scores would do.
	w.iterations += 1 + q.solve(forcing, min(tol/2, loosestAim)*objective, min(limit-w.iterations-1, 10+4*len(w.scores)))

	least := max(f.damping, leastDamping*w.loss.at.Mass/float64(len(w.scores)))
	free, a := slices.Clone(w.free), q.radial.A
	move := func(t float64) {
		e.Move(t, q.z, a)
		vec.AddScaled(w.free, free, t, a[len(e.Directions):])
		w.evaluate()
	}
	for k := range maxHalvings {
		t := math.Ldexp(1, -k)
		move(t)
		if w.profiled && w.certify(w.dual).Objective <= objective*(1+max(roundingShare, tol/100)) {
			f.damping /= 10
			if t < 1 {
				f.damping = least / t
			}
			return true, e.Shrinking(a)
		}
	}
	clear(q.z) // which may not be finite
	clear(a)
	move(0)
	return false, false
}
