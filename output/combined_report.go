package output

import (
	_ "embed"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/meta"
	"github.com/ladmpsap/pathway/output/internal/figure"
	"github.com/ladmpsap/pathway/output/internal/page"
)

//go:embed combined.html.tmpl
var combinedTemplate string

const mostForests = 8

type combinedPage struct {
	Version, Subject, Headline, Methods string
	Doubtful                            bool
	Lines, Warnings                     []string
	Dots, Forests                       []page.Figure
	Sets, Studies                       page.Table
}

func (c combined) reportFiles() []File {
	p := combinedPage{
		Version: c.version, Subject: fmt.Sprintf("%d studies combined", len(c.Studies)), Headline: c.headline(), Methods: c.methods(), Doubtful: len(c.significant) == 0 || c.Warnings != nil,
		Lines: c.lines(), Warnings: c.Warnings, Dots: c.dotPlots(), Sets: c.setsTable(), Studies: c.studiesTable(),
	}
	for k, set := range c.shown(mostForests) {
		p.Forests = append(p.Forests, c.forest(numbered("forest", k), set))
	}
	return append([]File{{"report.html", func(w io.Writer) error { return page.Write(w, combinedTemplate, p) }}}, svgFiles(slices.Concat(p.Dots, p.Forests))...)
}

func (c combined) caution() string {
	if len(c.significant) == 0 {
		return noiseCaution
	}
	return ""
}

func (c combined) dotPlots() []page.Figure {
	f := figure.DotMatrix{Heading: figure.Heading{Title: "The top pathways in each study", Caution: c.caution()}, Up: "Up", Down: "Down", HollowName: "p > 0.05 in that study", Unit: "shift / √samples"}
	for _, s := range c.Studies {
		f.Columns = append(f.Columns, s.Name)
	}
	sets := c.shown(dotRows)
	for _, set := range slices.Concat(seq.Filter(sets, func(s meta.Combined) bool { return s.Shift >= 0 }), seq.Filter(sets, func(s meta.Combined) bool { return s.Shift < 0 })) {
		row := figure.DotRow{Name: set.Name}
		for a, part := range set.Parts {
			cell := figure.DotCell{Value: math.NaN()}
			if part != nil {
				cell = figure.DotCell{Value: part.Shift / math.Sqrt(c.Studies[a].Size), Hollow: part.P > 0.05}
			}
			row.Cells = append(row.Cells, cell)
		}
		f.Rows = append(f.Rows, row)
	}
	return dotPlots("studies", f, "A dot's area is the set's shift, allowing for the study's size. An open dot beside a filled one is no evidence that the studies differ: the heterogeneity tests that.")
}

func (c combined) forest(name string, set meta.Combined) page.Figure {
	f := figure.Intervals{Heading: figure.Heading{Title: set.Name, Caution: c.caution()}, Label: "Shift, with its 95% interval", Reference: figure.Mark{Name: "No change"}, Unbounded: true}
	add := func(name string, e meta.Estimate, subject bool) {
		const z = 1.959964
		f.Rows = append(f.Rows, figure.Interval{Name: name, Value: e.Shift, Low: e.Shift - z*e.SE, High: e.Shift + z*e.SE, Subject: subject})
	}
	for a, part := range set.Parts {
		if part != nil {
			add(c.Studies[a].Name, part.Estimate, false)
		}
	}
	add("Combined", set.Estimate, true)
	caption := fmt.Sprintf("%s, q = %s; %d of %d agree.", capitalised(string(directionOf(set.Shift))), formatP(set.Q), set.Agreeing, set.Studies)
	if disagree(set) {
		caption += fmt.Sprintf(" The studies differ more than chance allows (p = %s).", formatP(set.HeterogeneityP))
	}
	return page.Drawn(name, f, caption)
}

func (c combined) setsTable() page.Table {
	t := page.Table{Name: "results", Interactive: true, Columns: []page.Column{page.Words("Gene set"), page.Words("Direction"), page.Numbers("q"), page.Numbers("Shift"),
		page.Numbers("Studies"), page.Numbers("Agreeing"), page.Numbers("Heterogeneity p")}}
	for _, set := range c.Sets {
		t.Rows = append(t.Rows, []page.Cell{page.Plain(set.Name), page.Plain(string(directionOf(set.Shift))), page.Measured(set.Q, formatP), page.Measured(set.Shift, signed),
			page.Counted(set.Studies), page.Counted(set.Agreeing), page.Measured(set.HeterogeneityP, formatP)})
	}
	return t
}

func (c combined) studiesTable() page.Table {
	t := page.Table{Name: "studies", Columns: []page.Column{page.Words("Study"), page.Words("Up means higher with"), page.Numbers("Samples"), page.Numbers("Genes"), page.Numbers("Gene sets")}}
	for _, s := range c.Studies {
		t.Rows = append(t.Rows, []page.Cell{page.Plain(s.Name), page.Plain(s.Positive), page.Counted(len(s.Samples)), page.Counted(len(s.Genes)), page.Counted(len(s.Sets))})
	}
	return t
}

func (c combined) methods() string {
	return fmt.Sprintf("We combined the shift tests of %d studies over %s, using pathway %s. Each set's signed normal scores were summed (Stouffer's method), "+
		"allowing for the correlation that comes from testing the same genes in each study. Sets with a Benjamini-Hochberg q ≤ %g were reported. "+
		"Heterogeneity was tested by Cochran's Q, on the shifts divided by the root of each study's effective size.", len(c.Studies), text.Count(len(c.Sets), "gene set"), c.version, c.fdr)
}
