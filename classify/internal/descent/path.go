// Package descent minimises a loss plus a penalty, and proves the result with a duality gap.
// Each fit starts in the solver's LADMPSAP on a working set, and Newton's method may finish it. The
// result is checked against the whole problem, and the set grows until the gap is closed. It works
// alike for every loss and penalty.
package descent

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/classify/internal/design"
	"github.com/ladmpsap/pathway/classify/internal/penalty"
)

const (
	// A fit far below the last one is reached through fits at this ratio of μ,
	// each to a loose tolerance. That keeps working sets small.
	bridgeRatio = 0.5
	bridgeTol   = 3e-2
	// Ridge has no working set, and its solutions change slowly with μ.
	ridgeBridgeRatio = 0.03
	// X'θ is rounding if μ_max is below this share of Σ|θ_i|.
	uncorrelatedBelow = 1e-10
)

// Path minimises at any number of values of μ, each time from the last solution.
type Path struct {
	design       *design.Matrix
	loss         *Loss
	penalty      penalty.Penalty
	muMax        float64
	uncorrelated bool // muMax is zero, but for rounding

	genes    []int
	exact    design.Columns // of all those genes
	products []float64      // X'θ for those genes
	whole    []float64      // the same, indexed by gene; a check may leave upper bounds on their sizes

	mu, muBefore float64 // of the last two fits
	solved       bool    // the last one met its tolerance
	working      workingProblem
}

// NewPath starts at the model with no gene. The penalty may select any of the given genes,
// which with several outputs are the matrix's features. Newton's method finishes the fits if it is
// allowed and the penalty is [penalty.Expandable].
func NewPath(x *design.Matrix, genes []int, l *Loss, pen penalty.Penalty, allowNewton bool) *Path {
	p := &Path{
		design: x, loss: l, penalty: pen, genes: genes, exact: x.InPlace(genes),
		products: make([]float64, len(genes)), whole: make([]float64, len(x.Scales)*x.Outputs),
		working: newWorkingProblem(x, l, pen),
	}
	if allowNewton {
		p.working.expandable, _ = pen.(penalty.Expandable)
	}
	p.restart()
	return p
}

// restart goes to the model with no gene.
func (p *Path) restart() {
	clear(p.working.scores)
	clear(p.working.free)
	p.loss.profile(p.working.scores, p.working.free)
	p.correlate(p.exact)
	p.muMax = p.penalty.Restart(p.whole)
	p.uncorrelated = p.muMax <= uncorrelatedBelow*floats.Norm(p.loss.at.Gradient, 1)
	p.mu, p.muBefore, p.solved = p.muMax, p.muMax, p.penalty.Sparse()
}

// MuMax returns the μ at which the path starts, or 0 if no gene is correlated with the residuals.
func (p *Path) MuMax() float64 {
	if p.uncorrelated {
		return 0
	}
	return p.muMax
}

// Solution is what a fit found, beside the weights that its penalty holds.
type Solution struct {
	Certificate
	Mu        float64
	Converged bool
	// Free has the intercept's weight in each output, and then the same for each covariate.
	Free [][]float64
	// Iterations counts LADMPSAP's, Newton's steps and their conjugate gradient iterations.
	Iterations, LADMPSAPIterations, NewtonSteps int
}

// Fit minimises the objective at mu, until the gap is within tol or the iterations reach the limit.
func (p *Path) Fit(ctx context.Context, mu, tol float64, limit int) (Solution, error) {
	c, err := p.reach(ctx, mu, tol, limit)
	w := &p.working
	return Solution{c, mu, c.Within(tol), p.loss.weights(w.free), w.iterations, w.ladmpsapIterations, w.newtonSteps}, err
}

func (p *Path) reach(ctx context.Context, mu, tol float64, limit int) (Certificate, error) {
	p.working.iterations, p.working.ladmpsapIterations, p.working.newtonSteps = 0, 0, 0
	if p.penalty.Sparse() && mu >= p.muMax {
		if p.mu < p.muMax {
			p.restart()
		}
		p.working.load()
		return p.working.certify(penalty.DualPoint{Scale: 1}), nil
	}
	ratio := bridgeRatio
	if !p.penalty.Sparse() {
		ratio = ridgeBridgeRatio
	}
	// The last bridge is left out if it would be a short one.
	for mu < 0.8*ratio*min(p.mu, p.muMax) && p.working.iterations < limit/2 && len(p.genes) > 0 {
		p.begin(ratio * min(p.mu, p.muMax))
		if _, err := p.approach(ctx, max(tol, bridgeTol), limit/2); err != nil {
			return Certificate{}, err
		}
	}
	p.begin(mu)
	return p.solve(ctx, tol, limit)
}

// begin chooses the weights and the working set to start from. A fit that was cut short
// shows no trend: extrapolating from it would multiply its error at every step.
func (p *Path) begin(mu float64) {
	ahead, last := 0.0, mu
	if p.solved {
		ahead, last = p.ahead(mu), min(p.mu, p.muMax)
	}
	p.penalty.Begin(mu, ahead, p.whole)
	p.mu, p.muBefore, p.solved = mu, last, false
}

// ahead returns how far mu lies beyond the last solution, in units of the step in
// log μ that led there.
func (p *Path) ahead(mu float64) float64 {
	if !(mu < p.mu && p.mu < p.muBefore) {
		return 0
	}
	return min(math.Log(mu/p.mu)/math.Log(p.mu/p.muBefore), 1.5)
}
