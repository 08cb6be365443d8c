package output

import (
	"cmp"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/page"
	"github.com/ladmpsap/pathway/study"
)

// evidenceSection is the part of a page that is about the tests.
type evidenceSection struct {
	// Chart stands on the first screen.
	Chart                  page.Figure
	Findings, Sets         page.Table
	Notes                  []string
	Figures, Distributions []page.Figure
	Shifted, Modelled      bool
	High                   string
}

// section is nil if the study has no test.
func (e *evidence) section() *evidenceSection {
	if e.test == nil {
		return nil
	}
	return &evidenceSection{
		Chart: e.chart(), Findings: e.findingsTable(), Sets: e.setsTable(), Notes: e.notes(),
		Figures: slices.Concat(e.volcano(), e.geneHeatMaps(), e.activityHeatMap()), Distributions: e.distributions(),
		Shifted: e.test.Design.Shifted, Modelled: e.modelled, High: e.study.words().High,
	}
}

func shiftCell(f study.Finding) page.Cell {
	if math.IsNaN(f.Shift) {
		return page.Plain("-")
	}
	return page.Measured(f.Shift, signed)
}

func relativesCell(names []string) page.Cell {
	return page.Plain(cmp.Or(text.List(names, namesInSentence), "none"))
}

func (e *evidence) findingsTable() page.Table {
	t := page.Table{Name: "findings", Interactive: len(e.findings) > shownPathways, Columns: []page.Column{page.Words("Pathway"), page.Words("Direction"),
		page.Numbers("q"), page.Numbers("Shift"), page.Numbers("Genes"), page.Words("Leading genes"), page.Words("Relatives")}}
	if e.modelled {
		t.Columns = append(t.Columns, page.Numbers("Used in folds"))
	}
	for _, f := range page.FirstRows(&t, e.findings, "findings.tsv") {
		t.Rows = append(t.Rows, []page.Cell{e.study.groupCell(f.Group), page.Plain(e.directionWord(f.Direction)), page.Measured(f.Q, formatP), shiftCell(f),
			page.Counted(len(f.Leading)), leadingCell(e.leadingOf(f, leadingGenes)), relativesCell(e.study.Names(f.Relatives...)),
			page.Measured(e.frequency[f.Group], text.Percent)}[:len(t.Columns)])
	}
	return t
}

// setsTable is the one table that is never cut short, since people search it for their own pathway.
func (e *evidence) setsTable() page.Table {
	t := page.Table{Name: "sets", Interactive: true, Columns: []page.Column{page.Words("Gene set"), page.Words("Direction"), page.Numbers("q"), page.Numbers("Shift"),
		page.Numbers("Shift p"), page.Numbers("Enrichment p"), page.Numbers("Association p"), page.Numbers("Genes"), page.Words("Leading genes")}}
	for _, j := range e.test.ByEvidence() {
		set, f, name := e.test.Sets[j], e.study.Evidence(j), e.study.groupCell(j)
		if finding, significant := e.findingOf[j]; significant && finding != j {
			name.Remark = "Relative of " + e.study.groupName(finding)
		}
		shiftP := page.Plain("-")
		if e.test.Design.Shifted {
			shiftP = page.Measured(set.ShiftP, formatP)
		}
		t.Rows = append(t.Rows, []page.Cell{name, page.Plain(e.directionWord(f.Direction)), page.Measured(f.Q, formatP), shiftCell(f), shiftP,
			page.Measured(set.P, formatP), page.Measured(set.AssociationP, formatP), page.Counted(len(f.Leading)), leadingCell(e.leadingOf(f, leadingGenes))})
	}
	return t
}
