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
	Accuracy, Nulls, Calibration, Selection, Tuning []page.Figure
}

func (r *Run) figures() reportFigures {
	f := reportFigures{
		Accuracy:    []page.Figure{r.baselinesFigure(), r.rocFigure()},
		Calibration: []page.Figure{r.calibrationFigure()},
	}
	if test := r.result.Permutation; test != nil {
		f.Nulls = append(f.Nulls, page.Drawn("permutations", r.nullHistogram("Against shuffled labels", "Shuffled labels", test),
			"Grey bars are the AUCs of the whole analysis on shuffled class labels; a real signal puts the blue line to the right of nearly all of them."))
	}
	if test := r.result.RandomSets; test != nil {
		f.Nulls = append(f.Nulls, page.Drawn("random_sets", r.nullHistogram("Against random gene sets", "Random sets", test),
			"Grey bars are the AUCs with random gene sets of the same sizes and overlaps; unless the blue line lies to the right of nearly all of them, arbitrary sets predict about as well as the real ones."))
	}
	if len(r.pathways) > 0 {
		f.Selection = append(f.Selection, r.frequenciesFigure())
	}
	if len(r.inFinalModel()) > 0 {
		f.Selection = append(f.Selection, r.scoresFigure())
	}
	if len(r.result.Final.Model.Tuning) > 1 {
		f.Tuning = append(f.Tuning, r.tuningFigure())
		if sets := r.setsOnPath(); len(sets) > 0 {
			f.Tuning = append(f.Tuning, r.pathFigure(sets))
		}
	}
	return f
}

func isBaseline(m crossval.Method) bool {
	return m != crossval.Pathways && m != crossval.Penalised && m != crossval.Retrained
}

// compared lists the headline model and the baselines that rank samples.
func (r *Run) compared() []crossval.Evaluation {
	var methods []crossval.Evaluation
	for _, m := range r.result.Methods {
		if m.Method == crossval.Pathways || isBaseline(m.Method) && m.Method != crossval.Majority {
			methods = append(methods, m)
		}
	}
	return methods
}

func (r *Run) baselinesFigure() page.Figure {
	f := figure.Intervals{
		Heading: figure.Heading{Title: "Pathways against the baselines"},
		Label:   "Held-out AUC, with its 95% interval", Reference: figure.Mark{Name: "Chance", At: 0.5},
	}
	for _, m := range r.result.Methods {
		if m.Method != crossval.Majority {
			f.Rows = append(f.Rows, figure.Interval{Name: methodNames[m.Method],
				Value: m.AUC.Value, Low: m.AUC.Lower, High: m.AUC.Upper, Subject: !isBaseline(m.Method)})
		}
	}
	return page.Drawn("baselines", f,
		"Further right is better, for the pathway models (blue) and for models that use no gene sets (grey); a bar that crosses the dashed line may be no better than chance.")
}

func (r *Run) rocFigure() page.Figure {
	s := r.study
	f := figure.Chart{
		Heading:  figure.Heading{Title: "ROC curves on held-out samples"},
		X:        figure.Axis{Label: s.NegativeClass + " called wrongly (1 - specificity)", Scale: figure.Percent},
		Y:        figure.Axis{Label: s.PositiveClass + " found (sensitivity)", Scale: figure.Percent},
		Diagonal: "Chance",
	}
	for _, m := range r.compared() {
		f.Series = append(f.Series, figure.Series{Name: methodNames[m.Method], Points: meanROC(r.rankings(m.Method))})
	}
	how := "averaged over the folds"
	if r.result.PooledAUC {
		how = "pooled over the folds"
	}
	return page.Drawn("roc", f, fmt.Sprintf(
		"Each curve, %s, follows a model from a strict threshold to a lax one; the closer it comes to the top left corner, the better it tells the classes apart.", how))
}

func (r *Run) calibrationFigure() page.Figure {
	class := r.study.PositiveClass
	return page.Drawn("calibration", figure.Chart{
		Heading:  figure.Heading{Title: "Calibration on held-out samples"},
		X:        figure.Axis{Label: "Probability of " + class + ", corrected to prevalence", Scale: figure.Percent},
		Y:        figure.Axis{Label: "Share that are " + class, Scale: figure.Percent},
		Series:   []figure.Series{{Name: methodNames[crossval.Pathways], Points: calibration(r.forecasts()), Bars: true}},
		Diagonal: "Perfect calibration",
	}, fmt.Sprintf("Each dot is a group of samples with similar probabilities, corrected to the prevalence of %s in the training samples; "+
		"the probabilities can be taken at face value if the dots lie near the diagonal, within their rough 95%% bars.", class))
}

func (r *Run) nullHistogram(title, draws string, test *crossval.NullTest) figure.Histogram {
	auc := r.result.Method(crossval.Pathways).AUC.Value
	return figure.Histogram{
		Heading: figure.Heading{Title: fmt.Sprintf("%s: p = %.2g", title, test.P)}, Label: "Held-out AUC",
		Draws: test.AUCs, DrawsName: fmt.Sprintf("%s (%s)", draws, text.Count(len(test.AUCs), "draw")),
		Observed: figure.Mark{Name: "This study (" + decimal(auc) + ")", At: auc},
	}
}
