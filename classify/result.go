package classify

import (
	"cmp"
	"slices"

	"github.com/ladmpsap/pathway/internal/vec"
)

// linear describes the last fit with the given weights, in the response's units.
func (p *Path) linear(features []int, weights []float64) Linear {
	t, s := p.trainer, p.last
	genes, rules := t.terms(features, weights)
	l := Linear{Genes: genes}
	for k := range rules {
		rules[k].Intercept = t.offset + t.unit*s.Free[0][k]
	}
	for j, c := range t.loss.Covariates {
		l.Covariates = append(l.Covariates, Term{Index: c, Mean: t.covariates[c].Mean, SD: t.covariates[c].SD})
		for k := range rules {
			rules[k].Covariates = append(rules[k].Covariates, t.unit*s.Free[1+j][k])
		}
	}
	return l.withRules(rules)
}

func (p *Path) pathways() []Pathway {
	if p.groups == nil {
		return nil
	}
	var selected []Pathway
	p.penalty.Selected(func(j int, features []int, weights []float64) {
		genes, rules := p.trainer.terms(features, weights)
		l := Linear{Genes: genes}.withRules(rules)
		selected = append(selected, Pathway{
			Sets: p.groups.Sets[j], Size: len(p.groups.Group(j)), Genes: l.Genes, Classes: l.Classes, Norm: p.trainer.unit * vec.Norm(weights),
		})
	})
	slices.SortFunc(selected, func(a, b Pathway) int {
		return cmp.Or(cmp.Compare(b.Norm, a.Norm), a.Sets[0]-b.Sets[0])
	})
	return selected
}

// terms lists the genes with a weight that is not zero, and gives their weights in each output.
// The features must be in order.
func (t *Trainer) terms(features []int, weights []float64) ([]Term, []ClassRule) {
	outputs := t.design.Outputs
	terms, rules := make([]Term, 0, len(features)/outputs), make([]ClassRule, outputs)
	for k := range rules {
		rules[k].Genes = make([]float64, 0, cap(terms))
	}
	for at, f := range features {
		if weights[at] == 0 {
			continue
		}
		if g := f / outputs; len(terms) == 0 || terms[len(terms)-1].Index != g {
			terms = append(terms, Term{Index: g, Mean: t.design.Scales[g].Mean, SD: t.design.Scales[g].SD})
			for k := range rules {
				rules[k].Genes = append(rules[k].Genes, 0)
			}
		}
		rules[f%outputs].Genes[len(terms)-1] = t.unit * weights[at]
	}
	return terms, rules
}
