package classify

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
)

// modelFormat is the newest format_version. A model is saved in the oldest that holds it: 1 has two
// classes, 2 adds the other outcomes, and 3 the reference of counts and the meaning of zeros.
const modelFormat = 3

// modelFile is a Model as it is stored.
type modelFile struct {
	FormatVersion int `json:"format_version"`
	*Model
}

// Save writes the model as JSON. The numbers read back exactly.
func (m *Model) Save(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	version := 2
	if m.Reference != nil || m.Zeros != "" {
		version = 3
	} else if m.Kind() == KindBinary {
		version = 1
	}
	return encoder.Encode(modelFile{version, m})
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
	if _, known := kinds[m.Kind()]; !known {
		return nil, fmt.Errorf("the model's outcome is %q, so it needs a newer release", m.Outcome)
	}
	if head.FormatVersion == 3 && m.Reference == nil && (m.Zeros == "" || m.Transform == "tmm") {
		return nil, errors.New("the model is damaged: it has no reference for its counts")
	}
	if err := m.check(); err != nil {
		return nil, fmt.Errorf("the model is damaged: %w", err)
	}
	return m, nil
}

func (m *Model) check() error {
	if err := kinds[m.Kind()].checkModel(m); err != nil {
		return err
	}
	switch {
	case m.Genes == nil:
		return errors.New("it has no list of genes")
	case m.Classes != nil && m.Kind() != KindMulticlass:
		return fmt.Errorf("it lists classes, but its outcome is %s", m.Kind())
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
