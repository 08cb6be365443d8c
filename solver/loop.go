package solver

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ladmpsap/pathway/internal/vec"
	"github.com/ladmpsap/pathway/solver/internal/scaling"
	"github.com/ladmpsap/pathway/solver/linop"
)

// piece is the length of the stretches in which several passes go over a long
// vector, so that it comes from memory once.
const piece = 256

// loop holds the buffers of one solve.
type loop struct {
	blocks []*block
	b      []float64 // nil, or short of the rows that sets add, where it is zero

	alternate bool

	// The loop solves S (Σ A_i x_i - b) = 0, and its states hold the multiplier and
	// the violation of that. Residuals are judged under the diagonal part alone.
	rows, equilibration scaling.Rows
	// The caller's versions of the two, for next. They are nil if S = I.
	ownMultiplier, ownViolation []float64

	beta      float64
	cur, next *state
	lambdaHat []float64 // and working storage between iterations
	// gradientsKnown says that the blocks hold the gradients at cur.
	gradientsKnown bool
	// measured says that the blocks hold the gradients at next.
	measured bool
	// imagesKnown says that the blocks hold the images of cur.
	imagesKnown bool

	// rayFound says that the problem is unbounded if the loop finds a feasible point.
	rayFound bool

	penalty                penalty
	yardstick              yardstick
	primalScale, dualScale float64 // of the last residuals
	atFloor                bool    // one of them is only the floor of its range
	workers                *workers
	acceleration
}

func newLoop(p Problem, s Settings) (*loop, error) {
	rows, err := p.rows()
	if err != nil {
		return nil, err
	}
	l := &loop{b: p.B, alternate: s.Alternate, penalty: newPenalty(s)}
	blocks, start, rows := withCopies(slices.Clone(p.Blocks), s.Start, rows)
	if s.Alternate && len(blocks) != 2 {
		return nil, errors.New("solver: Alternate needs exactly two blocks and no Set")
	}
	var squares []linop.Map
	scalable, nonzeros := scalable(p.Blocks, s), 0
	if scalable || s.Stop == nil && s.Rule != Increasing {
		squares = squaresOf(blocks)
	}
	if scalable && squares != nil {
		nonzeros, err = l.scale(blocks, squares, rows)
	} else {
		err = setEta(blocks, p.Blocks, s.Alternate)
	}
	if err != nil {
		return nil, err
	}
	l.cur, l.next, l.lambdaHat = newState(blocks, rows), newState(blocks, rows), vec.Make(rows)
	if !l.rows.IsIdentity() {
		l.ownMultiplier, l.ownViolation = vec.Make(rows), vec.Make(rows)
	}
	for _, spec := range blocks {
		l.blocks = append(l.blocks, newBlock(spec))
	}
	for i, a := range squares {
		l.blocks[i].squares = a
	}
	l.yardstick, l.acceleration = l.newYardstick(s), l.planAcceleration(s, nonzeros)
	l.workers = startWorkers(len(l.blocks), s.Threads, l.updateBlock)
	if err := l.start(start, s); err != nil {
		l.close()
		return nil, err
	}
	return l, nil
}

// start sets the first point and the first penalty.
func (l *loop) start(p Point, s Settings) error {
	// A caller with its own penalty and its own rule needs no units.
	if s.Beta == 0 || s.Stop == nil {
		u := l.calibrate()
		l.yardstick.setUnit(u, s.Rule)
		s.Beta = cmp.Or(s.Beta, min(u.beta, s.BetaMax))
	}
	if err := l.cur.set(p); err != nil {
		return err
	}
	l.rows.SolveAdjoint(l.cur.multiplier)
	l.applyMaps()
	l.setBeta(s.Beta)
	return nil
}

// applyMaps makes the images and the violation those of cur.
func (l *loop) applyMaps() {
	for i, b := range l.blocks {
		b.apply(l.cur.x[i])
	}
	l.sumImages(l.cur.violation)
	l.imagesKnown = true
}

// violation returns that of next, in the caller's units.
func (l *loop) violation() []float64 {
	if l.ownViolation != nil {
		return l.ownViolation
	}
	return l.next.violation
}

// view returns next in the caller's units.
func (l *loop) view(iterations int) Iterate {
	multiplier := l.next.multiplier
	if l.ownMultiplier != nil {
		multiplier = l.ownMultiplier
		copy(multiplier, l.next.multiplier)
		l.rows.Adjoint(multiplier)
	}
	return Iterate{Point: Point{X: l.next.x, Multiplier: multiplier}, Violation: l.violation(), Beta: l.beta, Iterations: iterations}
}

func (l *loop) close() {
	l.workers.stop()
	if l.anderson != nil {
		l.anderson.release()
	}
}

// iterate takes one step from cur to next.
func (l *loop) iterate() {
	l.predict(l.cur.violation) // (19)
	if l.alternate {
		l.updateInTurn()
	} else {
		l.workers.run() // (37)
	}
	l.sumImages(l.next.violation)
	vec.AddScaled(l.next.multiplier, l.cur.multiplier, l.beta, l.next.violation) // (17)
	l.measured, l.imagesKnown = false, false
}

// predict sets λ̂ to λ + β violation, in the caller's units.
func (l *loop) predict(violation []float64) {
	vec.AddScaled(l.lambdaHat, l.cur.multiplier, l.beta, violation)
	l.rows.Adjoint(l.lambdaHat)
}

// updateInTurn is (8) and (9), the step of LADMAP.
func (l *loop) updateInTurn() {
	l.updateBlock(0)
	if !l.imagesKnown {
		l.blocks[1].apply(l.cur.x[1])
	}
	l.sumImages(l.lambdaHat)
	l.predict(l.lambdaHat) // (13)
	l.updateBlock(1)
}

func (l *loop) updateBlock(i int) {
	b := l.blocks[i]
	if b.Gradient != nil && !l.gradientsKnown {
		b.Gradient(b.gradient, l.cur.x[i])
	}
	b.update(l.next.x[i], l.cur.x[i], l.lambdaHat)
}

// sumImages sets dst to S (Σ A_i x_i - b).
func (l *loop) sumImages(dst []float64) {
	for at := 0; at < len(dst); at += piece {
		l.sumPiece(dst[at:min(at+piece, len(dst))], at)
	}
	copy(l.ownViolation, dst)
	l.rows.Apply(dst)
}

// sumPiece sets dst to the rows of Σ A_i x_i - b from first on. It adds in the
// order of the blocks, so the sum is the same at any number of threads.
func (l *loop) sumPiece(dst []float64, first int) {
	add := func(factor float64, term []float64, offset int) {
		if from, to := max(first, offset), min(first+len(dst), offset+len(term)); from < to {
			sum := dst[from-first : to-first]
			vec.AddScaled(sum, sum, factor, term[from-offset:to-offset])
		}
	}
	clear(dst)
	for _, b := range l.blocks {
		add(b.factor, b.image, b.Offset)
	}
	add(-1, l.b, 0)
}

// advance chooses the point and the penalty that the next iteration starts from.
func (l *loop) advance(beta float64) {
	if beta != l.beta {
		l.setBeta(beta)
	} else if l.extrapolate() {
		l.gradientsKnown = false
		return
	}
	l.cur, l.next = l.next, l.cur
	l.gradientsKnown, l.imagesKnown = l.measured, true
	for _, b := range l.blocks {
		b.gradient, b.nextGradient = b.nextGradient, b.gradient
	}
}

func (l *loop) setBeta(beta float64) {
	l.beta = beta
	for _, b := range l.blocks {
		b.setBeta(beta)
	}
	if l.anderson != nil {
		l.restartAnderson()
	}
}
