package output

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/figure"
	"github.com/ladmpsap/pathway/output/internal/page"
	"github.com/ladmpsap/pathway/output/internal/present"
	"github.com/ladmpsap/pathway/study"
)

// validation is how a saved model did on the new samples that have an outcome.
type validation struct {
	present.Accuracy
	study   description // with the outcome of those samples alone
	samples int
	place   []int // of each labelled sample among them
	seen    bool

	figures  crossval.Figures
	headline crossval.Metric
	// trained is the headline in the model's own cross-validation, if it had one.
	trained *crossval.Estimate
}

func newValidation(p *study.Prediction) *validation {
	samples, figures := p.Assess()
	if samples == 0 {
		return nil
	}
	labelled := *p.Description
	var scores []float64
	labelled.Outcome, scores = p.LabelledPart()
	v := &validation{study: description{&labelled}, samples: samples, seen: p.Seen}
	o := v.study.presenter()
	v.Accuracy, v.headline = o.Validate(p.Model, scores, figures), o.Metrics()[0]
	v.figures = slices.Concat(figures, v.Metrics)
	before := 0
	for _, has := range p.Labelled {
		if v.place = append(v.place, before); has {
			before++
		}
	}
	if cv := p.Model.Validation; cv != nil {
		value := cmp.Or(cv.Value, cv.AUC)
		v.trained = &crossval.Estimate{Value: value, Lower: cv.Lower, Upper: cv.Upper}
		if cv.Lower == cv.Upper {
			v.trained.Lower, v.trained.Upper = value, value
		}
	}
	return v
}

// styleOf names a figure's class in its title.
func styleOf(f crossval.Figure) present.Style {
	style := present.StyleOf(f.Metric)
	if f.Class != "" {
		style.Title += " of " + text.Printable(f.Class)
	}
	return style
}

func (v *validation) estimate() crossval.Estimate { return v.figures.Of(v.headline) }

func (v *validation) beatsChance() bool { return v.estimate().Lower > v.headline.Chance() }

// holds reports whether nothing speaks against the model.
func (v *validation) holds() bool { return v.beatsChance() && !v.seen && v.study.artefacts() == "" }

func (v *validation) verdict() string {
	style, e := present.StyleOf(v.headline), v.estimate()
	switch {
	case v.seen:
		return "These are the samples that the model was trained on, so they cannot validate it."
	case math.IsNaN(e.Value):
		return fmt.Sprintf("These samples' outcomes are too few or too alike to give the %s.", style.Title)
	case !v.beatsChance():
		return fmt.Sprintf("These samples do not show that the model beats chance: its %s is %s, and guessing gives %g.", style.Title, style.WithInterval(e), v.headline.Chance())
	case !v.holds():
		return v.study.qualified("The model seems to predict these samples")
	}
	return fmt.Sprintf("The model beats chance in these samples: its %s is %s.", style.Title, style.WithInterval(e))
}

// sentences follow the verdict.
func (v *validation) sentences() (all []string) {
	if style, e := present.StyleOf(v.headline), v.estimate(); v.trained != nil && !math.IsNaN(e.Value) {
		where := "within"
		if v.trained.Value > e.Upper {
			where = "above"
		} else if v.trained.Value < e.Lower {
			where = "below"
		}
		all = append(all, fmt.Sprintf("The model's cross-validated %s was %s, which is %s the interval for these samples.", style.Title, style.Full(v.trained.Value), where))
	}
	if v.Sentence != "" {
		all = append(all, v.Sentence)
	}
	return all
}

func (v *validation) keyFigures() (key []keyFigure) {
	add := func(prefix string, style present.Style, e crossval.Estimate) {
		k := keyFigure{Label: prefix + style.Title, Value: style.Full(e.Value)}
		if e.Lower < e.Upper {
			k.Detail = "95% interval " + style.Interval(e)
		}
		if !math.IsNaN(e.Value) {
			key = append(key, k)
		}
	}
	add("These samples: ", present.StyleOf(v.headline), v.estimate())
	if v.trained != nil {
		add("Cross-validated ", present.StyleOf(v.headline), *v.trained)
	}
	others := v.Metrics
	if others == nil {
		others = slices.DeleteFunc(slices.Clone(v.figures), func(f crossval.Figure) bool {
			return !slices.Contains(leadingMetrics(v.study.presenter())[1:], f.Metric)
		})
	}
	for _, f := range others[max(0, len(others)-2):] {
		add("", styleOf(f), f.Estimate)
	}
	return key
}

func (v *validation) metricsTable() page.Table {
	t := page.Table{Name: "metrics", Columns: []page.Column{page.Words("Metric"), page.Numbers("Value"), page.Numbers("95% interval")}}
	for _, f := range v.figures {
		style := styleOf(f)
		t.Rows = append(t.Rows, []page.Cell{page.Plain(style.Title), page.Measured(f.Value, style.Full), page.Plain(style.Interval(f.Estimate))})
	}
	return t
}

// comparison is empty if either figure is missing.
func (v *validation) comparison() []page.Figure {
	e := v.estimate()
	if v.trained == nil || math.IsNaN(e.Value) {
		return nil
	}
	return []page.Figure{page.Drawn("validation", figure.Intervals{
		Heading: figure.Heading{Title: "These samples against the training study"},
		Label:   present.StyleOf(v.headline).Title + ", with its 95% interval", Reference: figure.Mark{Name: "Chance", At: v.headline.Chance()},
		Rows: []figure.Interval{
			{Name: "Cross-validation", Value: v.trained.Value, Low: v.trained.Lower, High: v.trained.Upper},
			{Name: "These samples", Value: e.Value, Low: e.Lower, High: e.Upper, Subject: true},
		},
	}, "Cross-validation stays within one study, so it cannot see what another laboratory or population costs. A bar that crosses the dashed line may be no better than chance.")}
}
