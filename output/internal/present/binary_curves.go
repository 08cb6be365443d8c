package present

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/output/internal/figure"
	"github.com/ladmpsap/pathway/output/internal/page"
)

func (b binary) rocFigure(r *crossval.Result, rivals []Rival) page.Figure {
	f := figure.Chart{
		Heading:  figure.Heading{Title: "ROC curves on held-out samples"},
		X:        figure.Axis{Label: b.Negative + " called wrongly (1 - specificity)", Scale: figure.Percent},
		Y:        figure.Axis{Label: b.Positive + " found (sensitivity)", Scale: figure.Percent},
		Diagonal: "Chance",
	}
	for _, m := range rivals {
		f.Series = append(f.Series, figure.Series{Name: m.Name, Points: meanROC(rankings(r, m.Method))})
	}
	how := "averaged over the folds"
	if r.PooledAUC {
		how = "pooled over the folds"
	}
	return page.Drawn("roc", f, fmt.Sprintf(
		"Each curve, %s, follows a model from a strict threshold to a lax one; the closer it comes to the top left corner, the better it tells the classes apart.", how))
}

// ranking is scores that can be compared with each other, for samples of both classes.
type ranking struct {
	scores   []float64
	positive []bool
}

// rankings groups a method's scores as its AUC does: by fold, or else by repeat.
func rankings(r *crossval.Result, m crossval.Method) []ranking {
	var all []ranking
	for _, f := range r.Folds {
		if !r.PooledAUC || f.Fold == 1 {
			all = append(all, ranking{})
		}
		last := &all[len(all)-1]
		last.scores, last.positive = append(last.scores, f.Scores[m]...), append(last.positive, f.Response().Outcome().Positive...)
	}
	return all
}

// meanROC averages the rankings' sensitivities at each false positive rate, so the
// area beneath it is their mean AUC, to within the width of a step. It sorts them.
func meanROC(rankings []ranking) []figure.Point {
	const steps = 200
	curve := make([]figure.Point, steps+2) // the first stays at the origin
	for _, ranked := range rankings {
		stat.SortWeightedLabeled(ranked.scores, ranked.positive, nil)
		tpr, fpr, _ := stat.ROC(nil, ranked.scores, ranked.positive, nil)
		at := 0
		for step := range steps + 1 {
			x := float64(step) / steps
			for at+1 < len(fpr) && fpr[at+1] <= x+1e-12 {
				at++
			}
			y := tpr[at]
			if at+1 < len(fpr) { // tied scores make a slope
				y += (tpr[at+1] - y) * (x - fpr[at]) / (fpr[at+1] - fpr[at])
			}
			curve[step+1].X = x
			curve[step+1].Y += y
		}
	}
	for k := range curve {
		curve[k].Y /= float64(len(rankings))
	}
	return curve
}

func (b binary) calibrationFigure(r *crossval.Result, d crossval.Design) page.Figure {
	class := b.Positive
	return page.Drawn("calibration", figure.Chart{
		Heading:  figure.Heading{Title: "Calibration on held-out samples"},
		X:        figure.Axis{Label: "Probability of " + class + ", corrected to prevalence", Scale: figure.Percent},
		Y:        figure.Axis{Label: "Share that are " + class, Scale: figure.Percent},
		Series:   []figure.Series{{Name: "Pathways", Points: calibration(b.forecasts(r, d)), Bars: true}},
		Diagonal: "Perfect calibration",
	}, fmt.Sprintf("Each dot is a group of samples with similar probabilities, corrected to the prevalence of %s in the training samples; "+
		"the probabilities can be taken at face value if the dots lie near the diagonal, within their rough 95%% bars.", class))
}

// forecast is a held-out probability with what came true.
type forecast struct {
	probability float64
	positive    bool
	// source is the sample, or its group. Forecasts of one source are not independent.
	source string
}

func (b binary) forecasts(r *crossval.Result, d crossval.Design) (all []forecast) {
	sources := d.IDs
	if d.Clusters != nil {
		sources = d.Clusters
	}
	for _, p := range HeldOut(r) {
		all = append(all, forecast{p.calibrated(), b.positive[p.Sample], sources[p.Sample]})
	}
	return all
}

// calibration sorts the forecasts into bins of about equal size. It never parts equal
// probabilities, whose order would be that of the samples, and so often of the classes.
func calibration(forecasts []forecast) []figure.Point {
	const sourcesPerBin, fewestBins, mostBins = 15, 3, 10
	slices.SortStableFunc(forecasts, func(a, b forecast) int { return cmp.Compare(a.probability, b.probability) })
	var points []figure.Point
	for bins := max(fewestBins, min(countSources(forecasts)/sourcesPerBin, mostBins)); len(forecasts) > 0; bins-- {
		size := (len(forecasts) + bins - 1) / bins
		for size < len(forecasts) && forecasts[size].probability-forecasts[size-1].probability < 1e-9 {
			size++
		}
		points, forecasts = append(points, calibrationPoint(forecasts[:size])), forecasts[size:]
	}
	return points
}

func calibrationPoint(bin []forecast) figure.Point {
	var p figure.Point
	for _, f := range bin {
		p.X += f.probability
		if f.positive {
			p.Y++
		}
	}
	p.X, p.Y = p.X/float64(len(bin)), p.Y/float64(len(bin))
	share := crossval.Proportion(p.Y, float64(countSources(bin)))
	p.Low, p.High = share.Lower, share.Upper
	return p
}

func countSources(forecasts []forecast) int {
	seen := map[string]bool{}
	for _, f := range forecasts {
		seen[f.source] = true
	}
	return len(seen)
}
