package present

import (
	"fmt"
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

func (c multiclass) Columns() Columns {
	columns := Columns{
		Calls: []Column{
			{"probability", func(p Prediction) any { return floats.Max(classify.ClassProbabilities(p.scores, nil)) }},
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
	confusion := figure.Grid{Heading: figure.Heading{Title: "Calls on held-out samples"}, RowLabel: "True class", ColumnLabel: "Called", Columns: c.Names}
	var counts [][]int
	counts, a.Wrong = c.Strata().confusion(r, c.call)
	for is, calls := range counts {
		row, all := figure.GridRow{Name: c.Names[is]}, 0
		for _, n := range calls {
			all += n
		}
		for _, n := range calls {
			row.Cells = append(row.Cells, figure.GridCell{Text: text.Int(n), Share: float64(n) / float64(all)})
		}
		confusion.Rows = append(confusion.Rows, row)
	}
	each := figure.Intervals{
		Heading: figure.Heading{Title: "Each class against the rest"}, Label: "Held-out AUC, with its 95% interval",
		Reference: figure.Mark{Name: "Chance", At: crossval.AUC.Chance()},
	}
	for _, f := range r.Assessment(crossval.Pathways).Figures {
		if f.Class != "" {
			each.Rows = append(each.Rows, figure.Interval{Name: f.Class, Value: f.Value, Low: f.Lower, High: f.Upper, Subject: true})
		}
	}
	a.Figures = []page.Figure{
		page.Drawn("confusion", confusion, "A sample is called the class with the highest probability. The right calls lie on the diagonal, and a darker cell holds more of its row."+countedInRepeats(r)),
		page.Drawn("class_auc", each, "A class whose bar crosses the dashed line may not be recognised at all, however good the mean."),
	}
	return a
}

func (c multiclass) Apply(m *classify.Model, scores, _ []float64) Calls {
	called := Strata{Names: c.Names}
	for _, p := range Applied(m, scores) {
		called.Of = append(called.Of, c.call(p))
	}
	return Calls{Phrase: strings.Join(called.tally("%s called %s"), ", "), Fields: map[string]any{"classes": called.classCounts("predicted")}}
}
