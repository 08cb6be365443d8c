package solver

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// Settings tune [Solve]. The zero value works.
type Settings struct {
	// Rule says how the penalty β changes. The default is [Balanced].
	Rule PenaltyRule
	// Beta is the first penalty, β₀. By default it is chosen to suit
	// the scale of the problem, at the cost of about a dozen iterations.
	Beta float64
	// BetaMax bounds the penalty. The default is no bound.
	BetaMax float64
	// Growth is ρ₀, the factor of the [Increasing] rule. The default is 1.1.
	Growth float64

	// FeasibilityTol and StationarityTol are ε₁ and ε₂: Solve has converged
	// when the two [Residuals] are below them. The defaults are 1e-6.
	FeasibilityTol, StationarityTol float64
	// Stop, if not nil, replaces that test. It is called after each iteration,
	// and ends the solve as converged by returning true. An infeasible or
	// unbounded problem is then not looked for.
	Stop func(*Iterate) bool
	// MaxIterations defaults to 100,000.
	MaxIterations int
	// Progress, if not nil, is called after each iteration. Its residuals can
	// double the cost of a cheap one.
	Progress func(*Iterate, Residuals)

	// Alternate selects LADMAP, in which the second block already sees the
	// update of the first, (13), and η need only exceed ‖A‖². It needs exactly
	// two blocks and no Set: with more it can diverge. It is faster than an
	// unscaled solve, but rules out the whitening of the rows.
	Alternate bool
	// Unscaled turns off the scaling of rows and columns. It is off anyway under
	// the paper's rules, and if any block has its own Eta.
	Unscaled bool
	// Average asks for [Result.Average].
	Average bool

	// Memory is the number of past iterates that Anderson acceleration
	// combines. Each costs two copies of the variables, and a negative number
	// turns acceleration off. Under [Balanced] the default is 10, or as many as
	// fit in 1 GB. If the problem is scaled it is 20 for a small one, and a large
	// one with cheap iterations is over-relaxed instead for its first 2,000.
	// Under the other rules, or with Average, the default is off.
	Memory int

	// Start is the first point. Any part that is nil starts at zero.
	Start Point

	// Threads is the number of blocks updated at once. The default is 1. With
	// more, blocks must share no mutable state. The result does not change.
	Threads int
}

func (s *Settings) withDefaults() (Settings, error) {
	var c Settings
	if s != nil {
		c = *s
	}
	c.BetaMax = cmp.Or(c.BetaMax, math.Inf(1))
	c.Growth = cmp.Or(c.Growth, 1.1)
	c.FeasibilityTol = cmp.Or(c.FeasibilityTol, 1e-6)
	c.StationarityTol = cmp.Or(c.StationarityTol, 1e-6)
	c.MaxIterations = cmp.Or(c.MaxIterations, 100_000)
	c.Threads = cmp.Or(c.Threads, 1)
	switch {
	case !nonNegative(c.Beta, c.Growth, c.FeasibilityTol, c.StationarityTol),
		c.MaxIterations < 0, c.Threads < 0:
		return c, errors.New("solver: a setting is negative or not finite")
	case !(c.Beta <= c.BetaMax):
		return c, errors.New("solver: Beta exceeds BetaMax")
	case c.Growth < 1:
		return c, errors.New("solver: Growth is below 1")
	case c.Rule < Balanced || c.Rule > Fixed:
		return c, fmt.Errorf("solver: unknown penalty rule %d", c.Rule)
	}
	return c, nil
}

func (s *Settings) tolerances() Residuals { return Residuals{s.FeasibilityTol, s.StationarityTol} }
