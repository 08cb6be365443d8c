package classify

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
)

// modelFormat is the format_version that Save writes, and the newest that
// LoadModel reads.
const modelFormat = 1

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
	AUC         float64 `json:"auc"`
	BeatsChance bool    `json:"beats_chance"`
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

// modelFile is a Model as it is stored.
type modelFile struct {
	FormatVersion int `json:"format_version"`
	*Model
}

// Save writes the model as JSON. The numbers read back exactly.
func (m *Model) Save(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(modelFile{modelFormat, m})
}

// LoadModel reads what Save wrote, in this release or an earlier one.
func LoadModel(r io.Reader) (*Model, error) {
	text, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	// The version comes first: a newer format may give the other fields new types.
	var head struct {
		FormatVersion int             `json:"format_version"`
		Intercept     json.RawMessage `json:"intercept"`
	}
	if err := json.Unmarshal(text, &head); err != nil {
		return nil, fmt.Errorf("not a model file: %w", err)
	}
	switch {
	case head.FormatVersion > modelFormat:
		return nil, fmt.Errorf("the model has format_version %d, so it needs a newer release; this one reads up to %d", head.FormatVersion, modelFormat)
	case head.FormatVersion < 1 || head.Intercept == nil:
		return nil, errors.New("not a model file: it needs a format_version and an intercept")
	}
	m := &Model{}
	if err := json.Unmarshal(text, m); err != nil {
		return nil, fmt.Errorf("the model is damaged: %w", err)
	}
	if err := m.check(); err != nil {
		return nil, fmt.Errorf("the model is damaged: %w", err)
	}
	return m, nil
}

func (m *Model) check() error {
	switch {
	case m.PositiveClass == "" || m.NegativeClass == "" || m.PositiveClass == m.NegativeClass:
		return errors.New("it does not name two classes")
	case !(m.Prior > 0 && m.Prior < 1 && m.Prevalence > 0 && m.Prevalence < 1):
		return errors.New("its prior and prevalence must lie between 0 and 1")
	case m.Genes == nil:
		return errors.New("it has no list of genes")
	}
	seen := map[string]bool{}
	for _, t := range m.Genes {
		if t.ID == "" || seen[t.ID] || !(t.SD > 0) {
			return fmt.Errorf("gene %q is nameless, repeated or without a positive sd", t.ID)
		}
		seen[t.ID] = true
	}
	for _, c := range m.Covariates {
		if len(c.Terms) != c.width() || slices.ContainsFunc(c.Terms, func(t ModelTerm) bool { return !(t.SD > 0) }) {
			return fmt.Errorf("covariate %q needs %d terms, each with a positive sd", c.Name, c.width())
		}
	}
	return nil
}
