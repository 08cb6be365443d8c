package solver

import "math"

// PenaltyRule says how the penalty β changes between iterations.
type PenaltyRule int

const (
	// Balanced raises or lowers β to keep the two residuals of one size. It
	// acts ever more rarely and finitely often, so Theorem 6 holds from its
	// last change on.
	Balanced PenaltyRule = iota
	// Increasing is the paper's rule, (18) with (20) or (38): β is multiplied
	// by ρ₀ whenever the stationarity residual is below ε₂. If β grows too
	// fast, the iterates freeze short of the optimum.
	Increasing
	// Fixed keeps β at β₀.
	Fixed
)

const (
	firstReview    = 10  // iterations before the Balanced rule first acts
	reviewSlowdown = 1.2 // each change lengthens the wait by this factor
	maxChanges     = 50
	maxChange      = 10.0 // largest factor of one change
)

// A balance is what the Balanced rule seeks: a stationarity residual of aim times
// the feasibility residual, give or take the factor band.
type balance struct{ aim, band float64 }

var (
	unscaledBalance = balance{aim: 1, band: 3}
	// With steps as long as they may be, favouring feasibility takes fewer iterations.
	scaledBalance = balance{aim: 10, band: 2}
)

type penalty struct {
	rule        PenaltyRule
	growth, max float64
	tol         Residuals
	balance

	wait    float64 // iterations between reviews
	seen    int     // iterations since the last review
	samples int     // those of them with residuals
	logSum  float64 // Σ log(feasibility / stationarity) over these
	changes int
}

func newPenalty(s Settings) penalty {
	return penalty{rule: s.Rule, growth: s.Growth, max: s.BetaMax, tol: s.tolerances(), balance: unscaledBalance, wait: firstReview}
}

// next returns the penalty for the next iteration. The residuals are those of
// this iteration only if fresh is set.
func (p *penalty) next(beta float64, r Residuals, fresh bool) float64 {
	p.seen++
	switch {
	case p.rule == Increasing && r.Stationarity < p.tol.Stationarity:
		beta *= p.growth
	case p.rule == Balanced && fresh && p.changes < maxChanges:
		beta *= p.review(r)
	}
	return min(beta, p.max)
}

// review returns the Balanced rule's factor. The residuals oscillate, so it
// judges their geometric mean since the last review.
func (p *penalty) review(r Residuals) float64 {
	const tiny = 1e-30
	// Both have to meet their tolerances, so the favour ends there.
	feasibility := max(r.Feasibility, p.aim*(r.Feasibility-p.tol.Feasibility))
	p.logSum += math.Log((feasibility + tiny) / (r.Stationarity + tiny))
	p.samples++
	if float64(p.seen) < p.wait {
		return 1
	}
	ratio := math.Exp(p.logSum / float64(p.samples))
	p.seen, p.samples, p.logSum = 0, 0, 0
	if 1/p.band < ratio && ratio < p.band {
		return 1
	}
	p.changes++
	p.wait *= reviewSlowdown
	return max(1/maxChange, min(math.Sqrt(ratio), maxChange))
}
