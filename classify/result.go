package classify

import (
	"cmp"
	"slices"

	"github.com/ladmpsap/pathway/internal/vec"
)

// result describes the current weights.
func (p *Path) result(mu float64, c certificate, tol float64) *Fit {
	w := &p.working
	fit := &Fit{Mu: mu, Objective: c.objective, Gap: c.gap, Converged: c.within(tol), Iterations: w.iterations}
	fit.Intercept = w.free[0]
	for k, term := range p.trainer.loss.free.covariates {
		term.Weight = w.free[k+1]
		fit.Covariates = append(fit.Covariates, term)
	}
	weights, _ := p.penalty.weights()
	fit.Genes = p.terms(p.penalty.genes(), weights)
	if p.groups == nil {
		return fit
	}
	p.penalty.selected(func(j int, genes []int, weights []float64) {
		fit.Pathways = append(fit.Pathways, Pathway{
			Sets: p.groups.Sets[j], Size: len(p.groups.Group(j)), Genes: p.terms(genes, weights), Norm: vec.Norm(weights),
		})
	})
	slices.SortFunc(fit.Pathways, func(a, b Pathway) int {
		return cmp.Or(cmp.Compare(b.Norm, a.Norm), a.Sets[0]-b.Sets[0])
	})
	return fit
}

// terms lists the genes whose weights are not zero. The genes must be in order.
func (p *Path) terms(genes []int, weights []float64) []Term {
	terms := make([]Term, 0, len(genes))
	for k, g := range genes {
		if s := p.trainer.design.scales[g]; weights[k] != 0 {
			terms = append(terms, Term{Index: g, Weight: weights[k], Mean: s.mean, SD: s.sd})
		}
	}
	return terms
}
