package output

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/present"
	"github.com/ladmpsap/pathway/qc"
	"github.com/ladmpsap/pathway/study"
)

type prediction struct {
	*study.Prediction
	study description
	calls present.Calls
	// validation is nil if no sample has an outcome.
	validation *validation
}

func newPrediction(p *study.Prediction) prediction {
	s := description{p.Description}
	return prediction{p, s, s.presenter().Apply(p.Model, p.Scores, p.Times), newValidation(p)}
}

// PredictionFileNames lists every file that a prediction may write.
func PredictionFileNames() []string {
	return slices.Concat([]string{"summary.json", "predictions.tsv", "missing_genes.tsv", "report.html"},
		present.TableNames, figurePaths(present.FigureNames...), figurePaths("validation", "scores"))
}

// Files lists the results.
func (p prediction) Files() []File {
	files := append(p.reportFiles(),
		jsonFile("summary.json", p.summary()),
		p.study.samplesFile("predictions.tsv", present.Applied(p.Model, p.Scores), p.columns(p.study.presenter().Columns().Details)),
		tableFile("missing_genes.tsv", []string{"gene", "weight_share"}, func(t *text.Table) {
			for _, g := range p.Missing {
				t.Row(g.ID, g.Share)
			}
		}))
	if v := p.validation; v != nil {
		for _, t := range v.Tables {
			files = append(files, rowsFile(t.Name, t.Header, t.Rows))
		}
	}
	return files
}

// columns are those of a table of the samples, with the given details.
func (p prediction) columns(details []present.Column) []present.Column {
	o := p.study.presenter().Columns()
	var truth, validated []present.Column
	if p.Labelled != nil {
		truth = p.ifLabelled(o.Truth, func(sample int) int { return sample })
	}
	if v := p.validation; v != nil {
		validated = p.ifLabelled(v.Columns, func(sample int) int { return v.place[sample] })
	}
	imputed := present.Column{Name: "imputed_weight", Cell: func(one present.Prediction) any { return p.Imputed[one.Sample] }}
	return slices.Concat(o.Calls, truth, details, p.calls.Columns, []present.Column{imputed}, validated)
}

// ifLabelled gives NA to a sample without an outcome. The columns know each other one by its place.
func (p prediction) ifLabelled(columns []present.Column, place func(sample int) int) (guarded []present.Column) {
	for _, c := range columns {
		guarded = append(guarded, present.Column{Name: c.Name, Cell: func(one present.Prediction) any {
			if !p.Labelled[one.Sample] {
				return "NA"
			}
			one.Sample = place(one.Sample)
			return c.Cell(one)
		}})
	}
	return guarded
}

func (p prediction) missingWeight() (share float64) {
	for _, g := range p.Missing {
		share += g.Share
	}
	return share
}

func (p prediction) summary() object {
	s, v := p.study, cmp.Or(p.validation, &validation{})
	leading := leadingMetrics(s.presenter())
	for _, f := range v.Metrics {
		leading = append(slices.Clip(leading), f.Metric)
	}
	summary := object{field("outcome", p.Model.Kind()), field("samples", len(s.Design.IDs)), p.calls.Fields, struct {
		Genes         int          `json:"genes"`
		MissingGenes  int          `json:"missing_genes"`
		MissingWeight float64      `json:"missing_weight"`
		Cautions      []qc.Caution `json:"cautions"`
		Labelled      int          `json:"labelled"`
		Seen          bool         `json:"training_samples"`
	}{len(p.Model.Genes), len(p.Missing), p.missingWeight(), s.cautions(), v.samples, p.Seen}, valueFields(v.figures, leading)}
	if !math.IsNaN(v.figures.Of(leading[0]).Value) {
		summary = append(summary, field("beats_chance", v.beatsChance()), field("metrics", estimateFields(v.figures)))
	}
	if p.Model.Validation != nil {
		summary = append(summary, field("cross_validation", p.Model.Validation))
	}
	return summary
}

func (p prediction) facts() []fact {
	genes, scale := len(p.Model.Genes), "as in training"
	if p.Rescaled {
		scale = "on these samples"
	}
	model := fmt.Sprintf("%s; %s", text.Count(len(p.Model.Pathways), "pathway"), text.Count(genes, "gene"))
	if p.Model.Penalty == classify.Penalty(crossval.Lasso) {
		model = "a signature of " + text.Count(genes, "gene")
	}
	if covariates := len(p.Model.Covariates); covariates > 0 {
		model += "; " + text.Count(covariates, "covariate")
	}
	return []fact{
		{"Model", model},
		{"Genes", fmt.Sprintf("%s found; %s missing, with %s of the weight", text.Int(genes-len(p.Missing)), text.Int(len(p.Missing)), text.Percent(p.missingWeight()))},
		{"Values", fmt.Sprintf("transform %s; standardised %s", p.Model.Transform, scale)},
		{"Samples", text.Int(len(p.study.Design.IDs)) + ": " + p.calls.Phrase},
	}
}

// WriteSummary writes the calls, and how right they are if that is known.
func (p prediction) WriteSummary(w io.Writer) {
	writeFacts(w, p.facts())
	v := p.validation
	if v == nil {
		return
	}
	fmt.Fprintf(w, "\nOn %s with labels\n", text.Count(v.samples, "sample"))
	rows := [][]string{{"", "", "95% interval"}}
	for _, f := range v.figures {
		style := styleOf(f)
		rows = append(rows, []string{style.Title, style.Full(f.Value), style.Interval(f.Estimate)})
	}
	if len(v.figures) > 0 {
		aligned(w, rows)
	}
	fmt.Fprint(w, text.Wrap(strings.Join(append([]string{v.verdict()}, v.sentences()...), " "), "  "))
}
