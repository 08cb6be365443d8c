package present

import (
	"cmp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/output/internal/figure"
	"github.com/ladmpsap/pathway/output/internal/page"
)

// rocFigure takes the start of its caption.
func rocFigure(title, positive, negative, follows string, curves ...figure.Series) page.Figure {
	return page.Drawn("roc", figure.Chart{
		Heading: figure.Heading{Title: title},
		X:       figure.Axis{Label: negative + " called wrongly (1 - specificity)", Scale: figure.Percent},
		Y:       figure.Axis{Label: positive + " found (sensitivity)", Scale: figure.Percent},
		Series:  curves, Diagonal: "Chance",
	}, follows+" from a strict threshold to a lax one; the closer it comes to the top left corner, the better it tells the classes apart.")
}

func rocSeries(name string, scores []float64, positive []bool) figure.Series {
	return figure.Series{Name: name, Points: meanROC([]ranking{{slices.Clone(scores), slices.Clone(positive)}})}
}

func (b binary) heldOutROC(r *crossval.Result, rivals []Rival) page.Figure {
	var curves []figure.Series
	for _, m := range rivals {
		curves = append(curves, figure.Series{Name: m.Name, Points: meanROC(rankings(r, m.Method))})
	}
	how := "averaged"
	if r.PooledAUC {
		how = "pooled"
	}
	return rocFigure("ROC curves on held-out samples", b.Positive, b.Negative, "Each curve, "+how+" over the folds, follows a model", curves...)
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

// calibrationFigure takes the end of its title, and the name of its curve.
func (b binary) calibrationFigure(on, name string, forecasts []forecast) page.Figure {
	return calibrationFigure(on, name, b.Positive, "are "+b.Positive, forecasts)
}

func calibrationFigure(on, name, event, cameTrue string, forecasts []forecast) page.Figure {
	return page.Drawn("calibration", figure.Chart{
		Heading:  figure.Heading{Title: "Calibration" + on},
		X:        figure.Axis{Label: "Probability of " + event + ", corrected to prevalence", Scale: figure.Percent},
		Y:        figure.Axis{Label: "Share that " + cameTrue, Scale: figure.Percent},
		Series:   []figure.Series{{Name: name, Points: calibration(forecasts), Bars: true}},
		Diagonal: "Perfect calibration",
	}, "Each dot is a group of samples with similar probabilities, corrected to the prevalence in the training samples; "+
		"the probabilities can be taken at face value if the dots lie near the diagonal, within their rough 95% bars.")
}

// forecast is a probability with what came true.
type forecast struct {
	probability float64
	positive    bool
	// source is the sample, or its group. Forecasts of one source are not independent.
	source string
}

func (b binary) forecasts(predictions []Prediction, d crossval.Design) (all []forecast) {
	for _, p := range predictions {
		source := strconv.Itoa(p.Sample)
		if d.Clusters != nil {
			source = d.Clusters[p.Sample]
		}
		all = append(all, forecast{p.calibrated(), b.positive[p.Sample], source})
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
