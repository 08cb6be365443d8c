package present

import (
	"fmt"
	"math"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/page"
)

type binary struct {
	positive classify.Binary
	naming
}

func (b binary) Words() Words {
	s := b.Strata()
	sizes := s.tally("%s %s")
	w := Words{
		Subject: b.Positive + " against " + b.Negative, Samples: s.sizes(),
		Study: fmt.Sprintf("compared %s with %s samples", sizes[0], sizes[1]), Task: fmt.Sprintf("separate %s from %s", b.Positive, b.Negative),
		Score: "log-odds of " + b.Positive, High: b.Positive, Low: b.Negative, Up: "Up in " + b.Positive,
		Regression: "Logistic regression", Weighting: weighting(b.Weight, "two classes"), Loss: "log-loss",
		Guess: guessByClass, GuessRule: "always the larger class",
		Headline: fmt.Sprintf("The AUC is how often a sample of %s scores above one of the other class: 0.5 is guessing, and 1 is perfect.", b.Positive),
		Others:   "Log-loss and Brier score judge the probabilities, corrected to prevalence; lower is better.",
	}
	if b.Weight != classify.Balanced && b.Weight != classify.Unweighted {
		w.Weighting = fmt.Sprintf("each %s sample counted %g times", b.Positive, float64(b.Weight))
	}
	return w
}

func (binary) Metrics() []crossval.Metric {
	return []crossval.Metric{crossval.AUC, crossval.Error, crossval.BalancedError, crossval.Sensitivity, crossval.Specificity, crossval.LogLoss, crossval.Brier}
}

// stratumOf puts what is true first.
func stratumOf(positive bool) int {
	if positive {
		return 0
	}
	return 1
}

func twoStrata(is []bool, yes, no string) Strata {
	s := Strata{Names: []string{yes, no}}
	for _, positive := range is {
		s.Of = append(s.Of, stratumOf(positive))
	}
	return s
}

func (b binary) Strata() Strata { return twoStrata(b.positive, b.Positive, b.Negative) }

func (b binary) Counts() any {
	return struct {
		Positives     int    `json:"positives"`
		PositiveClass string `json:"positive_class"`
		NegativeClass string `json:"negative_class"`
	}{seq.Count(b.positive, true), b.Positive, b.Negative}
}

func (binary) call(p Prediction) int { return stratumOf(p.score() > 0) }

// calibrated is the probability at the prevalence of the training samples.
func (p Prediction) calibrated() float64 {
	return classify.Probability(p.score() + classify.PriorShift(p.prior, p.prevalence))
}

func (b binary) Columns() Columns {
	s := b.Strata()
	return Columns{
		Calls: []Column{
			{"probability", func(p Prediction) any { return classify.Probability(p.score()) }},
			{"predicted", func(p Prediction) any { return s.Names[b.call(p)] }},
		},
		Truth:   []Column{s.labelColumn()},
		Details: []Column{scoreColumn, {"probability_at_prevalence", func(p Prediction) any { return p.calibrated() }}},
	}
}

func (b binary) Accuracy(r *crossval.Result, d crossval.Design, rivals []Rival) Accuracy {
	a := errorsAgainstGuess(r, "larger", "both")
	a.Figures = []page.Figure{b.heldOutROC(r, rivals), b.calibrationFigure(" on held-out samples", "Pathways", b.forecasts(HeldOut(r), d))}
	var counts [][]int
	counts, a.Wrong = b.Strata().confusion(HeldOut(r), b.call)
	a.Calls, a.Rule = b.callsTable(counts), b.threshold(r.Final.Prior, r.Final.Prevalence)+countedInRepeats(r)
	return a
}

func (b binary) Validate(m *classify.Model, scores []float64, f crossval.Figures) Accuracy {
	predictions := Applied(m, scores)
	counts, _ := b.Strata().confusion(predictions, b.call)
	a := Accuracy{Sentence: b.Strata().rightCalls(counts, f), Calls: b.callsTable(counts), Rule: b.threshold(m.Prior, m.Prevalence)}
	if auc := f.Of(crossval.AUC); !math.IsNaN(auc.Value) {
		curve := rocSeries("AUC "+StyleOf(crossval.AUC).WithInterval(auc), scores, b.positive)
		a.Figures = []page.Figure{
			rocFigure("ROC curve", b.Positive, b.Negative, "The curve follows the model", curve),
			b.calibrationFigure("", "These samples", b.forecasts(predictions, crossval.Design{})),
		}
	}
	return a
}

func (b binary) callsTable(counts [][]int) page.Table {
	t := page.Table{Name: "calls", Columns: []page.Column{page.Words("True class"), page.Numbers("Called " + b.Positive), page.Numbers("Called " + b.Negative)}}
	for is, name := range b.Strata().Names {
		row, all := []page.Cell{page.Plain(name)}, counts[is][0]+counts[is][1]
		for called, n := range counts[is] {
			cell, verdict := page.Plain(text.Int(n)), " wrong"
			if is == called {
				verdict = " right"
			}
			if all > 0 {
				cell.Detail = text.Percent(float64(n)/float64(all)) + verdict
			}
			row = append(row, cell)
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (b binary) threshold(prior, prevalence float64) string {
	rule := fmt.Sprintf("A sample is called %s when the model's probability is above 50%%.", b.Positive)
	if corrected := text.Percent(classify.Probability(classify.PriorShift(prior, prevalence))); corrected != "50%" {
		rule += fmt.Sprintf(" The class weights make that probability assume that %s of samples are %s; corrected to the training samples' %s, the threshold is about %s.",
			text.Percent(prior), b.Positive, text.Percent(prevalence), corrected)
	}
	return rule
}

func (b binary) Apply(m *classify.Model, scores, _ []float64) Calls {
	called := b.Strata().called(Applied(m, scores), b.call)
	positives := seq.Count(called.Of, stratumOf(true))
	return Calls{
		Label: "Log-odds of " + b.Positive, Values: scores, Called: called,
		Phrase: fmt.Sprintf("%s called %s (the positive class) and %s called %s", text.Int(positives), b.Positive, text.Int(len(scores)-positives), b.Negative),
		Fields: struct {
			PredictedPositive int    `json:"predicted_positive"`
			PositiveClass     string `json:"positive_class"`
			NegativeClass     string `json:"negative_class"`
		}{positives, b.Positive, b.Negative},
	}
}
