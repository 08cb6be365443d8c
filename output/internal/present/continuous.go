package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/output/internal/figure"
	"github.com/ladmpsap/pathway/output/internal/page"
)

type continuous struct {
	values classify.Continuous
	naming
}

func (y continuous) name() string { return cmp.Or(y.Column, "outcome") }

func span(values []float64) string {
	return fmt.Sprintf("from %s to %s", inUnits(slices.Min(values)), inUnits(slices.Max(values)))
}

func (y continuous) Words() Words {
	name := y.name()
	return Words{
		Subject: name, Samples: name + " " + span(y.values),
		Study: fmt.Sprintf("related %s to the expression of %d samples", name, len(y.values)), Task: "predict " + name,
		Score: "predicted " + name, High: "a higher " + name, Low: "a lower " + name, Up: "Up with " + name,
		Regression: "Linear regression", Weighting: name + " standardised on the training samples", Loss: "relative squared error",
		Guess: "The mean", GuessRule: "of the training samples",
		Headline: fmt.Sprintf("R² is the share of the variance of %s that the predictions explain: 0 is guessing the mean, 1 is perfect, and below 0 is worse than guessing.", name),
		Others:   fmt.Sprintf("The RMSE is the typical error, in the units of %s. The rank correlation is Spearman's.", name),
	}
}

func (continuous) Metrics() []crossval.Metric {
	return []crossval.Metric{crossval.R2, crossval.RMSE, crossval.RankCorrelation}
}

// Strata cuts at the median, or below it where that is also the largest value.
func (y continuous) Strata() Strata {
	sorted := slices.Sorted(slices.Values(y.values))
	top, _ := slices.BinarySearch(sorted, sorted[len(sorted)-1])
	cut, above := sorted[max(0, min((len(sorted)-1)/2, top-1))], make([]bool, len(sorted))
	for i, v := range y.values {
		above[i] = v > cut
	}
	return twoStrata(above, fmt.Sprintf("%s > %.6g", y.name(), cut), fmt.Sprintf("%s ≤ %.6g", y.name(), cut))
}

func (continuous) Counts() any { return nil }

func (y continuous) Columns() Columns {
	return Columns{
		Calls: []Column{{"predicted", scoreColumn.Cell}},
		Truth: []Column{{"label", func(p Prediction) any { return y.values[p.Sample] }}},
	}
}

func (y continuous) Accuracy(r *crossval.Result, _ crossval.Design, _ []Rival) Accuracy {
	model, guess := r.Assessment(crossval.Pathways).Figures, r.Assessment(crossval.Majority).Figures
	return Accuracy{
		Sentence: fmt.Sprintf("The typical error (RMSE) is %s, against %s for always guessing the mean.", inUnits(model.Of(crossval.RMSE).Value), inUnits(guess.Of(crossval.RMSE).Value)),
		Figures:  []page.Figure{y.scatter("Held-out prediction", r.HeldOut(crossval.Pathways), "Each dot is a sample, at the mean of its predictions over any repeats.")},
	}
}

func (y continuous) Validate(_ *classify.Model, scores []float64, f crossval.Figures) Accuracy {
	mean, sd := stat.PopMeanStdDev(y.values, nil)
	a := Accuracy{Figures: []page.Figure{y.scatter("Prediction", scores, "Each dot is a sample.")}}
	if math.IsNaN(f.Of(crossval.R2).Value) {
		return a
	}
	a.Sentence = fmt.Sprintf("The typical error (RMSE) is %s, against %s for always guessing these samples' mean. That mean is %s, and the predictions' is %s.",
		inUnits(f.Of(crossval.RMSE).Value), inUnits(sd), inUnits(mean), inUnits(stat.Mean(scores, nil)))
	if f.Of(crossval.RankCorrelation).Lower > 0 && f.Of(crossval.R2).Value < 0 {
		a.Sentence += " So the ranking holds, but the values are off, " + shifted
	}
	return a
}

func (y continuous) scatter(label string, predicted []float64, caption string) page.Figure {
	f := figure.Scatter{
		Heading: figure.Heading{Title: "Predicted against observed"}, Diagonal: "Perfect prediction",
		X: figure.Axis{Label: "Observed " + y.name()}, Y: figure.Axis{Label: label}, Kinds: []string{""},
	}
	for i, v := range predicted {
		f.Spots = append(f.Spots, figure.Spot{X: y.values[i], Y: v})
	}
	return page.Drawn("predicted", f, caption+" A cautious model keeps near the mean, so its dots lie flatter than the line.")
}

func (y continuous) Apply(_ *classify.Model, scores, _ []float64) Calls {
	return Calls{Phrase: "predictions " + span(scores), Label: "Predicted " + y.name(), Values: scores}
}
