package solver

import (
	"math"

	"github.com/ladmpsap/pathway/internal/vec"
)

const (
	// overRelaxation lengthens each step. Any factor below 2 converges, since an
	// iteration without smooth terms is one of the proximal point method.
	overRelaxation = 1.8
	// Anderson's method takes over from it after this many iterations. It costs
	// several cheap iterations, and pays on the problems that are slow to converge.
	patience = 2000
	// smallState is the size up to which a long history stays in the cache.
	smallState = 1 << 12
)

// acceleration is the plan for moving from one iterate to the next.
type acceleration struct {
	relaxations int // still to come
	depth       int // of Anderson's method, which follows them
	forwardOnly bool
	anderson    *anderson
}

// planAcceleration takes the number of nonzeros in the maps, or 0 if the problem was not scaled.
func (l *loop) planAcceleration(s Settings, nonzeros int) acceleration {
	// A caller with its own steps and its own rule is spared the cost of leapsBack.
	a := acceleration{depth: s.Memory, forwardOnly: s.Stop == nil || nonzeros > 0}
	if s.Memory != 0 || s.Rule != Balanced || s.Average {
		return a
	}
	size := len(l.cur.all)
	a.depth = defaultMemory(size)
	cheap := nonzeros <= 10*size && !l.alternate
	for _, b := range l.blocks {
		cheap = cheap && b.Gradient == nil && b.part() != nil
	}
	switch {
	case nonzeros == 0:
	case size <= smallState:
		a.depth *= 2
	case cheap:
		a.relaxations = patience
	}
	return a
}

// extrapolate moves cur to a point beyond next, and reports false if the plan has none.
func (l *loop) extrapolate() bool {
	switch {
	case l.relaxations > 0:
		l.relaxations--
		overRelax(l.cur.all, l.next.all)
		return true
	case l.depth <= 0:
		return false
	case l.anderson == nil:
		l.anderson = newAnderson(l.depth, len(l.cur.free), len(l.cur.all))
		l.anderson.forwardOnly = l.forwardOnly
		l.restartAnderson()
	}
	l.anderson.extrapolate(l.cur.all, l.next.all)
	return true
}

// overRelax sets s to s + ρ (f - s). It goes in pieces that stay in the cache between the two passes.
func overRelax(s, f []float64) {
	const piece = 512
	var step [piece]float64
	for at := 0; at < len(s); at += piece {
		n := min(piece, len(s)-at)
		vec.AddScaled(step[:n], f[at:at+n], -1, s[at:at+n])
		vec.AddScaled(s[at:at+n], s[at:at+n], overRelaxation, step[:n])
	}
}

// restartAnderson follows a new penalty, which makes a new fixed-point map with
// a new norm: Σ τ_i ‖x_i‖² + ‖λ‖²/β.
func (l *loop) restartAnderson() {
	weights := l.anderson.restart()
	for i, b := range l.blocks {
		n := len(l.cur.x[i])
		b.rootTau(weights[:n])
		weights = weights[n:]
	}
	root := 1 / math.Sqrt(l.beta)
	for k := range weights {
		weights[k] = root
	}
}
