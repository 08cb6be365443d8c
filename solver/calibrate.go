package solver

import (
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/vec"
)

const (
	// hugePenalty makes a step serve the constraint alone.
	hugePenalty = 0x1p256
	// The search lengthens the step by these factors, where the objective has
	// an effect on it and where it has none yet.
	stride, leap = 16, 0x1p20
	// A linear cost that meets nothing within this many steps of 1 is endless:
	// a bound so far off stands for infinity.
	farOff = 1e14
)

// A unit is the problem's own size: a length in the constraint's space, and the
// penalty at which objective and constraint have a like say in a step. Both
// scale with the data, so that nothing that follows depends on its units.
type unit struct {
	length, beta float64
	costless     bool // the objective has no effect on a step
	endless      bool // or pulls it without limit, so the length is only that of a step of 1
}

// calibrate finds the units from first steps at the origin. Under a huge penalty
// the step serves the constraint alone. As the penalty falls, the objective
// pulls the step away from there. The penalty sought is the one at which that
// pull is half of what it can ever be, or half of the length if that is less.
//
// Many operators lose their accuracy at a very long step, so the search starts
// from a step of 1, and lengthens it only as far as it must.
func (l *loop) calibrate() unit {
	l.applyMaps()
	l.trial(hugePenalty)
	constrained := make([][]float64, len(l.blocks))
	for i, x := range l.next.x {
		constrained[i] = slices.Clone(x)
	}
	pull := func(beta float64) float64 {
		l.trial(beta)
		return l.distance(l.next.x, constrained)
	}
	length := vec.Norm(l.cur.violation)
	// Sets that exclude the origin give a length too; the last trace of the
	// objective, which still shrinks with the penalty, does not.
	if step := l.distance(constrained, l.cur.x); step > length && step > pull(hugePenalty/4) {
		length = step
	}
	moderate := 0.0
	for _, b := range l.blocks {
		moderate = max(moderate, 1/b.largestEta())
	}
	low, most := moderate, pull(moderate)
	for first := most; length == 0 || most < length; {
		if !(most > 1e-12*length) {
			if low < moderate/hugePenalty {
				return unit{length: length, beta: moderate, costless: true}
			}
			low /= leap
			most = pull(low)
			first = most
			continue
		}
		further := pull(low / stride)
		if !(further > 1.5*most) {
			break
		}
		if length == 0 && further > farOff*first {
			return unit{length: pull(moderate), beta: moderate, endless: true}
		}
		low, most = low/stride, further
	}
	if length == 0 {
		length = most
	}
	target := min(most, length) / 2
	high := low * stride
	for factor := float64(stride); high < hugePenalty && pull(high) > target; factor *= factor {
		low, high = high, min(high*factor, hugePenalty)
	}
	for high > 2*low {
		if mid := math.Sqrt(low * high); pull(mid) > target {
			low = mid
		} else {
			high = mid
		}
	}
	return unit{length: length, beta: high}
}

// trial takes one step from cur to next under the given penalty.
func (l *loop) trial(beta float64) {
	l.setBeta(beta)
	l.iterate()
}

// distance returns √(Σ η_i ‖x_i - y_i‖²), which is in the units of the constraint.
func (l *loop) distance(x, y [][]float64) float64 {
	sum := 0.0
	for i, b := range l.blocks {
		vec.AddScaled(b.scratch, x[i], -1, y[i])
		sum += b.primalSquare(b.scratch)
	}
	return math.Sqrt(sum)
}
