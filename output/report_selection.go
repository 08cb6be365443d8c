package output

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/figure"
	"github.com/ladmpsap/pathway/output/internal/page"
)

// drawnPathways is the most rows in a figure; the tables have the rest.
const drawnPathways = 12

func (r *Run) inFinalModel() []crossval.PathwayStability {
	return slices.DeleteFunc(slices.Clone(r.pathways), func(p crossval.PathwayStability) bool { return p.Norm == 0 })
}

// namingPathways heads a figure that names pathways. It carries its own warning,
// because figures get copied out of reports.
func (r *Run) namingPathways(title string, shown, all int) figure.Heading {
	h := figure.Heading{Title: title}
	if shown < all {
		h.Title += fmt.Sprintf(" (top %d of %s)", shown, text.Int(all))
	}
	if !r.beatsChance() {
		h.Caution = "Not clearly better than chance: do not interpret"
	}
	return h
}

func (r *Run) frequenciesFigure() page.Figure {
	shown := r.pathways[:min(len(r.pathways), drawnPathways)]
	f := figure.Shares{
		Heading:   r.namingPathways("How often each pathway is selected", len(shown), len(r.pathways)),
		Label:     fmt.Sprintf("Share of the %s", text.Count(len(r.result.Folds), "fold")),
		ShareName: "The pathway itself", WiderName: "It or a neighbour",
	}
	for _, p := range shown {
		f.Rows = append(f.Rows, figure.Share{Name: r.study.groupName(p.Group), Share: p.Frequency, Wider: p.FamilyFrequency})
	}
	return page.Drawn("frequencies", f,
		"A long bar means that the pathway is selected whichever samples are held out; the pale part adds the folds that chose a neighbour, a set with much the same genes, in its place.")
}

func (r *Run) scoresFigure() page.Figure {
	s, selected := r.study, r.inFinalModel()
	shown, classes := selected[:min(len(selected), drawnPathways)], r.samplesByScore(selected)
	f := figure.HeatMap{
		Heading: r.namingPathways("Pathway scores in the training fit", len(shown), len(selected)),
		Low:     "Towards " + s.NegativeClass, High: "Towards " + s.PositiveClass,
	}
	column := "a sample"
	if len(s.Positive) > figure.HeatColumns {
		column = "the mean of some samples"
	}
	for b, samples := range classes {
		f.Blocks[b] = fmt.Sprintf("%s (%s)", s.class(b == 1), text.Int(len(samples)))
	}
	for _, p := range shown {
		row := figure.HeatRow{Name: s.groupName(p.Group)}
		mean, sd := stat.MeanStdDev(p.Scores, nil)
		for b, samples := range classes {
			for _, i := range samples {
				row.Values[b] = append(row.Values[b], stat.StdScore(p.Scores[i], mean, sd))
			}
		}
		f.Rows = append(f.Rows, row)
	}
	return page.Drawn("pathway_scores", f, fmt.Sprintf("Each column is %s, sorted by total score, and its colour shows which class a pathway's genes point to; "+
		"these scores come from the training fit and are not held out, so they overstate how well the classes separate.", column))
}

// samplesByScore lists the negative and then the positive samples, by their total score.
func (r *Run) samplesByScore(pathways []crossval.PathwayStability) (classes [2][]int) {
	s := r.study
	total := make([]float64, len(s.Positive))
	for _, p := range pathways {
		floats.Add(total, p.Scores)
	}
	for i, positive := range s.Positive {
		if positive {
			classes[1] = append(classes[1], i)
		} else {
			classes[0] = append(classes[0], i)
		}
	}
	for _, samples := range classes {
		slices.SortStableFunc(samples, func(i, j int) int { return cmp.Compare(total[i], total[j]) })
	}
	return classes
}
