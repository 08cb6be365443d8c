package solver

import (
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/vec"
)

// searchRange bounds the search for the first penalty, on both sides of 1.
const searchRange = 0x1p256

// calibrate finds the problem's own units: a length in the constraint's space,
// and the penalty at which objective and constraint have a like say in a step.
// Both scale with the data, so that nothing that follows depends on its units.
//
// It tries first steps from the origin. Under a huge penalty the step serves
// the constraint alone. As the penalty falls, the objective pulls the step away
// from there. The penalty sought is the one at which that pull is half of what
// it can ever be, or half of the constraint's step if that is less.
func (l *loop) calibrate() (length, beta float64) {
	l.trial(searchRange)
	constrained := make([][]float64, len(l.blocks))
	for i, x := range l.next.x {
		constrained[i] = slices.Clone(x)
	}
	pull := func(beta float64) float64 {
		l.trial(beta)
		return l.distance(l.next.x, constrained)
	}
	length = vec.Norm(l.b)
	// Sets that exclude the origin give a length too; the last trace of the
	// objective, which still shrinks with the penalty, does not.
	if step := l.distance(constrained, l.cur.x); step > length && step > pull(searchRange/4) {
		length = step
	}
	most := pull(1 / searchRange)
	if length == 0 && most < 2*pull(4/searchRange) { // a linear cost pulls without limit
		length = most
	}
	if length == 0 || !(most > 1e-12*length) {
		return length, 1 // nothing to weigh
	}
	low, high := 1/searchRange, searchRange
	for high > 2*low {
		if mid := math.Sqrt(low * high); pull(mid) > min(most, length)/2 {
			low = mid
		} else {
			high = mid
		}
	}
	return length, high
}

// trial takes one step from cur to next under the given penalty.
func (l *loop) trial(beta float64) {
	l.setBeta(beta)
	l.applyMaps()
	l.iterate()
}

// distance returns √(Σ η_i ‖x_i - y_i‖²), which is in the units of the constraint.
func (l *loop) distance(x, y [][]float64) float64 {
	sum := 0.0
	for i, b := range l.blocks {
		vec.AddScaled(b.scratch, x[i], -1, y[i])
		d := b.rootEta() * vec.Norm(b.scratch)
		sum += d * d
	}
	return math.Sqrt(sum)
}
