package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/figure"
	"github.com/ladmpsap/pathway/output/internal/page"
)

const curvesName = "survival_curves.tsv"

// A validation fits these to the new samples.
const (
	hazardRatio        crossval.Metric = "hazard_ratio"
	hazardRatioPerSD   crossval.Metric = "hazard_ratio_per_sd"
	hazardRatioHighLow crossval.Metric = "hazard_ratio_high_low"
)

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
		Headline: "Harrell's C-index is how often, of two samples scored by one model, that with the earlier event has the higher risk: 0.5 is guessing, and 1 is perfect.",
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
	a, _ := s.riskGroups("Survival by held-out risk", r.HeldOut(crossval.Pathways), "Each sample is ranked within its fold, by a model that never saw it")
	return a
}

func (s survival) Validate(_ *classify.Model, scores []float64, _ crossval.Figures) Accuracy {
	a, curves := s.riskGroups("Survival by predicted risk", scores, "The samples are cut by their scores into groups of equal size")
	if perUnit, ok := crossval.HazardRatio(s.Survival, scores); ok {
		sd := stat.StdDev(scores, nil)
		perSD := crossval.Estimate{Value: math.Pow(perUnit.Value, sd), Lower: math.Pow(perUnit.Lower, sd), Upper: math.Pow(perUnit.Upper, sd)}
		a.Metrics = crossval.Figures{{Metric: hazardRatio, Estimate: perUnit}, {Metric: hazardRatioPerSD, Estimate: perSD}}
		a.Sentence = fmt.Sprintf("A Cox fit to these samples gives a hazard ratio of %s for one standard deviation of the score.", StyleOf(hazardRatioPerSD).WithInterval(perSD)) +
			calibrationSlope(perUnit)
	}
	low, high := curves[0].Samples, curves[len(curves)-1].Samples
	ends, isHigh := s.Select(slices.Concat(low, high)).(classify.Survival), append(make([]float64, len(low)), slices.Repeat([]float64{1}, len(high))...)
	if e, ok := crossval.HazardRatio(ends, isHigh); ok && len(curves) > 1 {
		a.Metrics = append(a.Metrics, crossval.Figure{Metric: hazardRatioHighLow, Estimate: e})
	}
	return a
}

// calibrationSlope speaks up if the hazard ratio for a rise of 1 in the score is clearly not e, as the model has it.
func calibrationSlope(perUnit crossval.Estimate) string {
	switch {
	case perUnit.Lower > math.E:
		return " The risks here differ more than the scores say."
	case perUnit.Upper < math.E:
		return " The risks here differ less than the scores say."
	}
	return ""
}

// riskGroups takes, for its caption, how the groups were made.
func (s survival) riskGroups(title string, risk []float64, how string) (Accuracy, []crossval.Curve) {
	const eventsForThree = 30
	names := []string{"low", "high"}
	if s.events() >= eventsForThree {
		names = []string{"low", "middle", "high"}
	}
	f := figure.Survival{Heading: figure.Heading{Title: title}, Label: cmp.Or(s.Column, "Time")}
	table := Table{Name: curvesName, Header: []string{"risk_group", "time", "at_risk", "events", "censored", "survival", "lower", "upper"}}
	groupOf := make([]string, s.Len())
	curves := crossval.KaplanMeier(s.Survival, risk, len(names))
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
			"Kaplan-Meier curves, with a tick where a sample is censored. "+how+"; the further the curves part, the more the model knows.")},
		Columns: []Column{{"risk_group", func(p Prediction) any { return groupOf[p.Sample] }}},
		Tables:  []Table{table},
	}, curves
}

func (survival) Apply(m *classify.Model, scores, times []float64) Calls {
	calls := Calls{Phrase: fmt.Sprintf("risk scores from %.2f to %.2f", slices.Min(scores), slices.Max(scores)), Label: "Risk score (log of the hazard)", Values: scores}
	for _, t := range times {
		calls.Columns = append(calls.Columns, Column{"survival_" + strconv.FormatFloat(t, 'f', -1, 64), func(p Prediction) any { return m.Baseline.Survival(p.score(), t) }})
	}
	return calls
}
