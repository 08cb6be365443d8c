package classify

import (
	"cmp"
	"slices"

	"github.com/ladmpsap/pathway/classify/internal/descent"
	"github.com/ladmpsap/pathway/internal/vec"
)

// result describes the current weights.
func (p *Path) result(mu float64, s descent.Solution, tol float64) *Fit {
	fit := &Fit{Mu: mu, Objective: s.Objective, Gap: s.Gap, Converged: s.Within(tol), Iterations: s.Iterations}
	fit.Intercept = s.Free[0]
	for k, c := range p.trainer.loss.Covariates {
		scale := p.trainer.covariates[c]
		fit.Covariates = append(fit.Covariates, Term{c, s.Free[k+1], scale.Mean, scale.SD})
	}
	weights, _ := p.penalty.Weights()
	fit.Genes = p.terms(p.penalty.Genes(), weights)
	if p.groups == nil {
		return fit
	}
	p.penalty.Selected(func(j int, genes []int, weights []float64) {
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
		if s := p.trainer.design.Scales[g]; weights[k] != 0 {
			terms = append(terms, Term{Index: g, Weight: weights[k], Mean: s.Mean, SD: s.SD})
		}
	}
	return terms
}
