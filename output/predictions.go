package output

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/outcome"
	"github.com/ladmpsap/pathway/qc"
)

// Predictions is a saved model applied to new samples.
type Predictions struct {
	Model *classify.Model
	// Study needs the samples' ids, and the model's kind of outcome and names of classes.
	Study *Study
	// Labelled marks the samples whose outcome the Study holds. It is nil without labels.
	Labelled []bool
	// Scores are laid out as by [classify.Linear.Scores].
	Scores []float64
	// Times are those at which a model of survival gives each sample's chance of it.
	Times []float64
	// Imputed is each sample's share of the genes' weight that had no value.
	Imputed []float64
	// Missing lists the model's genes that no sample has.
	Missing []MissingGene
	// Rescaled says that the genes were standardised on these samples.
	Rescaled bool
}

// MissingGene is a gene with its share of Σ|weight| over a model's genes.
type MissingGene struct {
	ID    string
	Share float64
}

func (p Predictions) missingWeight() (share float64) {
	for _, g := range p.Missing {
		share += g.Share
	}
	return share
}

// assess judges the labelled samples. It leaves out a figure that they cannot give.
func (p Predictions) assess() (labelled int, figures crossval.Figures) {
	samples := seq.Filter(seq.Indices(len(p.Labelled)), func(i int) bool { return p.Labelled[i] })
	if len(samples) == 0 {
		return 0, nil
	}
	response := p.Study.Response()
	bySample := slices.Collect(slices.Chunk(p.Scores, response.Outputs()))
	return len(samples), crossval.Assess(p.Model, response.Select(samples), slices.Concat(seq.Select(bySample, samples)...))
}

func (p Predictions) summary(calls outcome.Calls) object {
	s := p.Study
	labelled, figures := p.assess()
	summary := object{field("outcome", p.Model.Kind()), field("samples", len(s.Design.IDs)), calls.Fields, struct {
		Genes         int          `json:"genes"`
		MissingGenes  int          `json:"missing_genes"`
		MissingWeight float64      `json:"missing_weight"`
		Cautions      []qc.Caution `json:"cautions"`
		Labelled      int          `json:"labelled"`
	}{len(p.Model.Genes), len(p.Missing), p.missingWeight(), s.cautions(), labelled}, valueFields(figures, leadingMetrics(s.outcome()))}
	if !math.IsNaN(figures.Of(s.outcome().Metrics()[0]).Value) {
		summary = append(summary, field("metrics", estimateFields(figures)))
	}
	return summary
}

// Files lists the results.
func (p Predictions) Files() []File {
	o := p.Study.outcome()
	columns, calls := o.Columns(), o.Apply(p.Model, p.Scores, p.Times)
	var truth []outcome.Column
	for k := 0; p.Labelled != nil && k < len(columns.Truth); k++ {
		truth = append(truth, outcome.Column{Name: columns.Truth[k].Name, Cell: func(one outcome.Prediction) any {
			if !p.Labelled[one.Sample] {
				return "NA"
			}
			return columns.Truth[k].Cell(one)
		}})
	}
	imputed := []outcome.Column{{Name: "imputed_weight", Cell: func(one outcome.Prediction) any { return p.Imputed[one.Sample] }}}
	return []File{
		jsonFile("summary.json", p.summary(calls)),
		p.Study.samplesFile("predictions.tsv", outcome.Applied(p.Model, p.Scores), columns.Calls, truth, columns.Details, calls.Columns, imputed),
		tableFile("missing_genes.tsv", []string{"gene", "weight_share"}, func(t *text.Table) {
			for _, g := range p.Missing {
				t.Row(g.ID, g.Share)
			}
		}),
	}
}

// WriteSummary writes the calls, and how right they are if that is known.
func (p Predictions) WriteSummary(w io.Writer) {
	genes, scale := len(p.Model.Genes), "as in training"
	if p.Rescaled {
		scale = "on these samples"
	}
	writeFacts(w, []fact{
		{"Model", fmt.Sprintf("%s; %s", text.Count(len(p.Model.Pathways), "pathway"), text.Count(genes, "gene"))},
		{"Genes", fmt.Sprintf("%s found; %s missing, with %s of the weight", text.Int(genes-len(p.Missing)), text.Int(len(p.Missing)), text.Percent(p.missingWeight()))},
		{"Values", fmt.Sprintf("transform %s; standardised %s", p.Model.Transform, scale)},
		{"Samples", text.Int(len(p.Study.Design.IDs)) + ": " + p.Study.outcome().Apply(p.Model, p.Scores, nil).Phrase},
	})
	if labelled, figures := p.assess(); labelled > 0 {
		fmt.Fprintf(w, "\nOn %s with labels\n", text.Count(labelled, "sample"))
		p.writeFigures(w, figures)
	}
}

func (p Predictions) writeFigures(w io.Writer, figures crossval.Figures) {
	rows := [][]string{{"", "", "95% interval"}}
	for _, f := range figures {
		style := outcome.StyleOf(f.Metric)
		if f.Class != "" {
			style.Title += " of " + text.Printable(f.Class)
		}
		rows = append(rows, []string{style.Title, style.Full(f.Value), style.Interval(f.Estimate)})
	}
	if len(figures) > 0 {
		aligned(w, rows)
	}
	headline := p.Study.outcome().Metrics()[0]
	title := outcome.StyleOf(headline).Title
	var verdict string
	switch e, artefacts := figures.Of(headline), p.Study.artefacts(); {
	case math.IsNaN(e.Value):
		verdict = fmt.Sprintf("Their outcomes are too few or too alike to give the %s.", title)
	case e.Lower <= headline.Chance():
		verdict = fmt.Sprintf("These samples do not show that the model beats chance, whose %s is %g.", title, headline.Chance())
	case artefacts != "":
		verdict = p.Study.qualified("The model seems to predict these samples")
	default:
		return
	}
	fmt.Fprint(w, text.Wrap(verdict, "  "))
}
