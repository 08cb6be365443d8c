package present

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/figure"
	"github.com/ladmpsap/pathway/output/internal/page"
)

const curvesName = "survival_curves.tsv"

type survival struct {
	classify.Survival
	naming
}

func (s survival) events() int { return seq.Count(s.Event, true) }

func (s survival) Words() Words {
	counts := fmt.Sprintf("%s, %s censored", text.Count(s.events(), "event"), text.Int(s.Len()-s.events()))
	return Words{
		Subject: "survival", Samples: counts,
		Study: fmt.Sprintf("related survival to the expression of %s (%s)", text.Count(s.Len(), "sample"), counts), Task: "predict survival",
		Score: "log of the hazard", High: "a higher risk", Low: "a lower risk", Up: "Up with risk",
		Regression: "Cox regression", Weighting: "tied times handled by Breslow's rule", Loss: "partial likelihood loss",
		Guess: "One risk for all", GuessRule: "no information",
		Headline: "Harrell's C-index is how often, of two samples of one fold, that with the earlier event has the higher risk: 0.5 is guessing, and 1 is perfect.",
		Others:   "The partial likelihood is the gain in its logarithm over one risk for all, for each event; higher is better.",
	}
}

func (survival) Metrics() []crossval.Metric {
	return []crossval.Metric{crossval.CIndex, crossval.PartialLikelihood}
}

func (s survival) Strata() Strata { return twoStrata(s.Event, "Event", "Censored") }

func (s survival) Counts() any { return map[string]int{"events": s.events()} }

func (s survival) Columns() Columns {
	return Columns{
		Calls: []Column{scoreColumn},
		Truth: []Column{
			{"time", func(p Prediction) any { return s.Time[p.Sample] }},
			{"event", func(p Prediction) any { return 1 - stratumOf(s.Event[p.Sample]) }},
		},
	}
}

func (s survival) Accuracy(r *crossval.Result, _ crossval.Design, _ []Rival) Accuracy {
	const eventsForThree = 30
	names := []string{"low", "high"}
	if s.events() >= eventsForThree {
		names = []string{"low", "middle", "high"}
	}
	f := figure.Survival{Heading: figure.Heading{Title: "Survival by held-out risk"}, Label: cmp.Or(s.Column, "Time")}
	table := Table{Name: curvesName, Header: []string{"risk_group", "time", "at_risk", "events", "censored", "survival", "lower", "upper"}}
	groupOf := make([]string, s.Len())
	curves := crossval.KaplanMeier(s.Survival, r.HeldOut(crossval.Pathways), len(names))
	for _, c := range curves {
		name := names[c.Group]
		if len(curves) == 1 {
			name = "same"
		}
		for _, i := range c.Samples {
			groupOf[i] = name
		}
		line := figure.Curve{Name: name + " risk", Risk: float64(c.Group) / float64(len(names)-1), AtRisk: c.AtRisk}
		for _, step := range c.Steps {
			line.Steps = append(line.Steps, figure.Step{Time: step.Time, Share: step.Survival.Value, Censored: step.Censored > 0})
			table.Rows = append(table.Rows, []any{name, step.Time, step.AtRisk, step.Events, step.Censored, step.Survival.Value, step.Survival.Lower, step.Survival.Upper})
		}
		f.Curves = append(f.Curves, line)
	}
	return Accuracy{
		Figures: []page.Figure{page.Drawn("survival", f,
			"Kaplan-Meier curves, with a tick where a sample is censored. Each sample is ranked within its fold, by a model that never saw it; the further the curves part, the more the model knows.")},
		Columns: []Column{{"risk_group", func(p Prediction) any { return groupOf[p.Sample] }}},
		Tables:  []Table{table},
	}
}

func (survival) Apply(m *classify.Model, scores, times []float64) Calls {
	calls := Calls{Phrase: fmt.Sprintf("risk scores from %.2f to %.2f; a score that is 1 higher has 2.7 times the hazard", slices.Min(scores), slices.Max(scores))}
	for _, t := range times {
		calls.Columns = append(calls.Columns, Column{"survival_" + strconv.FormatFloat(t, 'f', -1, 64), func(p Prediction) any { return m.Baseline.Survival(p.score(), t) }})
	}
	return calls
}
