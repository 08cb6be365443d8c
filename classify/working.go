package classify

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/ladmpsap/pathway/internal/vec"
	"github.com/ladmpsap/pathway/solver"
)

const (
	andersonMemory = 14
	// A round is one call of the solver. Ending it renews the steps and the
	// working set, but loses the acceleration's memory, so each may last longer
	// than the one before.
	firstRound = 120
	// roundingShare of the objective is added to each gap, to cover its own rounding.
	roundingShare = 1e-13
)

// certificate is an objective and a bound on its excess over the optimum.
type certificate struct {
	objective, gap float64
}

func (c certificate) within(tol float64) bool { return c.gap <= tol*(c.objective-c.gap) }

// workingProblem is the problem on the penalty's working set.
type workingProblem struct {
	design  *design
	loss    *loss
	penalty penalty
	x       columns

	// At the penalty's current weights:
	scores   []float64 // X w + U b
	free     []float64 // b
	gradient []float64 // X'θ
	value    float64   // of the penalty
	pairing  float64   // w'X'θ
	dual     dualPoint

	iterations int // in this fit
	round      int // iterations that the next round may take
	tuning     tuning
}

func newWorkingProblem(t *Trainer, pen penalty) workingProblem {
	n := len(t.design.samples)
	return workingProblem{
		design: t.design, loss: t.loss, penalty: pen,
		scores: vec.Make(n), free: make([]float64, len(t.loss.free.columns)),
		tuning: tuning{leading: vec.Make(n)},
	}
}

// begin starts on a new μ.
func (w *workingProblem) begin() {
	w.round, w.tuning.caution, w.tuning.firmness = firstRound, 1, 1
	w.load()
}

// load follows a change of the working set.
func (w *workingProblem) load() {
	genes := w.penalty.genes()
	w.x, w.gradient = w.design.columns(genes), make([]float64, len(genes))
	w.evaluate()
}

// evaluate derives everything from the penalty's weights alone, so that a
// certificate never rests on the solver's other variables.
func (w *workingProblem) evaluate() {
	var weights []float64
	weights, w.value = w.penalty.weights()
	w.x.apply(w.scores, weights)
	w.loss.settle(w.scores, w.free)
	w.x.adjoint(w.gradient, w.loss.theta)
	w.pairing = vec.Dot(weights, w.gradient)
	w.dual = w.penalty.dual(w.gradient)
}

// slack is the penalty's share of the duality gap at the dual point s θ:
//
//	μΩ(w) + (μΩ)*(-s X'θ) + s w'X'θ.
func (w *workingProblem) slack(d dualPoint) float64 {
	return w.value + d.conjugate + d.scale*w.pairing
}

func (w *workingProblem) certify(d dualPoint) certificate {
	objective := w.loss.value(w.scores) + w.value
	gap := max(0, w.slack(d)+w.loss.divergence(w.scores, d.scale)) + roundingShare*objective
	// Zero is a dual value too.
	return certificate{objective, min(gap, objective)}
}

// descend runs one round of LADMPSAP, until the working problem's gap is within tol.
func (w *workingProblem) descend(ctx context.Context, tol float64, limit int) error {
	if len(w.gradient) == 0 || w.iterations >= limit {
		w.iterations++ // so that even a tolerance below rounding comes to an end
		return ctx.Err()
	}
	before := w.certify(w.dual)
	c := newCoupling(w.loss, w.x, len(w.gradient), w.tuning)
	prog := w.penalty.pose(c)
	scores, multiplier := c.scoreBlock(w.loss)
	result, err := solver.Solve(ctx, solver.Problem{Blocks: append(prog.blocks, scores)}, &solver.Settings{
		Rule: solver.Fixed, Beta: beta, Memory: andersonMemory,
		MaxIterations: min(w.round, limit-w.iterations),
		Start:         solver.Point{X: append(prog.x, w.scores), Multiplier: append(multiplier, prog.multiplier...)},
		Stop:          w.stopRule(c, tol, before.objective),
	})
	switch {
	case errors.Is(err, solver.ErrIterationLimit):
		w.penalty.adopt(result.Point)
		w.evaluate()
		w.round += w.round / 2
		w.tuning.firmness = min(4*w.tuning.firmness, 1000)
	case err != nil && ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		return fmt.Errorf("classify: %w", err)
	}
	w.iterations += result.Iterations
	if after := w.certify(w.dual); after.objective > before.objective && after.gap > before.gap {
		w.tuning.caution = min(1.5*w.tuning.caution, 100)
	}
	return nil
}

// stopRule ends a round when the gap is small or the steps are out of date. A look
// at the gap costs as much as an iteration, so it looks less often while the gap
// is far off.
func (w *workingProblem) stopRule(c *coupling, tol, objective float64) func(*solver.Iterate) bool {
	due := 3
	return func(it *solver.Iterate) bool {
		if it.Iterations < due {
			return false
		}
		w.penalty.adopt(it.Point)
		w.evaluate()
		excess := w.slack(w.dual) / (tol * objective)
		if excess <= 1 && w.certify(w.dual).within(tol) {
			return true
		}
		due += 2 + int(float64(3+it.Iterations/20)*math.Log10(max(1, min(excess, 1e4))))
		return c.stale(w.loss.curvature)
	}
}
