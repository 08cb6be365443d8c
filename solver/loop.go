package solver

import (
	"fmt"
	"math"

	"github.com/ladmpsap/pathway/internal/vec"
)

// loop holds the buffers of one solve. Nothing is allocated after newLoop.
type loop struct {
	blocks []*block
	b      []float64

	beta      float64
	cur, next *state
	lambdaHat []float64
	// gradientsKnown says that the blocks hold the gradients at cur.
	gradientsKnown bool
	// measured says that the blocks hold the gradients at next.
	measured bool

	penalty   penalty
	yardstick yardstick
	anderson  *anderson // nil without acceleration
	workers   *workers
}

func newLoop(p Problem, s Settings) (*loop, error) {
	rows, err := p.rows()
	if err != nil {
		return nil, err
	}
	l := &loop{
		b:         p.B,
		cur:       newState(p.Blocks, rows),
		next:      newState(p.Blocks, rows),
		lambdaHat: vec.Make(rows),
		penalty:   newPenalty(s),
		yardstick: newYardstick(p, s.Rule),
	}
	if err := l.cur.set(s.Start); err != nil {
		return nil, err
	}
	for i, spec := range p.Blocks {
		b, err := newBlock(spec, len(p.Blocks))
		if err != nil {
			return nil, fmt.Errorf("solver: block %d: %w", i, err)
		}
		b.Map.Apply(b.image, l.cur.x[i])
		l.blocks = append(l.blocks, b)
	}
	l.sumImages(l.cur.violation)
	if s.Memory > 0 {
		l.anderson = newAnderson(s.Memory, len(l.cur.free), len(l.cur.all))
	}
	l.setBeta(s.Beta)
	l.workers = startWorkers(len(l.blocks), s.Threads, l.updateBlock)
	return l, nil
}

func (l *loop) close() {
	l.workers.stop()
	if l.anderson != nil {
		l.anderson.release()
	}
}

// iterate takes one step from cur to next, and reports whether next is finite.
func (l *loop) iterate() bool {
	vec.AddScaled(l.lambdaHat, l.cur.multiplier, l.beta, l.cur.violation) // (19)
	l.workers.run()                                                       // (37)
	l.sumImages(l.next.violation)
	vec.AddScaled(l.next.multiplier, l.cur.multiplier, l.beta, l.next.violation) // (17)
	l.measured = false
	return finite(vec.Dot(l.next.free, l.next.free))
}

func (l *loop) updateBlock(i int) {
	b := l.blocks[i]
	if b.Gradient != nil && !l.gradientsKnown {
		b.Gradient(b.gradient, l.cur.x[i])
	}
	b.update(l.next.x[i], l.cur.x[i], l.lambdaHat)
}

// sumImages sets dst to Σ A_i x_i - b. It adds in the order of the blocks, so
// the sum is the same at any number of threads.
func (l *loop) sumImages(dst []float64) {
	clear(dst)
	for _, b := range l.blocks {
		rows := b.rowsOf(dst)
		vec.AddScaled(rows, rows, 1, b.image)
	}
	if l.b != nil {
		vec.AddScaled(dst, dst, -1, l.b)
	}
}

// advance chooses the point and the penalty that the next iteration starts from.
func (l *loop) advance(beta float64) {
	if beta != l.beta {
		l.setBeta(beta)
	} else if l.anderson != nil {
		l.anderson.extrapolate(l.cur.all, l.next.all)
		l.gradientsKnown = false
		return
	}
	l.cur, l.next = l.next, l.cur
	l.gradientsKnown = l.measured
	for _, b := range l.blocks {
		b.gradient, b.nextGradient = b.nextGradient, b.gradient
	}
}

func (l *loop) setBeta(beta float64) {
	l.beta = beta
	for _, b := range l.blocks {
		b.setBeta(beta)
	}
	if l.anderson == nil {
		return
	}
	// A new penalty makes a new fixed-point map, with a new norm:
	// Σ τ_i ‖x_i‖² + ‖λ‖²/β.
	weights := l.anderson.restart()
	for i, b := range l.blocks {
		n := len(l.cur.x[i])
		b.rootTau(weights[:n])
		weights = weights[n:]
	}
	root := 1 / math.Sqrt(beta)
	for k := range weights {
		weights[k] = root
	}
}
