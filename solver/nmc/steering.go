package nmc

import "github.com/ladmpsap/pathway/solver"

// steering takes over the penalty where X ≥ 0 binds. The solver balances mean
// squares, but the gap then follows the lowest entry, and closes in half the
// iterations under a penalty that keeps that part of it level with the dual's.
type steering struct {
	factor float64 // for the next run; 0 while the solver is in charge
	due    int     // the iteration of the next review
}

// review reports whether the penalty should change. Of the gap, dualPart is the
// cost of scaling λ, and the rest is mostly that of the lift.
func (s *steering) review(iteration int, gap, dualPart float64) bool {
	const first, high, low = 60, 3, 0.3
	switch ratio := (gap - dualPart) / dualPart; {
	case iteration < max(s.due, first):
		return false
	case ratio > high:
		s.factor = 2
	case ratio < low && s.factor != 0:
		s.factor = 0.5
	default:
		return false
	}
	s.due = iteration + iteration/4
	return true
}

// next returns the rule and the penalty of the next run.
func (s *steering) next(beta float64) (solver.PenaltyRule, float64) {
	if s.factor == 0 {
		return solver.Balanced, beta
	}
	beta, s.factor = beta*s.factor, 1
	return solver.Fixed, beta
}
