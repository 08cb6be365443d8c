package solver

import (
	"context"
	"errors"
)

// Errors that [Solve] returns together with its last iterate.
var (
	ErrIterationLimit = errors.New("solver: iteration limit reached before convergence")
	ErrDiverged       = errors.New("solver: an iterate is not finite")
	ErrInfeasible     = errors.New("solver: no point satisfies the constraints")
)

// Solve minimises p. The settings may be nil.
//
// The error is nil only if the status is [Converged]. The result is nil if the
// problem or the settings are invalid; otherwise it holds the last iterate, also
// beside [ErrIterationLimit], [ErrDiverged], [ErrInfeasible] or the context's
// error.
func Solve(ctx context.Context, p Problem, settings *Settings) (*Result, error) {
	s, err := settings.withDefaults()
	if err != nil {
		return nil, err
	}
	l, err := newLoop(p, s)
	if err != nil {
		return nil, err
	}
	defer l.close()
	s.Start = Point{} // copied, and perhaps large

	result := &Result{}
	var mean average
	for {
		isFinite := l.iterate()
		result.Iterate = l.next.view(l.beta, result.Iterations+1)
		if s.needsResiduals(result.Iterations) {
			result.Residuals = l.measure()
		}
		if s.Average {
			result.Average = mean.add(result.X, 1/l.beta)
		}
		if s.Progress != nil {
			s.Progress(&result.Iterate, result.Residuals)
		}
		switch {
		case !isFinite:
			result.Status, err = Diverged, ErrDiverged
		case s.converged(result):
			result.Status = Converged
		case s.Stop == nil && result.Feasibility >= s.FeasibilityTol && l.infeasible(result.Iterations):
			result.Status, err = Infeasible, ErrInfeasible
		case ctx.Err() != nil:
			result.Status, err = Cancelled, ctx.Err()
		case result.Iterations == s.MaxIterations:
			result.Status, err = IterationLimit, ErrIterationLimit
		default:
			l.advance(l.penalty.next(l.beta, result.Residuals, l.measured))
			continue
		}
		if !l.measured {
			result.Residuals = l.measure()
		}
		return result, err
	}
}

// needsResiduals spares a caller with its own rule most of their cost, which is
// a fifth of an iteration if the blocks are cheap.
func (s *Settings) needsResiduals(iteration int) bool {
	const sampleEvery = 3
	return s.Stop == nil || s.Progress != nil || s.Rule == Increasing || s.Rule == Balanced && iteration%sampleEvery == 0
}

func (s *Settings) converged(r *Result) bool {
	if s.Stop != nil {
		return s.Stop(&r.Iterate)
	}
	return r.Feasibility < s.FeasibilityTol && r.Stationarity < s.StationarityTol
}
