package output

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/present"
)

// leadingMetrics are those that stand in a summary.
func leadingMetrics(o present.Presenter) []crossval.Metric {
	all := o.Metrics()
	return all[:min(len(all), 3)]
}

// figureName is a figure's name in tables and JSON.
func figureName(f crossval.Figure) string {
	if f.Class == "" {
		return string(f.Metric)
	}
	return string(f.Metric) + "_" + f.Class
}

// valueFields has the value of each of the metrics that exists.
func valueFields(figures crossval.Figures, metrics []crossval.Metric) (fields object) {
	for _, m := range metrics {
		if v := figures.Of(m).Value; !math.IsNaN(v) {
			fields = append(fields, field(string(m), v))
		}
	}
	return fields
}

func estimateFields(figures crossval.Figures) (fields object) {
	for _, f := range figures {
		fields = append(fields, field(figureName(f), f.Estimate))
	}
	return fields
}

// forTerminal returns a metric's value in full.
func forTerminal(m crossval.Metric, v float64) string {
	if math.IsNaN(v) {
		return "-"
	}
	return present.StyleOf(m).Full(v)
}

// headline is the style of the metric by which methods are compared.
func (r *Run) headline() present.Style { return present.StyleOf(r.result.Headline) }

// estimate returns a method's headline.
func (r *Run) estimate(m crossval.Method) crossval.Estimate { return r.result.Assessment(m).Headline() }

// withGain adds to a method's figures the lead that the pathways have over it.
func (r *Run) withGain(a crossval.Assessment) crossval.Figures {
	gain := crossval.Figure{Metric: "pathways_" + r.result.Headline + "_gain", Estimate: a.PathwaysGain}
	return append(slices.Clone(a.Figures), gain)
}

// foldFigures are those that mean something in a single fold, in the order of folds.tsv.
func (r *Run) foldFigures(f crossval.Fold) crossval.Figures {
	all := crossval.Figures{
		{Metric: crossval.Error, Estimate: crossval.Estimate{Value: f.Error}},
		{Metric: crossval.BalancedError, Estimate: crossval.Estimate{Value: f.BalancedError}},
		{Metric: r.result.Headline, Estimate: crossval.Estimate{Value: f.Headline}},
	}
	return slices.DeleteFunc(all, func(f crossval.Figure) bool { return !slices.Contains(r.presenter.Metrics(), f.Metric) })
}

// method describes one for people. A variant of another stands beneath it, under a short name.
type method struct {
	name, about, variant string
	usesSets             bool
}

func (r *Run) method(m crossval.Method) method {
	return map[crossval.Method]method{
		crossval.Pathways:   {"Pathways", refitRule(r.study.Procedure.Refit), "", true},
		crossval.Penalised:  {"Penalised fit", "selects the pathways", "penalised fit", true},
		crossval.Retrained:  {"Retrained fit", "ridge on their genes", "retrained fit", true},
		crossval.Lasso:      {"Lasso", "picks genes from the sets", "", false},
		crossval.Ridge:      {"Ridge", "every gene in the sets", "", false},
		crossval.Covariates: {"Covariates alone", "no genes", "", false},
		crossval.Majority:   {r.words.Guess, r.words.GuessRule, "", false},
		crossval.Blend:      {"Blend", "of pathways, lasso and ridge", "", true},
		crossval.LassoRidge: {"Blend without pathways", "of lasso and ridge alone", "without pathways", false},
		crossval.Signature:  {"Signature", "at most " + text.Count(r.study.Procedure.MaxGenes, "gene"), "", false},
	}[m]
}

// scored names a method with its headline, as in "lasso (AUC 0.72)".
func (r *Run) scored(m crossval.Method) string {
	return fmt.Sprintf("%s (%s %s)", strings.ToLower(r.method(m).name), r.headline().Title, r.headline().Full(r.estimate(m).Value))
}

// rivals lists the methods that rank samples, without their variants.
func (r *Run) rivals() (rivals []present.Rival) {
	for _, a := range r.result.Assessments {
		if m := r.method(a.Method); m.variant == "" && a.Method != crossval.Majority {
			rivals = append(rivals, present.Rival{Method: a.Method, Name: m.name})
		}
	}
	return rivals
}
