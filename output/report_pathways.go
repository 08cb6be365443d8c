package output

import (
	"fmt"
	"strings"

	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/page"
)

// namesInCell is the most neighbours of a pathway, or pathways of a gene, that a cell names.
const namesInCell = 3

// groupCell names a group by its first set, with the others as aliases.
func (s description) groupCell(group int) page.Cell {
	var cells []page.Cell
	for _, set := range s.Groups.Sets[group] {
		cells = append(cells, page.Described(s.Sets[set].Name, s.Sets[set].Description))
	}
	cells[0].Aliases = cells[1:]
	return cells[0]
}

// signsOnTheLine keeps a gene and its sign together.
var signsOnTheLine = strings.NewReplacer(" (+)", "\u00a0(+)", " (-)", "\u00a0(\u2212)")

func leadingCell(genes []string) page.Cell {
	return page.Plain(signsOnTheLine.Replace(strings.Join(genes, ", ")))
}

func (r *Run) pathwaysTable() page.Table {
	s := r.study
	t := page.Table{Name: "pathways", Interactive: true, Columns: []page.Column{page.Words("Pathway"), page.Numbers("Folds"), page.Numbers("With neighbours"),
		page.Numbers("Weight"), page.Words("Direction"), page.Numbers("Genes"), page.Words("Leading genes")}}
	for _, p := range page.FirstRows(&t, r.pathways, "pathways.tsv") {
		name := s.groupCell(p.Group)
		name.Neighbours = text.List(s.Names(p.Neighbours...), namesInCell)
		direction := page.Plain(string(p.Direction))
		if class := r.marked(p); class != "" {
			direction.Detail = "in " + class
		}
		t.Rows = append(t.Rows, []page.Cell{name, page.Measured(p.Frequency, text.Percent), page.Measured(p.FamilyFrequency, text.Percent),
			weightCell(p.Norm, threeDigits), direction, page.Counted(len(s.Groups.Group(p.Group))), leadingCell(r.leading(p))})
	}
	return t
}

func (r *Run) genesTable() page.Table {
	t := page.Table{Name: "genes", Interactive: true,
		Columns: []page.Column{page.Words("Gene"), page.Numbers("Weight"), page.Numbers("Folds"), page.Words("Pathways in the final model")}}
	holders := r.pathwaysOfGenes()
	for _, g := range page.FirstRows(&t, r.result.Genes(), "genes.tsv") {
		t.Rows = append(t.Rows, []page.Cell{page.Plain(r.study.Genes[g.Index]), weightCell(g.Weight, signedWeight),
			page.Measured(g.Frequency, text.Percent), page.Plain(text.List(holders[g.Index], namesInCell))})
	}
	return t
}

func signedWeight(v float64) string { return fmt.Sprintf("%+#.3g", v) }

// weightCell has no value for what the final model leaves out, which then sorts last.
func weightCell(weight float64, format func(float64) string) page.Cell {
	if weight == 0 {
		return page.Plain("-")
	}
	return page.Measured(weight, format)
}
