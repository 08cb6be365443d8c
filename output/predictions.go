package output

import (
	"fmt"
	"io"
	"math"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/present"
	"github.com/ladmpsap/pathway/qc"
	"github.com/ladmpsap/pathway/study"
)

type prediction struct {
	*study.Prediction
	study description
}

func (p prediction) missingWeight() (share float64) {
	for _, g := range p.Missing {
		share += g.Share
	}
	return share
}

func (p prediction) summary(calls present.Calls) object {
	s := p.study
	labelled, figures := p.Assess()
	summary := object{field("outcome", p.Model.Kind()), field("samples", len(s.Design.IDs)), calls.Fields, struct {
		Genes         int          `json:"genes"`
		MissingGenes  int          `json:"missing_genes"`
		MissingWeight float64      `json:"missing_weight"`
		Cautions      []qc.Caution `json:"cautions"`
		Labelled      int          `json:"labelled"`
	}{len(p.Model.Genes), len(p.Missing), p.missingWeight(), s.cautions(), labelled}, valueFields(figures, leadingMetrics(s.presenter()))}
	if !math.IsNaN(figures.Of(s.presenter().Metrics()[0]).Value) {
		summary = append(summary, field("metrics", estimateFields(figures)))
	}
	return summary
}

// Files lists the results.
func (p prediction) Files() []File {
	o := p.study.presenter()
	columns, calls := o.Columns(), o.Apply(p.Model, p.Scores, p.Times)
	var truth []present.Column
	for k := 0; p.Labelled != nil && k < len(columns.Truth); k++ {
		truth = append(truth, present.Column{Name: columns.Truth[k].Name, Cell: func(one present.Prediction) any {
			if !p.Labelled[one.Sample] {
				return "NA"
			}
			return columns.Truth[k].Cell(one)
		}})
	}
	imputed := []present.Column{{Name: "imputed_weight", Cell: func(one present.Prediction) any { return p.Imputed[one.Sample] }}}
	return []File{
		jsonFile("summary.json", p.summary(calls)),
		p.study.samplesFile("predictions.tsv", present.Applied(p.Model, p.Scores), columns.Calls, truth, columns.Details, calls.Columns, imputed),
		tableFile("missing_genes.tsv", []string{"gene", "weight_share"}, func(t *text.Table) {
			for _, g := range p.Missing {
				t.Row(g.ID, g.Share)
			}
		}),
	}
}

// WriteSummary writes the calls, and how right they are if that is known.
func (p prediction) WriteSummary(w io.Writer) {
	genes, scale := len(p.Model.Genes), "as in training"
	if p.Rescaled {
		scale = "on these samples"
	}
	writeFacts(w, []fact{
		{"Model", fmt.Sprintf("%s; %s", text.Count(len(p.Model.Pathways), "pathway"), text.Count(genes, "gene"))},
		{"Genes", fmt.Sprintf("%s found; %s missing, with %s of the weight", text.Int(genes-len(p.Missing)), text.Int(len(p.Missing)), text.Percent(p.missingWeight()))},
		{"Values", fmt.Sprintf("transform %s; standardised %s", p.Model.Transform, scale)},
		{"Samples", text.Int(len(p.study.Design.IDs)) + ": " + p.study.presenter().Apply(p.Model, p.Scores, nil).Phrase},
	})
	if labelled, figures := p.Assess(); labelled > 0 {
		fmt.Fprintf(w, "\nOn %s with labels\n", text.Count(labelled, "sample"))
		p.writeFigures(w, figures)
	}
}

func (p prediction) writeFigures(w io.Writer, figures crossval.Figures) {
	rows := [][]string{{"", "", "95% interval"}}
	for _, f := range figures {
		style := present.StyleOf(f.Metric)
		if f.Class != "" {
			style.Title += " of " + text.Printable(f.Class)
		}
		rows = append(rows, []string{style.Title, style.Full(f.Value), style.Interval(f.Estimate)})
	}
	if len(figures) > 0 {
		aligned(w, rows)
	}
	headline := p.study.presenter().Metrics()[0]
	title := present.StyleOf(headline).Title
	var verdict string
	switch e, artefacts := figures.Of(headline), p.study.artefacts(); {
	case math.IsNaN(e.Value):
		verdict = fmt.Sprintf("Their outcomes are too few or too alike to give the %s.", title)
	case e.Lower <= headline.Chance():
		verdict = fmt.Sprintf("These samples do not show that the model beats chance, whose %s is %g.", title, headline.Chance())
	case artefacts != "":
		verdict = p.study.qualified("The model seems to predict these samples")
	default:
		return
	}
	fmt.Fprint(w, text.Wrap(verdict, "  "))
}
