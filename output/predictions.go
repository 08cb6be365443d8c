package output

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
)

// Predictions is a saved model applied to new samples.
type Predictions struct {
	Model   *classify.Model
	Samples []string
	Scores  []float64
	// Imputed is each sample's share of the genes' weight that had no value.
	Imputed []float64
	// Positive and Labelled are nil without labels.
	Positive, Labelled []bool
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

// predictionSummary is summary.json. A figure that needs a class which is absent is left out.
type predictionSummary struct {
	Samples           int     `json:"samples"`
	PredictedPositive int     `json:"predicted_positive"`
	PositiveClass     string  `json:"positive_class"`
	NegativeClass     string  `json:"negative_class"`
	Genes             int     `json:"genes"`
	MissingGenes      int     `json:"missing_genes"`
	MissingWeight     float64 `json:"missing_weight"`
	Labelled          int     `json:"labelled"`

	AUC           *float64          `json:"auc,omitempty"`
	Error         *float64          `json:"error,omitempty"`
	BalancedError *float64          `json:"balanced_error,omitempty"`
	Metrics       *crossval.Metrics `json:"metrics,omitempty"`
}

func (p Predictions) shift() float64 { return classify.PriorShift(p.Model.Prior, p.Model.Prevalence) }

func (p Predictions) summary() predictionSummary {
	s := predictionSummary{
		Samples: len(p.Samples), PositiveClass: p.Model.PositiveClass, NegativeClass: p.Model.NegativeClass,
		Genes: len(p.Model.Genes), MissingGenes: len(p.Missing),
	}
	for _, g := range p.Missing {
		s.MissingWeight += g.Share
	}
	var scores []float64
	var positive []bool
	for i, score := range p.Scores {
		if score > 0 {
			s.PredictedPositive++
		}
		if p.Labelled != nil && p.Labelled[i] {
			scores, positive = append(scores, score), append(positive, p.Positive[i])
		}
	}
	if s.Labelled = len(scores); s.Labelled == 0 {
		return s
	}
	m := crossval.Evaluate(scores, positive, p.shift())
	if s.Error = &m.Error.Value; !math.IsNaN(m.AUC.Value) {
		s.AUC, s.BalancedError, s.Metrics = &m.AUC.Value, &m.BalancedError.Value, &m
	}
	return s
}

// Files lists the results.
func (p Predictions) Files() []File {
	class := map[bool]string{true: p.Model.PositiveClass, false: p.Model.NegativeClass}
	header := []string{"sample", "probability", "predicted", "score", "probability_at_prevalence", "imputed_weight"}
	const labelAt = 3
	if p.Labelled != nil {
		header = slices.Insert(header, labelAt, "label")
	}
	return []File{
		jsonFile("summary.json", p.summary()),
		tableFile("predictions.tsv", header, func(t *text.Table) {
			for i, score := range p.Scores {
				row := []any{p.Samples[i], classify.Probability(score), class[score > 0], score, classify.Probability(score + p.shift()), p.Imputed[i]}
				switch {
				case p.Labelled == nil:
				case p.Labelled[i]:
					row = slices.Insert(row, labelAt, any(class[p.Positive[i]]))
				default:
					row = slices.Insert(row, labelAt, any("NA"))
				}
				t.Row(row...)
			}
		}),
		tableFile("missing_genes.tsv", []string{"gene", "weight_share"}, func(t *text.Table) {
			for _, g := range p.Missing {
				t.Row(g.ID, g.Share)
			}
		}),
	}
}

// WriteSummary writes the calls, and how right they are if that is known.
func (p Predictions) WriteSummary(w io.Writer) {
	s := p.summary()
	scale := "as in training"
	if p.Rescaled {
		scale = "on these samples"
	}
	writeFacts(w, []fact{
		{"Model", fmt.Sprintf("%s with %s; %s is the positive class", text.Count(len(p.Model.Pathways), "pathway"), text.Count(s.Genes, "gene"), s.PositiveClass)},
		{"Genes", fmt.Sprintf("%s found; %s missing, with %s of the weight", text.Int(s.Genes-s.MissingGenes), text.Int(s.MissingGenes), text.Percent(s.MissingWeight))},
		{"Values", fmt.Sprintf("transform %s; standardised %s", p.Model.Transform, scale)},
		{"Samples", fmt.Sprintf("%s: %s called %s and %s called %s", text.Int(s.Samples),
			text.Int(s.PredictedPositive), s.PositiveClass, text.Int(s.Samples-s.PredictedPositive), s.NegativeClass)},
	})
	if s.Labelled == 0 {
		return
	}
	fmt.Fprintf(w, "\nOn %s with labels\n", text.Count(s.Labelled, "sample"))
	if s.Metrics == nil {
		fmt.Fprintf(w, "  Error %s. They are all of one class, so there is no AUC.\n", percent(*s.Error))
		return
	}
	share := func(name string, e crossval.Estimate) []string {
		return []string{name, percent(e.Value), percent(e.Lower) + " to " + percent(e.Upper)}
	}
	m := s.Metrics
	aligned(w, [][]string{
		{"", "", "95% interval"}, {"AUC", decimal(m.AUC.Value), interval(m.AUC)},
		share("Error", m.Error), share("Balanced error", m.BalancedError), share("Sensitivity", m.Sensitivity), share("Specificity", m.Specificity),
	})
	if m.AUC.Lower <= 0.5 {
		fmt.Fprintln(w, "  These samples do not show that the model beats chance, an AUC of 0.5.")
	}
}
