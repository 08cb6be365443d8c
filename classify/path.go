package classify

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/groups"
)

const (
	// A fit far below the last one is reached through fits at this ratio of μ,
	// each to a loose tolerance. That keeps working sets small.
	bridgeRatio = 0.6
	bridgeTol   = 1e-2
	// Ridge has no working set, and its solutions change slowly with μ.
	ridgeBridgeRatio = 0.1
	// X'θ is rounding if μ_max is below this share of Σ|θ_i|.
	uncorrelatedBelow = 1e-10
)

// Path fits one penalty at any number of values of μ. Each fit starts from the one
// before, so descending values are fastest.
type Path struct {
	trainer      *Trainer
	groups       *groups.Collection // nil if the fits list no pathways
	penalty      penalty
	muMax        float64
	sparse       bool // the weights are zero from muMax up
	uncorrelated bool // muMax is zero, but for rounding

	genes           []int
	exact, sketched columns   // of all those genes; the sketch's are nil until needed
	products        []float64 // X'θ for those genes
	whole           []float64 // the same, indexed by gene

	mu, muBefore float64 // of the last two fits
	solved       bool    // the last one met its tolerance
	working      workingProblem
}

func newPath(t *Trainer, genes []int, pen penalty, collection *groups.Collection) *Path {
	_, isRidge := pen.(*ridge)
	p := &Path{
		trainer: t, groups: collection, penalty: pen, sparse: !isRidge,
		genes: genes, exact: t.design.inPlace(genes),
		products: make([]float64, len(genes)), whole: make([]float64, len(t.design.scales)),
		working: newWorkingProblem(t, pen),
	}
	p.restart()
	return p
}

// restart goes to the model with no gene.
func (p *Path) restart() {
	clear(p.working.scores)
	clear(p.working.free)
	p.trainer.loss.settle(p.working.scores, p.working.free)
	p.correlate(p.exact)
	p.muMax = p.penalty.restart(p.whole)
	p.uncorrelated = p.muMax <= uncorrelatedBelow*floats.Norm(p.trainer.loss.theta, 1)
	p.mu, p.muBefore, p.solved = p.muMax, p.muMax, true
}

// MuMax returns the least μ at which every weight is zero. It is 0 if no gene is
// correlated with what the covariates leave of the class, beyond rounding. Ridge weights
// are never zero; for them it is a μ at which they are small.
func (p *Path) MuMax() float64 {
	if p.uncorrelated {
		return 0
	}
	return p.muMax
}

// Fit minimises the objective at mu, until the duality gap is at most tol times
// the optimal objective. A fit that runs out of iterations first is no error, and
// is returned with Converged false. The path stays usable after that, and after the
// context's error.
func (p *Path) Fit(ctx context.Context, mu, tol float64) (*Fit, error) {
	if !(mu > 0 && mu <= math.MaxFloat64) || !(tol > 0 && tol <= math.MaxFloat64) {
		return nil, fmt.Errorf("classify: mu %v and tolerance %v must be positive and finite", mu, tol)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	p.working.iterations = 0
	if p.sparse && mu >= p.muMax {
		if p.mu < p.muMax {
			p.restart()
		}
		p.working.load()
		return p.result(mu, p.working.certify(dualPoint{scale: 1}), tol), nil
	}
	limit, ratio := p.trainer.task.options.MaxIterations, bridgeRatio
	if !p.sparse {
		ratio = ridgeBridgeRatio
	}
	// The last bridge is left out if it would be a short one.
	for mu < 0.8*ratio*min(p.mu, p.muMax) && p.working.iterations < limit/2 && len(p.genes) > 0 {
		p.begin(ratio * min(p.mu, p.muMax))
		if _, err := p.approach(ctx, max(tol, bridgeTol), limit/2); err != nil {
			return nil, err
		}
	}
	p.begin(mu)
	c, err := p.solve(ctx, tol, limit)
	if err != nil {
		return nil, err
	}
	return p.result(mu, c, tol), nil
}

// begin chooses the weights and the working set to start from. A fit that was cut short
// shows no trend: extrapolating from it would multiply its error at every step.
func (p *Path) begin(mu float64) {
	ahead, last := 0.0, mu
	if p.solved {
		ahead, last = p.ahead(mu), min(p.mu, p.muMax)
	}
	p.penalty.begin(mu, ahead, p.whole)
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

// Grid returns n values from MuMax down, evenly spaced in log μ. The twentieth is
// a twentieth of the first. If MuMax is 0 no μ selects anything, and it returns just 1.
func (p *Path) Grid(n int) []float64 {
	if p.uncorrelated {
		return []float64{1}
	}
	grid := make([]float64, n)
	for k := range grid {
		grid[k] = p.muMax * math.Pow(20, -float64(k)/19)
	}
	return grid
}
