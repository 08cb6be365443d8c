package output

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/figure"
	"github.com/ladmpsap/pathway/output/internal/page"
)

// drawnPaths is the most lines in the figure of the path.
const drawnPaths = 50

var muAxis = figure.Axis{Label: "Penalty μ (larger keeps fewer pathways)", Scale: figure.Log}

func (r *Run) chosenMu() figure.Mark {
	return figure.Mark{Name: fmt.Sprintf("Chosen μ = %.3g", r.result.Final.Mu), At: r.result.Final.Mu}
}

func (r *Run) tuningNote() string {
	final := r.result.Final
	if len(final.Model.Tuning) == 1 {
		return fmt.Sprintf("The penalty μ was fixed at %.3g, so there is no tuning curve or path to show.", final.Mu)
	}
	return fmt.Sprintf("The penalty μ sets how many pathways are kept. For the final model, inner folds chose %.3g from %s. Each outer fold made its own choice, without its held-out samples.",
		final.Mu, text.Count(len(final.Model.Tuning), "value"))
}

func (r *Run) tuningFigure() page.Figure {
	curve := figure.Series{Name: "Loss ± 1 standard error", Bars: true}
	for _, p := range r.result.Final.Model.Tuning {
		curve.Points = append(curve.Points, figure.Point{X: p.Mu, Y: p.Loss, Low: p.Loss - p.StandardError, High: p.Loss + p.StandardError})
	}
	return page.Drawn("tuning", figure.Chart{
		Heading: figure.Heading{Title: "Choosing the penalty"},
		X:       muAxis, Y: figure.Axis{Label: "Inner folds' " + r.words.Loss},
		Series: []figure.Series{curve}, Mark: r.chosenMu(),
	}, "Lower is better, and the lowest point is chosen; where the curve is flat within its bars, a longer or shorter list of pathways would predict about as well.")
}

// setsOnPath lists the first set of each group that enters the path: those of the final
// model by their norm there, and then the rest by their largest.
func (r *Run) setsOnPath() []int {
	final := r.result.Final
	largest, chosen := map[int]float64{}, map[int]float64{}
	for _, point := range final.Model.Path {
		if point.Mu == final.Mu {
			chosen = point.Norms
		}
		for set, norm := range point.Norms {
			largest[set] = max(largest[set], norm)
		}
	}
	return slices.SortedFunc(maps.Keys(largest), func(a, b int) int {
		return cmp.Or(cmp.Compare(chosen[b], chosen[a]), cmp.Compare(largest[b], largest[a]), a-b)
	})
}

func (r *Run) pathFigure(sets []int) page.Figure {
	final, shown := r.result.Final.Model, sets[:min(len(sets), drawnPaths)]
	f := figure.Chart{
		Heading: r.namingPathways("Pathways along the path", len(shown), len(sets)),
		X:       muAxis, Y: figure.Axis{Label: "Weight of the pathway (norm)"}, Mark: r.chosenMu(),
	}
	for k, set := range shown {
		var line figure.Series
		if k < len(final.Penalised.Pathways) {
			line.Name = r.study.Sets[set].Name
		}
		for _, point := range final.Path {
			line.Points = append(line.Points, figure.Point{X: point.Mu, Y: point.Norms[set]})
		}
		f.Series = append(f.Series, line)
	}
	return page.Drawn("path", f,
		"Read from right to left, each line is a pathway that enters the model as the penalty eases; the heaviest in the final model are named, and the rest are grey.")
}
