package classify

import (
	"cmp"
	"encoding/json"
	"slices"
)

// Model is a trained rule that names its inputs, so that it can be saved and
// applied to other data. Its score is
//
//	Intercept + Σ Weight (x - Mean) / SD
//
// over its genes and covariates, where a missing x counts as Mean. With several
// classes, each has an intercept and weights of its own, as in a [Linear].
type Model struct {
	// Outcome is empty for two classes, which the next two fields then name.
	Outcome       Kind   `json:"outcome,omitempty"`
	PositiveClass string `json:"positive_class,omitempty"`
	NegativeClass string `json:"negative_class,omitempty"`
	// Transform, Collapse, Match and Zeros name how the training matrix was read. New
	// data need the same.
	Transform string `json:"transform"`
	Collapse  string `json:"collapse,omitempty"`
	Match     string `json:"match,omitempty"`
	Zeros     string `json:"zeros,omitempty"`
	// IDMap is the name of MSigDB's annotation, if that gave the genes their symbols.
	IDMap string `json:"id_map,omitempty"`

	// Penalty and Mu selected the genes. If Ridge is above 0, the weights come
	// from a refit with that ridge. A short signature's penalty is "lasso".
	Penalty Penalty `json:"penalty"`
	Mu      float64 `json:"mu"`
	Ridge   float64 `json:"ridge"`

	// Prior is the share of positive samples that the scores assume, given the
	// class weights. Prevalence is their share among the training samples.
	Prior      float64 `json:"prior,omitempty"`
	Prevalence float64 `json:"prevalence,omitempty"`

	// Validation is nil if the model was not cross-validated.
	Validation *Validation `json:"validation,omitempty"`

	Intercept  float64          `json:"intercept"`
	Genes      []ModelTerm      `json:"genes"`
	Covariates []ModelCovariate `json:"covariates,omitempty"`
	// Classes is set for several classes, and Baseline for survival.
	Classes  []ModelClass `json:"classes,omitempty"`
	Baseline *Baseline    `json:"baseline,omitempty"`
	// Pathways are the names of the selected gene sets. Scores do not use them.
	Pathways []string `json:"pathways"`
	// Reference is set for the transform tmm.
	Reference *Reference `json:"reference,omitempty"`
}

// Reference is what the normalisation of counts keeps of the training samples. It converts to the
// type of that name in package ingest, which describes it.
type Reference struct {
	Genes      []string  `json:"genes"`
	Counts     []float64 `json:"counts"`
	MeanFactor float64   `json:"mean_factor"`
	MeanSize   float64   `json:"mean_size"`
}

// Validation is how the procedure that made a model did on held-out samples.
type Validation struct {
	// AUC is the figure of two classes. Other outcomes name theirs, such as c_index, in Metric.
	AUC    float64 `json:"auc"`
	Metric string  `json:"metric,omitempty"`
	Value  float64 `json:"value,omitempty"`
	// Lower and Upper are the figure's 95% interval. Both are 0 in a model of a release that kept none.
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
	// BeatsChance says that a permutation test, or else the figure's interval, rules chance out.
	BeatsChance bool `json:"beats_chance"`
}

// MarshalJSON writes the AUC or the named figure, and not both; and the interval if there is one.
func (v Validation) MarshalJSON() ([]byte, error) {
	fields := map[string]any{"auc": v.AUC}
	if v.Metric != "" {
		fields = map[string]any{"metric": v.Metric, "value": v.Value}
	}
	if fields["beats_chance"] = v.BeatsChance; v.Lower != 0 || v.Upper != 0 {
		fields["lower"], fields["upper"] = v.Lower, v.Upper
	}
	return json.Marshal(fields)
}

// Kind returns the kind of response that the model predicts.
func (m *Model) Kind() Kind { return cmp.Or(m.Outcome, KindBinary) }

// SetResponse fills in what the model keeps of its training samples' outcome: its kind, the
// classes' shares, or the baseline hazard. Only that needs scores, the model's for those samples.
// The names of two classes are left to the caller.
func (m *Model) SetResponse(r Response, weight ClassWeight, scores []float64) {
	if m.Outcome = r.Kind(); m.Outcome == KindBinary {
		m.Outcome = ""
	}
	r.describe(m, weight, scores)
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
	m.resizeClasses(len(l.Classes))
	for k, rule := range l.Classes {
		byRow := make([]float64, row)
		for at, t := range l.Covariates {
			byRow[t.Index] = rule.Covariates[at]
		}
		m.Classes[k].ClassRule = ClassRule{rule.Intercept, slices.Clone(rule.Genes), append([]float64(nil), byRow...)}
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
	for _, c := range m.Classes {
		l.Classes = append(l.Classes, c.ClassRule)
	}
	return l
}
