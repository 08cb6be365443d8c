package output

import (
	"fmt"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/figure"
	"github.com/ladmpsap/pathway/output/internal/page"
)

// reportFigures are grouped as the page shows them. A figure with nothing to show is left out.
type reportFigures struct {
	Accuracy, Detail, Nulls, Selection, Tuning []page.Figure
}

func (r *Run) figures() reportFigures {
	f := reportFigures{Accuracy: []page.Figure{r.baselinesFigure(), r.accuracy.Figures[0]}, Detail: r.accuracy.Figures[1:]}
	if test := r.result.Permutation; test != nil {
		f.Nulls = append(f.Nulls, page.Drawn("permutations", r.nullHistogram("Against shuffled labels", "Shuffled labels", test),
			"Grey bars are the results of the whole analysis on shuffled labels; a real signal puts the blue line to the right of nearly all of them."))
	}
	if test := r.result.RandomSets; test != nil {
		f.Nulls = append(f.Nulls, page.Drawn("random_sets", r.nullHistogram("Against random gene sets", "Random sets", test),
			"Grey bars are the results with random gene sets of the same sizes and overlaps; unless the blue line lies to the right of nearly all of them, arbitrary sets predict about as well as the real ones."))
	}
	if len(r.pathways) > 0 {
		f.Selection = append(f.Selection, r.frequenciesFigure())
	}
	if len(r.inFinalModel()) > 0 {
		f.Selection = append(f.Selection, r.scoresFigure())
		if r.study.Outcome.ClassNames != nil {
			f.Selection = append(f.Selection, r.marksFigure())
		}
	}
	if len(r.result.Final.Model.Tuning) > 1 {
		f.Tuning = append(f.Tuning, r.tuningFigure())
		if sets := r.setsOnPath(); len(sets) > 0 {
			f.Tuning = append(f.Tuning, r.pathFigure(sets))
		}
	}
	return f
}

func (r *Run) baselinesFigure() page.Figure {
	f := figure.Intervals{
		Heading: figure.Heading{Title: "Pathways against the baselines"},
		Label:   "Held-out " + r.headline().Title + ", with its 95% interval", Reference: figure.Mark{Name: "Chance", At: r.result.Headline.Chance()},
	}
	for _, m := range r.rivals() {
		e := r.estimate(m.Method)
		f.Rows = append(f.Rows, figure.Interval{Name: m.Name, Value: e.Value, Low: e.Lower, High: e.Upper, Subject: r.method(m.Method).usesSets})
	}
	return page.Drawn("baselines", f,
		"Further right is better, for models that use the gene sets (blue) and those that do not (grey); a bar that crosses the dashed line may be no better than chance.")
}

func (r *Run) nullHistogram(title, draws string, test *crossval.NullTest) figure.Histogram {
	value := r.estimate(crossval.Pathways).Value
	return figure.Histogram{
		Heading: figure.Heading{Title: fmt.Sprintf("%s: p = %.2g", title, test.P)}, Label: "Held-out " + r.headline().Title, Chance: r.result.Headline.Chance(),
		Draws: test.AUCs, DrawsName: fmt.Sprintf("%s (%s)", draws, text.Count(len(test.AUCs), "draw")),
		Observed: figure.Mark{Name: "This study (" + r.headline().Full(value) + ")", At: value},
	}
}
