package classify

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/classify/internal/descent"
	"github.com/ladmpsap/pathway/classify/internal/penalty"
	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/vec"
)

// Path fits one penalty at any number of values of μ. Each fit starts from the one
// before, so descending values are fastest.
type Path struct {
	trainer *Trainer
	genes   []int
	groups  *groups.Collection // nil if the fits list no pathways
	penalty penalty.Penalty
	descent *descent.Path
	last    descent.Solution
}

func newPath(t *Trainer, genes []int, pen penalty.Penalty, collection *groups.Collection) *Path {
	path := descent.NewPath(t.design, t.features(genes), t.loss, pen, t.task.options.Solver == SolverAuto)
	return &Path{trainer: t, genes: genes, groups: collection, penalty: pen, descent: path}
}

// MuMax returns the least μ at which every weight is zero. It is 0 if no gene is
// correlated with what the covariates leave of the outcome, beyond rounding. Ridge weights
// are never zero; for them it is a μ at which they are small.
func (p *Path) MuMax() float64 { return p.descent.MuMax() }

// Fit minimises the objective at mu, until the duality gap is at most tol times
// the optimal objective. A fit that runs out of iterations first is no error, and
// is returned with Converged false. The path stays usable after that, and after the
// context's error.
func (p *Path) Fit(ctx context.Context, mu, tol float64) (*Fit, error) {
	if _, err := p.Step(ctx, mu, tol); err != nil {
		return nil, err
	}
	return p.Last(), nil
}

// Step is [Path.Fit] for a search, which needs most fits only for their [Path.Scores].
func (p *Path) Step(ctx context.Context, mu, tol float64) (converged bool, err error) {
	if !(mu > 0 && mu <= math.MaxFloat64) || !(tol > 0 && tol <= math.MaxFloat64) {
		return false, fmt.Errorf("classify: mu %v and tolerance %v must be positive and finite", mu, tol)
	}
	if err := ctx.Err(); err != nil {
		return false, err
	}
	p.last, err = p.descent.Fit(ctx, mu, tol, p.trainer.task.options.MaxIterations)
	if loop, newton := p.last.LADMPSAPIterations, p.last.NewtonSteps; p.groups != nil {
		p.trainer.work = p.trainer.work.Plus(Work{min(loop+newton, 1), min(loop, 1), loop, newton})
	}
	return p.last.Converged, err
}

// Last must follow a Step or Fit that returned no error. It returns that fit.
func (p *Path) Last() *Fit {
	s := p.last
	weights, _ := p.penalty.Weights()
	return &Fit{
		Linear: p.linear(p.penalty.Genes(), weights), Pathways: p.pathways(),
		Mu: s.Mu, Objective: s.Objective, Gap: s.Gap, Converged: s.Converged, Iterations: s.Iterations,
	}
}

// Scores is [Linear.Scores] of the [Path.Last] fit on the task's data, but for rounding. On a
// large study it reuses the product that the gap took.
func (p *Path) Scores(samples []int) []float64 {
	t, outputs := p.trainer, p.trainer.design.Outputs
	scores := p.linear(nil, nil).Scores(t.task.data, samples)
	if len(samples) == 0 {
		return scores
	}
	weights, _ := p.penalty.Weights()
	sums := make([]float64, len(scores))
	t.design.Others(p.penalty.Genes(), samples).Apply(sums, weights)
	for k := range scores {
		scores[k] += t.unit * sums[k%outputs*len(samples)+k/outputs]
	}
	return scores
}

// Ranking orders the genes by their claim to be in the [Path.Last] fit: its own by the size of their
// weights, and then the rest by ‖x'θ‖, their correlation with its residuals θ. Genes with none are left out.
func (p *Path) Ranking() []int {
	if p.MuMax() == 0 {
		return nil
	}
	t, fit := p.trainer, p.Last()
	samples, outputs := t.design.Samples, t.design.Outputs
	theta := vec.Make(len(samples) * outputs)
	for k, score := range fit.Scores(t.task.data, samples) {
		theta[k%outputs*len(samples)+k/outputs] = (score - t.offset) / t.unit
	}
	t.function.Gradient(theta, theta)
	products := make([]float64, len(p.genes)*outputs)
	t.design.InPlace(t.features(p.genes)).Adjoint(products, theta)

	weights, correlations := make([]float64, len(t.design.Scales)), make([]float64, len(t.design.Scales))
	for _, term := range fit.Genes {
		weights[term.Index] = math.Abs(term.Weight)
	}
	for k, g := range p.genes {
		correlations[g] = vec.Norm(products[k*outputs:][:outputs])
	}
	ranking := seq.Filter(p.genes, func(g int) bool { return correlations[g] > 0 })
	slices.SortFunc(ranking, func(g, h int) int {
		return cmp.Or(cmp.Compare(weights[h], weights[g]), cmp.Compare(correlations[h], correlations[g]), g-h)
	})
	return ranking
}

// Grid returns n values from MuMax down, evenly spaced in log μ. The twentieth is
// a twentieth of the first. If MuMax is 0 no μ selects anything, and it returns just 1.
func (p *Path) Grid(n int) []float64 {
	if p.MuMax() == 0 {
		return []float64{1}
	}
	grid := make([]float64, n)
	for k := range grid {
		grid[k] = p.MuMax() * math.Pow(20, -float64(k)/19)
	}
	return grid
}
