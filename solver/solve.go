package solver

import (
	"context"
	"errors"
	"math"

	"github.com/ladmpsap/pathway/internal/vec"
)

// Errors that [Solve] returns together with its last iterate.
var (
	ErrIterationLimit = errors.New("solver: iteration limit reached before convergence")
	ErrDiverged       = errors.New("solver: an iterate is not finite")
	ErrInfeasible     = errors.New("solver: no point satisfies the constraints")
	ErrUnbounded      = errors.New("solver: the objective has no lower bound")
)

// Solve minimises p. The settings may be nil.
//
// The error is nil only if the status is [Converged]. The result is nil if the
// problem or the settings are invalid; otherwise it holds the last iterate, also
// beside [ErrIterationLimit], [ErrDiverged], [ErrInfeasible], [ErrUnbounded] or
// the context's error.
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

	result := &Result{costs: costsOf(p.Blocks)}
	l.run(ctx, &s, result)
	switch result.Status {
	case IterationLimit:
		err = ErrIterationLimit
	case Cancelled:
		err = ctx.Err()
	case Diverged:
		err = ErrDiverged
	case Infeasible:
		err = ErrInfeasible
	case Unbounded:
		err = ErrUnbounded
	case Converged:
	}
	return result, err
}

// run iterates until the result has a status.
func (l *loop) run(ctx context.Context, s *Settings, result *Result) {
	var mean average
	watched := s.Stop != nil || s.Progress != nil
	due := s.nextResiduals(0, false)
	for k := 1; ; k++ {
		if n := min(due, s.MaxIterations) - k; !watched && l.rows.IsIdentity() && 1 < n && n <= l.relaxations {
			l.iterateFused(n)
			k += n
		}
		l.iterate()
		isDue := k == due || k == s.MaxIterations && s.Stop == nil
		if isDue {
			due = s.nextResiduals(k, l.relaxations > 0)
		}
		if isDue || s.Progress != nil {
			result.Residuals = l.measure()
		}
		if s.Average {
			result.Average = mean.add(l.next.x, 1/l.beta)
		}
		if result.Iterations = k; watched {
			result.Iterate = l.view(k)
		}
		if s.Progress != nil {
			s.Progress(&result.Iterate, result.Residuals)
		}
		if result.Status = l.status(ctx, s, result, isDue); result.Status != 0 {
			break
		}
		if s.Stop == nil && k%certifyEvery == 0 && !l.rayFound && l.hasRay() {
			l.seekFeasiblePoint()
		} else {
			l.advance(l.penalty.next(l.beta, result.Residuals, isDue))
		}
	}
	if !l.measured {
		result.Residuals = l.measure()
	}
	result.Iterate = l.view(result.Iterations)
}

// status returns why the solve ends at next, or 0 if it goes on.
func (l *loop) status(ctx context.Context, s *Settings, r *Result, residualsDue bool) Status {
	ownRule := s.Stop != nil
	switch {
	case (ownRule || residualsDue) && !finite(vec.Dot(l.next.free, l.next.free)):
		return Diverged
	case ownRule && s.Stop(&r.Iterate), !ownRule && residualsDue && l.converged(&r.Residuals):
		if l.rayFound {
			return Unbounded
		}
		return Converged
	case !ownRule && r.Iterations%certifyEvery == 0 && l.infeasible() && !l.nearlyFeasible(r.Residuals):
		return Infeasible
	case ctx.Err() != nil:
		return Cancelled
	case r.Iterations == s.MaxIterations:
		return IterationLimit
	}
	return 0
}

// nextResiduals returns the first iteration after k that needs residuals. They
// cost as much as a cheap iteration, so most go without. Each interval divides certifyEvery.
func (s *Settings) nextResiduals(k int, cheap bool) int {
	every := 5
	switch {
	case s.Stop != nil && s.Rule == Fixed:
		return math.MaxInt
	case s.Rule != Balanced || k == 0:
		return k + 1
	case s.Stop != nil:
		return k + 3
	case cheap && k >= 200:
		every = 20
	case cheap:
		every = 10
	}
	return k + every - k%every
}
