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
	var mean average
	unseen := s.Stop == nil && s.Progress == nil && l.rows.IsIdentity()
	due := 1 // the next iteration that needs residuals
	if s.Stop != nil && s.Rule == Fixed {
		due = math.MaxInt
	}
	for k := 1; ; k++ {
		if n := min(due, s.MaxIterations) - k; unseen && 1 < n && n <= l.relaxations {
			l.iterateUnseen(n)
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
		if s.Stop != nil || s.Progress != nil {
			result.Iterate = l.view(k)
		}
		if s.Progress != nil {
			s.Progress(&result.Iterate, result.Residuals)
		}
		switch {
		case (isDue || s.Stop != nil) && !finite(vec.Dot(l.next.free, l.next.free)):
			result.Status, err = Diverged, ErrDiverged
		case s.Stop != nil && s.Stop(&result.Iterate), s.Stop == nil && isDue && l.converged(&result.Residuals):
			result.Status = Converged
		case s.Stop == nil && k%certifyEvery == 0 && l.infeasible():
			result.Status, err = Infeasible, ErrInfeasible
		case ctx.Err() != nil:
			result.Status, err = Cancelled, ctx.Err()
		case k == s.MaxIterations:
			result.Status, err = IterationLimit, ErrIterationLimit
		case s.Stop == nil && k%certifyEvery == 0 && !l.rayFound && l.hasRay():
			l.seekFeasiblePoint()
			continue
		default:
			l.advance(l.penalty.next(l.beta, result.Residuals, isDue))
			continue
		}
		if !l.measured {
			result.Residuals = l.measure()
		}
		result.Iterate = l.view(k)
		if l.rayFound && result.Status == Converged {
			result.Status, err = Unbounded, ErrUnbounded
		}
		return result, err
	}
}

// nextResiduals returns the first iteration after k that needs residuals. They
// cost as much as a cheap iteration, so most go without. Each interval divides certifyEvery.
func (s *Settings) nextResiduals(k int, cheap bool) int {
	every := 5
	switch {
	case s.Rule != Balanced:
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
