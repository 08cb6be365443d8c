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
	imbalance      = 3.0  // ratio of the residuals that calls for a change
	maxChange      = 10.0 // largest factor of one change
	// scaledAim favours feasibility, which takes fewest iterations once the steps are as long as they may be.
	scaledAim = 5.0
)

type penalty struct {
	rule             PenaltyRule
	growth, max, tol float64
	aim              float64 // the ratio of stationarity to feasibility that Balanced seeks

	wait    float64 // iterations between reviews
	seen    int     // iterations since the last review
	samples int     // those of them with residuals
	logSum  float64 // Σ log(feasibility / stationarity) over these
	changes int
}

func newPenalty(s Settings) penalty {
	return penalty{rule: s.Rule, growth: s.Growth, max: s.BetaMax, tol: s.StationarityTol, aim: 1, wait: firstReview}
}

// next returns the penalty for the next iteration. The residuals are those of
// this iteration only if fresh is set.
func (p *penalty) next(beta float64, r Residuals, fresh bool) float64 {
	p.seen++
	switch {
	case p.rule == Increasing && r.Stationarity < p.tol:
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
	p.logSum += math.Log((r.Feasibility + tiny) / (r.Stationarity + tiny))
	p.samples++
	if float64(p.seen) < p.wait {
		return 1
	}
	ratio := p.aim * math.Exp(p.logSum/float64(p.samples))
	p.seen, p.samples, p.logSum = 0, 0, 0
	if 1/imbalance < ratio && ratio < imbalance {
		return 1
	}
	p.changes++
	p.wait *= reviewSlowdown
	return max(1/maxChange, min(math.Sqrt(ratio), maxChange))
}
