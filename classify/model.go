package classify

import "slices"

// Model is a trained classifier that names its inputs, so that it can be saved and
// applied to other data. Its score is
//
//	Intercept + Σ Weight (x - Mean) / SD
//
// over its genes and covariates, where a missing x counts as Mean.
type Model struct {
	PositiveClass string `json:"positive_class"`
	NegativeClass string `json:"negative_class"`
	// Transform, Collapse and Match name how the training matrix was read. New
	// data need the same.
	Transform string `json:"transform"`
	Collapse  string `json:"collapse,omitempty"`
	Match     string `json:"match,omitempty"`

	// Penalty and Mu selected the genes. If Ridge is above 0, the weights come
	// from a refit with that ridge.
	Penalty Penalty `json:"penalty"`
	Mu      float64 `json:"mu"`
	Ridge   float64 `json:"ridge"`

	// Prior is the share of positive samples that the scores assume, given the
	// class weights. Prevalence is their share among the training samples.
	Prior      float64 `json:"prior"`
	Prevalence float64 `json:"prevalence"`

	// Validation is nil if the model was not cross-validated.
	Validation *Validation `json:"validation,omitempty"`

	Intercept  float64          `json:"intercept"`
	Genes      []ModelTerm      `json:"genes"`
	Covariates []ModelCovariate `json:"covariates,omitempty"`
	// Pathways are the names of the selected gene sets. Scores do not use them.
	Pathways []string `json:"pathways"`
}

// Validation is how the procedure that made a model did on held-out samples.
type Validation struct {
	AUC float64 `json:"auc"`
	// BeatsChance says that a permutation test, or else the AUC's interval, rules chance out.
	BeatsChance bool `json:"beats_chance"`
}

// ModelTerm is a [Term] with a name: a gene's id, or a covariate's level.
type ModelTerm struct {
	ID     string  `json:"id"`
	Weight float64 `json:"weight"`
	Mean   float64 `json:"mean"`
	SD     float64 `json:"sd"`
}

// ModelCovariate is a covariate with a term for each of its rows.
type ModelCovariate struct {
	Covariate
	Terms []ModelTerm `json:"terms"`
}

// SetWeights fills in the intercept, genes and covariates. The last two arguments
// describe the rows of the data that l was fitted on.
func (m *Model) SetWeights(l Linear, genes []string, covariates []Covariate) {
	m.Intercept, m.Genes, m.Covariates = l.Intercept, []ModelTerm{}, nil
	for _, t := range l.Genes {
		m.Genes = append(m.Genes, ModelTerm{genes[t.Index], t.Weight, t.Mean, t.SD})
	}
	row := 0
	for _, c := range covariates {
		terms := make([]ModelTerm, c.width())
		for k := range terms {
			// A row that added nothing to the others has no term in l.
			terms[k] = ModelTerm{ID: c.Name, SD: 1}
			if c.Levels != nil {
				terms[k].ID = c.Levels[k+1]
			}
			if at := slices.IndexFunc(l.Covariates, func(t Term) bool { return t.Index == row }); at >= 0 {
				t := l.Covariates[at]
				terms[k] = ModelTerm{terms[k].ID, t.Weight, t.Mean, t.SD}
			}
			row++
		}
		m.Covariates = append(m.Covariates, ModelCovariate{c, terms})
	}
}

// Linear returns the rule for data whose rows are the model's genes, and the rows
// of its covariates, in the model's order.
func (m *Model) Linear() Linear {
	l := Linear{Intercept: m.Intercept}
	for _, t := range m.Genes {
		l.Genes = append(l.Genes, Term{len(l.Genes), t.Weight, t.Mean, t.SD})
	}
	for _, c := range m.Covariates {
		for _, t := range c.Terms {
			l.Covariates = append(l.Covariates, Term{len(l.Covariates), t.Weight, t.Mean, t.SD})
		}
	}
	return l
}
