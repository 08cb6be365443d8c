package descent

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
	"github.com/ladmpsap/pathway/solver/linop"
)

const (
	// normMargin covers the error of the power method, which errs low.
	normMargin = 1.05
	// The leading direction is deflated to headroom times the next one, but by no more
	// than the factor maxDeflation, in squared norm. Its multiplier slows by as much.
	headroom     = 1.5
	maxDeflation = 30
)

// Eta follows from the norm of a. A factor that all genes share makes one singular value of a far
// the largest, and that would shorten every step. So it has P deflate that direction, unless several
// rounds have failed.
func (c *coupling) Eta(a linop.Map, deflateAfter int) float64 {
	top, found := squaredNorm(a, c.leading, 1.01)
	if found && c.longest >= deflateAfter && c.damping <= 4 {
		c.deflation = 1
		next, _ := squaredNorm(a, c.second, 1.1)
		c.deflation = 0
		if target := max(headroom*next, top/maxDeflation); headroom*target < top {
			c.deflation, top = 1-math.Sqrt(target/top), normMargin*target
		}
	}
	return min(c.damping, 2) * normMargin * top / weightShare
}

// squaredNorm estimates ‖a‖² by the power method, from v, until an iteration would raise the
// estimate by less than the factor converged. It leaves in v the leading left singular vector, unless a
// is zero, for which any η serves.
func squaredNorm(a linop.Map, v []float64, converged float64) (estimate float64, found bool) {
	rows, cols := a.Dims()
	back := make([]float64, cols)
	// A fixed, irregular nudge lets a new leading direction emerge.
	for i := range v {
		v[i] += 0.1 * (float64(i*i%101)/50 - 1.01) / math.Sqrt(float64(rows))
	}
	for range 50 {
		start := vec.Norm(v)
		a.Adjoint(back, v)
		a.Apply(v, back)
		length, norm := vec.Norm(back), vec.Norm(v)
		if length == 0 || norm == 0 {
			return 1, false
		}
		last := length * length / (start * start) // the estimate half a step before
		estimate = norm * norm / (length * length)
		floats.Scale(1/norm, v)
		if estimate < math.Sqrt(converged)*last {
			break
		}
	}
	return estimate, true
}
