package classify

import "slices"

// Blend returns the rule whose scores are Σ weights[k] times those of rules[k]. The rules, of which
// there is at least one, must come from one [Trainer], so that they agree on each row's scale.
func Blend(rules []Linear, weights []float64) Linear {
	var l Linear
	for k, rule := range rules {
		if weights[k] != 0 {
			l.Genes, l.Covariates = append(l.Genes, rule.Genes...), append(l.Covariates, rule.Covariates...)
		}
	}
	l.Genes, l.Covariates = unweighted(l.Genes), unweighted(l.Covariates)
	sums := make([]ClassRule, len(rules[0].rules()))
	for c := range sums {
		sums[c] = ClassRule{Genes: make([]float64, len(l.Genes)), Covariates: append([]float64(nil), make([]float64, len(l.Covariates))...)}
	}
	for k, rule := range rules {
		if weights[k] == 0 {
			continue
		}
		for c, part := range rule.rules() {
			sums[c].Intercept += weights[k] * part.Intercept
			addWeights(sums[c].Genes, l.Genes, weights[k], part.Genes, rule.Genes)
			addWeights(sums[c].Covariates, l.Covariates, weights[k], part.Covariates, rule.Covariates)
		}
	}
	return l.withRules(sums)
}

func byIndex(a, b Term) int { return a.Index - b.Index }

// unweighted leaves each row once, in order and with no weight.
func unweighted(terms []Term) []Term {
	slices.SortFunc(terms, byIndex)
	terms = slices.CompactFunc(terms, func(a, b Term) bool { return a.Index == b.Index })
	for k := range terms {
		terms[k].Weight = 0
	}
	return terms
}

// addWeights adds a times the weights of some terms to the sums of all.
func addWeights(sums []float64, all []Term, a float64, weights []float64, some []Term) {
	for k, t := range some {
		at, _ := slices.BinarySearchFunc(all, t, byIndex)
		sums[at] += a * weights[k]
	}
}
