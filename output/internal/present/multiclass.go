package present

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/figure"
	"github.com/ladmpsap/pathway/output/internal/page"
)

type multiclass struct {
	classify.Multiclass
	naming
}

func (c multiclass) Words() Words {
	const named = 6
	classes, sizes := fmt.Sprintf("%d classes", len(c.Names)), c.Strata().tally("%s %s")
	return Words{
		Subject: text.List(c.Names, named), Samples: text.List(sizes, named),
		Study: fmt.Sprintf("compared %s of samples (%s)", classes, strings.Join(sizes, ", ")), Task: "tell the " + classes + " apart",
		Score: "scores of all classes, as a norm,", High: "the marked class", Low: "the others",
		Regression: "Multinomial logistic regression", Weighting: weighting(c.Weight, "classes"), Loss: "log-loss",
		Guess: guessByClass, GuessRule: "always the largest class",
		Headline: "A class's AUC is how often one of its samples gets a higher probability of it than another sample does: 0.5 is guessing, and 1 is perfect. The AUC is their mean.",
		Others:   "Log-loss judges the probabilities, corrected to prevalence; lower is better.",
	}
}

func (multiclass) Metrics() []crossval.Metric {
	return []crossval.Metric{crossval.AUC, crossval.Error, crossval.BalancedError, crossval.LogLoss}
}

func (c multiclass) Strata() Strata { return Strata{c.Names, c.Class} }

// classCounts lists the strata for summary.json.
func (s Strata) classCounts(key string) (classes []map[string]any) {
	for k, members := range s.Members() {
		classes = append(classes, map[string]any{"name": s.Names[k], key: len(members)})
	}
	return classes
}

func (c multiclass) Counts() any { return map[string]any{"classes": c.Strata().classCounts("samples")} }

func (multiclass) call(p Prediction) int { return floats.MaxIdx(p.scores) }

func (multiclass) probability(p Prediction) float64 {
	return floats.Max(classify.ClassProbabilities(p.scores, nil))
}

func (c multiclass) Columns() Columns {
	columns := Columns{
		Calls: []Column{
			{"probability", func(p Prediction) any { return c.probability(p) }},
			{"predicted", func(p Prediction) any { return c.Names[c.call(p)] }},
		},
		Truth:   []Column{c.Strata().labelColumn()},
		Details: make([]Column, 2*len(c.Names)),
	}
	for k, name := range c.Names {
		columns.Details[k] = Column{"probability_" + name, func(p Prediction) any { return classify.ClassProbabilities(p.scores, nil)[k] }}
		columns.Details[len(c.Names)+k] = Column{"at_prevalence_" + name, func(p Prediction) any { return classify.ClassProbabilities(p.scores, p.shifts)[k] }}
	}
	return columns
}

func (c multiclass) Accuracy(r *crossval.Result, _ crossval.Design, _ []Rival) Accuracy {
	a := errorsAgainstGuess(r, "largest", "all")
	var counts [][]int
	counts, a.Wrong = c.Strata().confusion(HeldOut(r), c.call)
	a.Figures = []page.Figure{
		c.confusionFigure("Calls on held-out samples", counts, countedInRepeats(r)), classesFigure("Held-out AUC", r.Assessment(crossval.Pathways).Figures),
	}
	return a
}

func (c multiclass) Validate(m *classify.Model, scores []float64, f crossval.Figures) Accuracy {
	predictions := Applied(m, scores)
	counts, _ := c.Strata().confusion(predictions, c.call)
	a := Accuracy{Sentence: c.Strata().rightCalls(counts, f), Figures: []page.Figure{c.confusionFigure("Calls", counts, "")}}
	if math.IsNaN(f.Of(crossval.AUC).Value) {
		return a
	}
	var calls []forecast
	probabilities, is := make([][]float64, len(c.Names)), make([][]bool, len(c.Names))
	for i, p := range predictions {
		calls = append(calls, forecast{classify.ClassProbabilities(p.scores, p.shifts)[c.call(p)], c.call(p) == c.Class[i], strconv.Itoa(i)})
		for k, probability := range classify.ClassProbabilities(p.scores, nil) {
			probabilities[k], is[k] = append(probabilities[k], probability), append(is[k], c.Class[i] == k)
		}
	}
	var curves []figure.Series
	for k, name := range c.Names {
		if slices.Contains(is[k], true) {
			curves = append(curves, rocSeries(name, probabilities[k], is[k]))
		}
	}
	a.Figures = append(a.Figures, classesFigure("AUC", f),
		rocFigure("ROC curves", "The class", "Others", "Each curve follows one class against the rest", curves...),
		calibrationFigure("", "These samples", "the called class", "are right", calls))
	return a
}

func (c multiclass) confusionFigure(title string, counts [][]int, note string) page.Figure {
	f := figure.Grid{Heading: figure.Heading{Title: title}, RowLabel: "True class", ColumnLabel: "Called", Columns: c.Names}
	for is, calls := range counts {
		row, all := figure.GridRow{Name: c.Names[is]}, 0
		for _, n := range calls {
			all += n
		}
		for _, n := range calls {
			row.Cells = append(row.Cells, figure.GridCell{Text: text.Int(n), Share: float64(n) / float64(max(all, 1))})
		}
		f.Rows = append(f.Rows, row)
	}
	return page.Drawn("confusion", f, "A sample is called the class with the highest probability. The right calls lie on the diagonal, and a darker cell holds more of its row."+note)
}

func classesFigure(label string, figures crossval.Figures) page.Figure {
	each := figure.Intervals{
		Heading: figure.Heading{Title: "Each class against the rest"}, Label: label + ", with its 95% interval",
		Reference: figure.Mark{Name: "Chance", At: crossval.AUC.Chance()},
	}
	for _, f := range figures {
		if f.Class != "" {
			each.Rows = append(each.Rows, figure.Interval{Name: f.Class, Value: f.Value, Low: f.Lower, High: f.Upper, Subject: true})
		}
	}
	return page.Drawn("class_auc", each, "A class whose bar crosses the dashed line may not be recognised at all, however good the mean.")
}

func (c multiclass) Apply(m *classify.Model, scores, _ []float64) Calls {
	predictions := Applied(m, scores)
	called := c.Strata().called(predictions, c.call)
	calls := Calls{
		Phrase: strings.Join(called.tally("%s called %s"), ", "), Label: "Probability of the called class", Called: called,
		Fields: map[string]any{"classes": called.classCounts("predicted")},
	}
	for _, p := range predictions {
		calls.Values = append(calls.Values, c.probability(p))
	}
	return calls
}
