package solver

import "github.com/ladmpsap/pathway/internal/vec"

const (
	infeasibleEvery = 100 // iterations between tests
	// stall is the relative change below which the violation stands still. It
	// is also the reciprocal of the condition number from which a feasible
	// problem could be taken for an infeasible one.
	stall = 1e-9
	// vanishingStep turns a proximal operator into the projection on its domain.
	vanishingStep = 1e-100
)

// infeasible reports whether next, whose violation v is not negligible,
// minimises ‖v‖ over the domains of the blocks. That is so if a projected
// gradient step on ‖v‖²/2 moves no block. A violation that merely stands still
// proves nothing: x can rest at zero for long while the multiplier builds up.
func (l *loop) infeasible(iterations int) bool {
	if iterations%infeasibleEvery != 0 {
		return false
	}
	v := l.next.violation
	negligible := stall * vec.Norm(v)
	vec.AddScaled(l.lambdaHat, v, -1, l.cur.violation)
	if vec.Norm(l.lambdaHat) > negligible {
		return false
	}
	for i, b := range l.blocks {
		x, moved, root := l.next.x[i], b.scratch, b.rootEta()
		b.Map.Adjoint(moved, b.rowsOf(v))
		vec.AddScaled(moved, x, -1/(root*root), moved)
		if b.Prox != nil {
			b.Prox.Prox(moved, vanishingStep)
		}
		vec.AddScaled(moved, moved, -1, x)
		if root*vec.Norm(moved) > negligible {
			return false
		}
	}
	return true
}
