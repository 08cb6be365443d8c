package solver

import (
	"cmp"
	"errors"
	"math"

	"github.com/ladmpsap/pathway/internal/vec"
)

// loop holds the buffers of one solve. Nothing is allocated after newLoop.
type loop struct {
	blocks []*block
	b      []float64 // nil, or short of the rows that sets add, where it is zero

	alternate bool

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
	sharing := len(p.Blocks) // how many blocks move at once
	if s.Alternate {
		sharing = 1
	}
	if p.Blocks, err = withEta(p.Blocks, sharing); err != nil {
		return nil, err
	}
	p.Blocks, s.Start, rows = withCopies(p.Blocks, s.Start, rows)
	if s.Alternate && len(p.Blocks) != 2 {
		return nil, errors.New("solver: Alternate needs exactly two blocks and no Set")
	}
	l := &loop{
		b:         p.B,
		alternate: s.Alternate,
		cur:       newState(p.Blocks, rows),
		next:      newState(p.Blocks, rows),
		lambdaHat: vec.Make(rows),
		penalty:   newPenalty(s),
		yardstick: newYardstick(p, s.Rule),
	}
	for _, spec := range p.Blocks {
		l.blocks = append(l.blocks, newBlock(spec))
	}
	l.workers = startWorkers(len(l.blocks), s.Threads, l.updateBlock)
	if err := l.start(s); err != nil {
		l.close()
		return nil, err
	}
	return l, nil
}

// start sets the first point and the first penalty.
func (l *loop) start(s Settings) error {
	// A caller with its own penalty and its own rule needs no units.
	if s.Beta == 0 || s.Stop == nil {
		length, beta := l.calibrate()
		l.yardstick.primal = newRange(length, s.FeasibilityTol)
		l.yardstick.dual = newRange(beta*length, s.StationarityTol)
		s.Beta = cmp.Or(s.Beta, min(beta, s.BetaMax))
	}
	if err := l.cur.set(s.Start); err != nil {
		return err
	}
	l.applyMaps()
	if s.Memory == 0 && s.Rule == Balanced && !s.Average {
		s.Memory = defaultMemory(len(l.cur.all))
	}
	if s.Memory > 0 {
		l.anderson = newAnderson(s.Memory, len(l.cur.free), len(l.cur.all))
	}
	l.setBeta(s.Beta)
	return nil
}

// applyMaps makes the images and the violation those of cur.
func (l *loop) applyMaps() {
	for i, b := range l.blocks {
		b.Map.Apply(b.image, l.cur.x[i])
	}
	l.sumImages(l.cur.violation)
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
	if l.alternate {
		l.updateInTurn()
	} else {
		l.workers.run() // (37)
	}
	l.sumImages(l.next.violation)
	vec.AddScaled(l.next.multiplier, l.cur.multiplier, l.beta, l.next.violation) // (17)
	l.measured = false
	return finite(vec.Dot(l.next.free, l.next.free))
}

// updateInTurn is (8) and (9), the step of LADMAP.
func (l *loop) updateInTurn() {
	l.updateBlock(0)
	if second := l.blocks[1]; l.anderson != nil {
		second.Map.Apply(second.image, l.cur.x[1]) // extrapolation has moved it
	}
	l.sumImages(l.lambdaHat)
	vec.AddScaled(l.lambdaHat, l.cur.multiplier, l.beta, l.lambdaHat) // (13)
	l.updateBlock(1)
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
	dst = dst[:len(l.b)]
	vec.AddScaled(dst, dst, -1, l.b)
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
