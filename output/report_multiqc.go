package output

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"unicode"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
)

// multiQCTable is MultiQC's custom content. Files with one id share a table, in which
// each run is a row.
type multiQCTable struct {
	ID          string                    `json:"id"`
	SectionName string                    `json:"section_name"`
	Description string                    `json:"description"`
	PlotType    string                    `json:"plot_type"`
	Config      map[string]string         `json:"pconfig"`
	Headers     map[string]multiQCHeader  `json:"headers"`
	Data        map[string]map[string]any `json:"data"`
}

type multiQCHeader struct {
	Title       string `json:"title"`
	Description string `json:"description"`
	Format      string `json:"format,omitempty"`
	// Placement orders the columns, as the keys of a map cannot.
	Placement int `json:"placement"`
}

func (r *Run) multiQC() multiQCTable {
	const whole, share = "{:,.0f}", "{:,.3f}"
	summary, e, key, title := r.verdict(), r.estimate(crossval.Pathways), string(r.result.Headline), r.headline().Title
	var balancedError *float64
	if v := r.result.Assessment(crossval.Pathways).Figures.Of(crossval.BalancedError).Value; !math.IsNaN(v) {
		balancedError = &v
	}
	yesNo := map[bool]string{true: "yes", false: "no"}
	headers, row := map[string]multiQCHeader{}, map[string]any{}
	for k, c := range []struct {
		key, title, description, format string
		value                           any
	}{
		{"samples", "Samples", "Samples with an outcome", whole, len(r.study.Design.IDs)},
		{"cautions", "Cautions", "Reasons to doubt the samples", whole, len(r.study.cautions())},
		{"findings", "Findings", "Pathways that went up, down or both ways", whole, len(r.evidence.findings)},
		{"supported_pathways", "Supported", "Pathways on which the test and the model agree", whole, len(r.evidence.supported)},
		{key, title, "Held-out " + title + " of the pathway model", share, e.Value},
		{key + "_lower", title + " lower", "Lower end of its 95% interval", share, e.Lower},
		{key + "_upper", title + " upper", "Upper end of its 95% interval", share, e.Upper},
		{"lasso_" + key, "Lasso " + title, "The same for the lasso, on the same folds", share, r.estimate(crossval.Lasso).Value},
		{"ridge_" + key, "Ridge " + title, "The same for ridge, on the same folds", share, r.estimate(crossval.Ridge).Value},
		{"balanced_error", "Balanced error", "Held-out error, with the classes counted equally", share, balancedError},
		{"permutation_p", "Permutation p", "p-value against shuffled labels", "{:.2g}", summary.PermutationP},
		{"random_sets_p", "Random sets p", "p-value against random gene sets", "{:.2g}", summary.RandomSetsP},
		{"beats_chance", "Beats chance", "If not, the selected pathways should not be interpreted", "", yesNo[summary.BeatsChance]},
		{"selected_pathways", "Pathways", "Pathways in the final model", whole, summary.SelectedPathways},
		{"converged", "Converged", "Whether every fit met its tolerance", "", yesNo[summary.Converged]},
	} {
		headers[c.key] = multiQCHeader{c.title, c.description, c.format, k + 1}
		if c.value != (*float64)(nil) {
			row[c.key] = c.value
		}
	}
	return multiQCTable{
		ID: "pathway", SectionName: "pathway", Description: "An outcome predicted from gene sets, judged by nested cross-validation.",
		PlotType: "table", Config: map[string]string{"id": "pathway_table", "title": "pathway", "col1_header": "Comparison"},
		Headers: headers, Data: map[string]map[string]any{r.study.multiQCRow(): row},
	}
}

// multiQCRow names a run by its outcome and a digest of its data and settings, since
// a row replaces any other of its name. MultiQC puts names into HTML unescaped, and cuts
// them at what looks like a file's extension, so only letters and digits are kept.
func (s description) multiQCRow() string {
	digest := sha256.New()
	_ = json.NewEncoder(digest).Encode([]any{s.Design.IDs, classify.NewResponse(s.Outcome), s.Genes, s.Sets, s.Reading.Values, s.Reading.Genes.Collapse,
		s.Options, s.Procedure, s.Covariates, s.GroupColumn, s.FoldColumn}) // plain data, into a hash
	words := strings.FieldsFunc(strings.Replace(s.words().Subject, " against ", " vs ", 1), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return fmt.Sprintf("%x %s", digest.Sum(nil)[:3], strings.Join(words, " "))
}
