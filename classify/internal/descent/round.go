package descent

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/classify/internal/penalty"
	"github.com/ladmpsap/pathway/solver"
)

const (
	andersonMemory = 14
	// A round is one call of the solver. Ending it renews the steps and the
	// working set, but loses the acceleration's memory, so each may last longer
	// than the one before.
	firstRound = 120
	// For about this many iterations the scores overshoot, and their curvature says nothing
	// of the solution's.
	overshoot = 12
)

// descend works towards a gap of tol on the working problem: by a round of LADMPSAP, and once
// that has had its turn, by Newton's method.
func (w *workingProblem) descend(ctx context.Context, tol float64, limit int) error {
	if len(w.gradient) == 0 || w.iterations >= limit {
		w.iterations++ // so that even a tolerance below rounding comes to an end
		return ctx.Err()
	}
	if !w.newton.active || !w.newtonPossible() {
		if err := w.iterate(ctx, tol, limit); err != nil {
			return err
		}
	}
	if w.newton.active && w.iterations < limit {
		w.finish(ctx, tol, limit)
	}
	return ctx.Err()
}

// iterate runs one round of LADMPSAP.
//
// The steps rest on local curvature and an estimated norm, so a round can fail. One
// that makes no progress raises the damping, which leads to steps for which the method
// is proven to converge.
func (w *workingProblem) iterate(ctx context.Context, tol float64, limit int) error {
	handover := w.handover(tol)
	before := w.certify(w.dual)
	w.best = w.best.least(before)
	// LADMPSAP cannot correct for approximate columns, so it tries them only in a loose fit's first rounds.
	x := w.x
	if tol >= looseTol && w.iterations < firstRound {
		x = w.stepColumns()
	}
	c := newCoupling(w.loss, x, len(w.gradient), w.steps)
	problem, start := w.pose(c)
	result, err := solver.Solve(ctx, problem, &solver.Settings{
		Rule: solver.Fixed, Beta: penalty.Beta, Memory: max(1, min(andersonMemory, handover)), Start: start,
		MaxIterations: min(w.round, limit-w.iterations), Stop: w.stopRule(c, tol, before.Objective, handover),
	})
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, solver.ErrIterationLimit):
		w.moveTo(result.Point)
		w.round += w.round / 2
		w.steps.constraintScale = min(4*w.steps.constraintScale, 1000)
	case errors.Is(err, solver.ErrDiverged):
		w.moveTo(start)
	case err != nil:
		return fmt.Errorf("classify: %w", err)
	}
	w.iterations += result.Iterations
	w.ladmpsapIterations += result.Iterations
	w.newton.waited += result.Iterations
	w.newton.active = result.Iterations >= handover
	w.steps.longest = max(w.steps.longest, result.Iterations)

	after := w.certify(w.dual)
	if !(after.Objective < w.best.Objective || after.Gap < w.best.Gap) && !after.Within(tol) && !w.newton.active {
		w.steps.damping = min(2*w.steps.damping, 1e12)
	}
	if !(after.Objective <= before.Objective+before.Gap/10) && !after.Within(tol) {
		w.moveTo(start)
	}
	w.best = w.best.least(after)
	return nil
}

// pose returns the program with a copy of its start, to go back to.
func (w *workingProblem) pose(c *coupling) (solver.Problem, solver.Point) {
	prog := w.penalty.Pose(c)
	scores, multiplier := c.scoreBlock(w.loss)
	start := solver.Point{Multiplier: append(multiplier, prog.Multiplier...)}
	for _, x := range append(prog.X, w.scores) {
		start.X = append(start.X, slices.Clone(x))
	}
	return solver.Problem{Blocks: append(prog.Blocks, scores)}, start
}

func (w *workingProblem) moveTo(p solver.Point) {
	w.penalty.Adopt(p)
	w.evaluate()
}

// stopRule ends a round at the handover, or when the gap is small, the steps are out of date, or
// the penalty alone dwarfs the objective at the start. A look at the gap costs about half an
// iteration, so it looks less often while the gap is far off.
func (w *workingProblem) stopRule(c *coupling, tol, objective float64, handover int) func(*solver.Iterate) bool {
	due := 4
	return func(it *solver.Iterate) bool {
		if it.Iterations < min(due, handover) {
			return false
		}
		w.moveTo(it.Point)
		excess := w.slack(w.dual) / (tol * objective)
		if it.Iterations >= handover || excess <= 1 && w.certify(w.dual).Within(tol) {
			return true
		}
		decades := math.Log10(max(1, min(excess, 1e4)))
		due += 2 + min(int(float64(3+it.Iterations/20)*decades), it.Iterations/2)
		return it.Iterations >= overshoot && c.stale(w.loss.at.Curvature) || w.value > 10*objective
	}
}
