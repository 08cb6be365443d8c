package solver

import "math"

const (
	// Cheap iterations are over-relaxed, since Anderson's method would cost several
	// of them. It pays on problems that are slow to converge, so it takes over after
	// this many.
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
