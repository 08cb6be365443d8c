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
	} else if r.study.artefacts() != "" {
		h.Caution = artefactCaution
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
	shown, blocks := selected[:min(len(selected), drawnPathways)], r.samplesByScore(selected)
	f := figure.HeatMap{
		Heading: r.namingPathways("Pathway scores in the training fit", len(shown), len(selected)),
		Low:     "Towards " + r.words.Low, High: "Towards " + r.words.High,
	}
	column := "a sample"
	if len(s.Design.IDs) > figure.HeatColumns {
		column = "the mean of some samples"
	}
	for b, name := range r.presenter.Strata().Names {
		f.Blocks = append(f.Blocks, fmt.Sprintf("%s (%s)", name, text.Int(len(blocks[b]))))
	}
	for _, p := range shown {
		row := figure.HeatRow{Name: s.groupName(p.Group), Values: make([][]float64, len(blocks))}
		mean, sd := stat.MeanStdDev(p.Scores, nil)
		for b, samples := range blocks {
			for _, i := range samples {
				row.Values[b] = append(row.Values[b], stat.StdScore(p.Scores[i], mean, sd))
			}
		}
		f.Rows = append(f.Rows, row)
	}
	return page.Drawn("pathway_scores", f, fmt.Sprintf("Each column is %s, sorted by total score, and its colour shows which way a pathway's genes point; "+
		"these scores come from the training fit and are not held out, so they overstate how well the model predicts.", column))
}

// samplesByScore lists the samples of each stratum, by their total score.
func (r *Run) samplesByScore(pathways []crossval.PathwayStability) [][]int {
	total, blocks := make([]float64, len(r.study.Design.IDs)), r.presenter.Strata().Members()
	for _, p := range pathways {
		floats.Add(total, p.Scores)
	}
	for _, samples := range blocks {
		slices.SortStableFunc(samples, func(i, j int) int { return cmp.Compare(total[i], total[j]) })
	}
	return blocks
}

// marksFigure is for several classes.
func (r *Run) marksFigure() page.Figure {
	selected := r.inFinalModel()
	shown := selected[:min(len(selected), drawnPathways)]
	f := figure.Grid{Heading: r.namingPathways("Which pathway marks which class", len(shown), len(selected)), Columns: r.study.Outcome.ClassNames}
	slices.SortStableFunc(shown, func(a, b crossval.PathwayStability) int { return a.Class - b.Class })
	arrows := map[crossval.Direction]string{crossval.Up: "↑", crossval.Down: "↓", crossval.Mixed: "↕"}
	for _, p := range shown {
		row := figure.GridRow{Name: r.study.groupName(p.Group)}
		for _, share := range p.ClassShares {
			row.Cells = append(row.Cells, figure.GridCell{Text: text.Percent(share), Share: share})
		}
		row.Cells[p.Class].Text += arrows[p.Direction]
		f.Rows = append(f.Rows, row)
	}
	return page.Drawn("marks", f, "A cell is a class's share of a pathway's squared weights. The pathway marks the class with the most, and the arrow says whether its genes are up there, down, or both.")
}
