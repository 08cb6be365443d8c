package classify

import "math"

// Term is the weight of one gene or covariate, on the standardised scale.
type Term struct {
	// Index is the row in Data.Genes or Data.Covariates.
	Index  int     `json:"index"`
	Weight float64 `json:"weight"`
	Mean   float64 `json:"mean"` // among the training samples
	SD     float64 `json:"sd"`
}

// addTo adds the term's share, at the given weight, to every stride-th score. A missing value
// stands for the training mean, and so adds nothing.
func (t Term) addTo(scores []float64, stride int, weight float64, row []float64, samples []int) {
	slope := weight / t.SD
	for k, i := range samples {
		if v := row[i]; !math.IsNaN(v) {
			scores[k*stride] += slope * (v - t.Mean)
		}
	}
}

// Linear is the rule w'x + b. Of two classes, a sample is called positive if its score is
// above 0. Of several, it is called the one with the highest score.
type Linear struct {
	Intercept float64 `json:"intercept"`
	// Genes holds the genes whose weights are not zero, in order.
	Genes      []Term `json:"genes"`
	Covariates []Term `json:"covariates"`
	// Classes is nil but for a [Multiclass] response, where it holds each class's rule. A term's
	// Weight is then the norm of its weights in those, and the Intercept is 0.
	Classes []ClassRule `json:"classes,omitempty"`
}

// ClassRule is one class's intercept, and its weight for each term of a [Linear].
type ClassRule struct {
	Intercept  float64   `json:"intercept"`
	Genes      []float64 `json:"genes"`
	Covariates []float64 `json:"covariates,omitempty"`
}

// rules returns the rule of each output.
func (l Linear) rules() []ClassRule {
	if l.Classes != nil {
		return l.Classes
	}
	weights := func(terms []Term) []float64 {
		w := make([]float64, len(terms))
		for k, t := range terms {
			w[k] = t.Weight
		}
		return w
	}
	return []ClassRule{{l.Intercept, weights(l.Genes), weights(l.Covariates)}}
}

// withRules is the inverse of rules. It sets the weights of the terms, which have none yet.
func (l Linear) withRules(rules []ClassRule) Linear {
	add := func(_, w float64) float64 { return w }
	if len(rules) == 1 {
		l.Intercept = rules[0].Intercept
	} else {
		l.Classes, add = rules, math.Hypot
	}
	for _, rule := range rules {
		for k, w := range rule.Genes {
			l.Genes[k].Weight = add(l.Genes[k].Weight, w)
		}
		for k, w := range rule.Covariates {
			l.Covariates[k].Weight = add(l.Covariates[k].Weight, w)
		}
	}
	return l
}

// Scores returns w'x + b for the given samples. With K classes, the scores of the i-th are at
// i K to i K + K - 1. It does not use the data's outcome.
func (l Linear) Scores(data Data, samples []int) []float64 {
	rules := l.rules()
	scores := make([]float64, len(samples)*len(rules))
	for k := range scores {
		scores[k] = rules[k%len(rules)].Intercept
	}
	for c, rule := range rules[:min(len(rules), len(scores))] {
		for k, t := range l.Covariates {
			t.addTo(scores[c:], len(rules), rule.Covariates[k], data.Covariates[t.Index], samples)
		}
		for k, t := range l.Genes {
			t.addTo(scores[c:], len(rules), rule.Genes[k], data.Genes[t.Index], samples)
		}
	}
	return scores
}
