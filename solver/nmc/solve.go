package nmc

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/solver"
)

// Solve completes the matrix. The settings may be nil.
//
// The error is nil only if the result has converged. Beside
// [solver.ErrIterationLimit], the result is the last point, and its gap still
// holds. A solve that is cancelled has no result.
func Solve(ctx context.Context, p Problem, settings *Settings) (*Result, error) {
	s, err := settings.withDefaults()
	if err != nil {
		return nil, err
	}
	if !(p.Mu >= 0) || math.IsInf(p.Mu, 1) {
		return nil, fmt.Errorf("nmc: mu is %v, want a positive number", p.Mu)
	}
	seen, err := seenEntries(p.Seen)
	if err != nil {
		return nil, err
	}
	if p.Mu == 0 {
		if p.Mu, err = chooseMu(ctx, seen, p.Signed, s); err != nil {
			return nil, err
		}
	}
	m := newModel(seen, p.Signed)
	j := &judge{model: m, settings: s, prove: true}
	err = j.solve(ctx, p.Mu)
	if errors.Is(err, solver.ErrIterationLimit) {
		j.settle()
	} else if err != nil {
		return nil, err
	}
	x := gemm.View(seen.rows, seen.cols, m.point.X[0])
	j.lift.addTo(x, m.floor)
	return &Result{
		X: x.Dense(), Rank: len(m.x.S), Mu: p.Mu,
		Objective: j.upper, Gap: max(j.upper-j.lower, 0), Iterations: j.iterations, Converged: err == nil,
	}, err
}

// solve runs the solver from the model's last point, again whenever entries
// have to be constrained, until the judge is content.
func (j *judge) solve(ctx context.Context, mu float64) error {
	j.mu = mu
	for j.iterations < j.settings.MaxIterations {
		if j.point.X != nil && j.strayDepth(j.point.X[0]) > 0 {
			j.holdStrays()
		}
		rule, beta := j.steering.next(j.beta)
		r, err := solver.Solve(ctx, j.problem(), &solver.Settings{
			Rule: rule, Alternate: true, Beta: beta, Start: j.point, Memory: memoryFor(j.held),
			MaxIterations: j.settings.MaxIterations - j.iterations, Stop: j.stop,
		})
		if r != nil {
			j.point, j.beta = r.Point, r.Beta
		}
		if err != nil || j.content {
			return err
		}
	}
	return solver.ErrIterationLimit
}

// memoryFor returns the depth of acceleration, which pays only while its
// history stays in the processor's cache.
func memoryFor(e *entries) int {
	if e.rows*e.cols > 1<<16 {
		return 0
	}
	return 10
}
