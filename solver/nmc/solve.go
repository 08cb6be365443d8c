package nmc

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/internal/magnitude"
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
	if p.Mu != 0 && !magnitude.InRange(p.Mu) {
		return nil, fmt.Errorf("nmc: mu is %v, want %s", p.Mu, magnitude.Range)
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
	j := &stopRule{model: m, settings: s, prove: true}
	err = j.solve(ctx, p.Mu)
	if errors.Is(err, solver.ErrIterationLimit) {
		j.settle()
		if j.closed() {
			err = nil
		}
	} else if err != nil {
		return nil, err
	}
	x := gemm.View(seen.rows, seen.cols, m.point.X[0])
	j.lift.addTo(x, m.floor)
	return &Result{
		X: x.Dense(), Rank: len(m.x.S), Mu: p.Mu,
		Objective: j.upper, Gap: j.gap(), Iterations: j.iterations, Converged: err == nil,
	}, err
}

// solve runs the solver from the model's last point, again whenever entries
// have to be constrained, until the gap is closed.
func (j *stopRule) solve(ctx context.Context, mu float64) error {
	j.mu = mu
	for j.iterations < j.settings.MaxIterations {
		if j.point.X != nil && j.strayDepth(j.point.X[0]) > 0 {
			j.held.reclaim()
			j.holdStrays()
		}
		rule, beta := j.steering.next(j.beta)
		start := j.point
		j.point = solver.Point{}
		j.held.reclaim()
		r, err := solver.Solve(ctx, j.problem(), &solver.Settings{
			Rule: rule, Alternate: true, Beta: beta, Start: start, Memory: memoryFor(j.held),
			MaxIterations: j.settings.MaxIterations - j.iterations, Stop: j.stop,
		})
		if r != nil {
			j.point, j.beta = r.Point, r.Beta
		}
		if err != nil || j.converged {
			return err
		}
	}
	return solver.ErrIterationLimit
}

// reclaim frees the dead copies of a large matrix before new ones are made.
// Left to itself, the collector would let the heap grow to twice the size.
func (e *entries) reclaim() {
	if e.rows*e.cols >= 1<<23 {
		debug.FreeOSMemory()
	}
}

// memoryFor returns the depth of acceleration, which pays only while its
// history stays in the processor's cache.
func memoryFor(e *entries) int {
	if e.rows*e.cols > 1<<16 {
		return -1
	}
	return 10
}
