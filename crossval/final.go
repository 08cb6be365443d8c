package crossval

import "github.com/ladmpsap/pathway/classify"

// Significance is the p-value at or below which a permutation test rules chance out.
const Significance = 0.05

// Decisive reports whether there is a test, with enough draws to reach [Significance].
func (t *NullTest) Decisive() bool { return t != nil && 1/float64(1+len(t.AUCs)) <= Significance }

// BeatsChance reports whether the interval of a method's headline lies above chance. For Pathways,
// decisive permutations have the last word.
func (r *Result) BeatsChance(m Method) bool {
	if m == Pathways && r.Permutation.Decisive() {
		return r.Permutation.P <= Significance
	}
	a := r.Assessment(m)
	return a != nil && a.Headline().Lower > r.Headline.Chance()
}

// Model returns the final fit that predicts as Pathways.
func (r *Result) Model() *classify.Fit {
	if r.Final.Retrained {
		return r.Final.Model.Retrained
	}
	return r.Final.Model.Penalised
}

// NamedModel returns the final model of Pathways, Blend or Signature, or nil if the result has none. The
// arguments are the task's options and the names of its rows. What is left to the caller is
// the names of two classes and of the pathways, and how the matrix was read.
func (r *Result) NamedModel(m Method, o classify.Options, genes []string, covariates []classify.Covariate) *classify.Model {
	final, a := r.Final, r.Assessment(m)
	model := &classify.Model{Penalty: o.Penalty, Mu: final.Mu, Pathways: []string{}}
	if final.Retrained {
		model.Ridge = final.Ridge
	}
	var rule classify.Linear
	switch {
	case m == Pathways:
		rule = r.Model().Linear
	case m == Blend && a != nil && final.Model.Blend != nil:
		rule = final.Model.Blend.Linear
	case m == Signature && a != nil && final.Model.Signature != nil:
		s := final.Model.Signature
		rule, model.Penalty, model.Mu, model.Ridge = s.Linear, classify.Penalty(Lasso), s.Mu, s.Ridge
	default:
		return nil
	}
	model.SetWeights(rule, genes, covariates)
	model.SetResponse(r.Response, o.ClassWeight, final.Model.Scores[m])
	e := a.Headline()
	model.Validation = &classify.Validation{Metric: string(r.Headline), Value: e.Value, Lower: e.Lower, Upper: e.Upper, BeatsChance: r.BeatsChance(m)}
	if v := model.Validation; model.Kind() == classify.KindBinary {
		v.AUC, v.Metric, v.Value = v.Value, "", 0
	}
	return model
}
