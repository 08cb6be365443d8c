package output

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/figure"
	"github.com/ladmpsap/pathway/output/internal/page"
)

// The genes of leastPictured sets are drawn, and of more if more are supported.
const leastPictured, mostPictured = 6, 12

// evidenceSection is the part of a page that is about the test.
type evidenceSection struct {
	Supported, Sets page.Table
	Figures         []page.Figure
	Direction       string
}

func evidenceFigureNames() []string {
	names := []string{"enrichment"}
	for k := range mostPictured {
		names = append(names, fmt.Sprint("genes_", k+1))
	}
	return names
}

// section is nil if the study has no test.
func (e *evidence) section() *evidenceSection {
	if e.test == nil {
		return nil
	}
	return &evidenceSection{e.supportedTable(), e.setsTable(), e.figures(), e.explainDirection()}
}

func (e *evidence) keyFigure() keyFigure {
	tested := fmt.Sprintf("of %s, at q ≤ %g", text.Int(len(e.ranking)), e.fdr)
	switch {
	case e.test == nil:
		return keyFigure{"Pathways supported", "-", "the sets were not tested"}
	case e.modelled:
		return keyFigure{"Pathways supported", text.Int(len(e.supported)), fmt.Sprintf("%s enriched %s", text.Int(len(e.enriched)), tested)}
	}
	return keyFigure{"Sets enriched", text.Int(len(e.enriched)), tested}
}

func (e *evidence) supportedTable() page.Table {
	const mostRelatives = 8
	t := page.Table{Name: "supported", Columns: []page.Column{page.Words("Pathway"), page.Numbers("q"), page.Numbers("Folds"),
		page.Words("Direction"), page.Numbers("Genes"), page.Words("Leading genes"), page.Words("Relatives")}}
	for _, j := range e.supported {
		t.Rows = append(t.Rows, []page.Cell{e.study.groupCell(j), page.Measured(e.q(j), formatP), page.Measured(e.frequency[j], text.Percent),
			page.Plain(string(e.direction(j))), page.Counted(len(e.genes(j))), leadingCell(e.leading(j, leadingGenes)),
			page.Plain(cmp.Or(text.List(e.study.Names(e.relatives(j)...), mostRelatives), "none"))})
	}
	return t
}

// setsTable is the one table that is never cut short, since people search it for their own pathway.
func (e *evidence) setsTable() page.Table {
	t := page.Table{Name: "sets", Interactive: true, Columns: []page.Column{page.Words("Gene set"), page.Numbers("Score"), page.Numbers("p"), page.Numbers("q"),
		page.Numbers("Association q"), page.Words("Direction"), page.Numbers("Genes"), page.Words("Leading genes")}}
	for _, j := range e.ranking {
		set, name := e.test.Sets[j], e.study.groupCell(j)
		if e.isSupported(j) {
			name.Remark = "Supported"
		} else if source := e.source(j); source != "" {
			name.Remark = "Explained by " + source
		}
		t.Rows = append(t.Rows, []page.Cell{name, page.Measured(set.Score, text.Decimal), page.Measured(set.P, formatP), page.Measured(set.Q, formatP),
			page.Measured(set.AssociationQ, formatP), page.Plain(string(e.direction(j))), page.Counted(len(e.genes(j))), leadingCell(e.leading(j, leadingGenes))})
	}
	return t
}

// figures are the dot plot, and then the genes of the supported and of the next best sets.
func (e *evidence) figures() []page.Figure {
	names := evidenceFigureNames()
	figures := []page.Figure{page.Drawn(names[0], e.dots(), "Further right is more enriched, and a larger dot has more genes.")}
	var background []float64
	for _, g := range e.study.Groups.Genes() {
		background = append(background, e.test.Genes[g])
	}
	pictured := slices.Concat(e.supported, slices.DeleteFunc(slices.Clone(e.ranking), e.isSupported))
	for k, j := range pictured[:min(len(pictured), max(leastPictured, len(e.supported)), mostPictured)] {
		caption := fmt.Sprintf("%s, q = %s.", text.Count(len(e.genes(j)), "gene"), formatP(e.q(j)))
		if k == 0 {
			caption += " Each bar is a gene. A set like any other would follow the line."
		}
		figures = append(figures, page.Drawn(names[k+1], e.waterfall(j, background), caption))
	}
	return figures
}

func (e *evidence) dots() figure.Dots {
	shown := e.ranking[:min(len(e.ranking), drawnPathways)]
	f := figure.Dots{
		Heading: figure.Heading{Title: fmt.Sprintf("The most enriched sets (top %d of %s)", len(shown), text.Int(len(e.ranking)))},
		Label:   "Enrichment score", HollowName: fmt.Sprintf("q > %g", e.fdr),
	}
	if e.test.Signed {
		up := e.study.words().Up
		f.Leans[figure.Up], f.Leans[figure.Down], f.Leans[figure.Neither] = up, strings.Replace(up, "Up", "Down", 1), "Both ways"
	}
	if len(e.enriched) == 0 {
		f.Caution = "None is significant: noise has a top too"
	} else if e.study.artefacts() != "" {
		f.Caution = artefactCaution
	}
	leans := map[crossval.Direction]figure.Lean{crossval.Up: figure.Up, crossval.Down: figure.Down}
	for _, j := range shown {
		note := "q = " + formatP(e.q(j))
		if e.isSupported(j) {
			note = "supported, " + note
		}
		f.Rows = append(f.Rows, figure.Dot{Name: e.study.groupName(j), Note: note, Value: e.test.Sets[j].Score,
			Size: len(e.genes(j)), Lean: leans[e.direction(j)], Hollow: e.q(j) > e.fdr})
	}
	return f
}

func (e *evidence) waterfall(group int, background []float64) figure.Waterfall {
	f := figure.Waterfall{Heading: figure.Heading{Title: e.study.groupName(group)}, Label: "Root of moderated F", Background: background, BackgroundName: "All genes"}
	if e.test.Signed {
		f.Label, f.UpName, f.DownName = "Moderated t", e.study.words().Up, "Down"
	}
	if e.q(group) > e.fdr {
		f.Caution = "Not significant"
	} else if e.study.artefacts() != "" {
		f.Caution = artefactCaution
	}
	var up, down []string
	for k, g := range e.test.Strongest(e.genes(group)) {
		t := e.test.Genes[g]
		f.Values = append(f.Values, t)
		switch {
		case k >= leadingGenes:
		case t > 0:
			up = append(up, e.study.Genes[g])
		default:
			down = slices.Insert(down, 0, e.study.Genes[g])
		}
	}
	f.Highest, f.Lowest = strings.Join(up, ", "), strings.Join(down, ", ")
	return f
}
