package tabular

import (
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/number"
	"github.com/ladmpsap/pathway/ingest/internal/source"
)

// worksheetFit says, for each role that has its marks, how well a worksheet's first rows suit it.
var worksheetFit = map[string]func(rows [][]string) int{source.RoleExpression: fitAsMatrix, source.RoleLabels: fitAsSheet}

// fitAsMatrix counts the numbers that could be measurements.
func fitAsMatrix(rows [][]string) (numbers int) {
	head := widestRow(rows)
	statistics := Statistics(head)
	for _, cells := range rows {
		for c, cell := range cells {
			if (c >= len(head) || !statistics[c] && !IsAnnotationName(head[c])) && KindOf(cell) == number.Finite {
				numbers++
			}
		}
	}
	if slices.ContainsFunc(head, IsLabelName) { // likelier a sample sheet
		return numbers / 3
	}
	return numbers
}

// fitAsSheet is 0 for a page of notes, and for a table of genes.
func fitAsSheet(rows [][]string) int {
	head := Row{Cells: widestRow(rows)}
	ofGenes := IsIDName(head.Cell(0)) && !IsSampleName(head.Cell(0)) && Squash(head.Cell(0)) != "name" && Squash(head.Cell(0)) != "accession"
	if head.Filled() < 2 || ofGenes {
		return 0
	}
	return 1
}

// widestRow returns the first row that is full but perhaps for its corner.
func widestRow(rows [][]string) []string {
	most := 0
	for _, cells := range rows {
		most = max(most, Row{Cells: cells}.Filled())
	}
	for _, cells := range rows {
		if (Row{Cells: cells}).Filled() >= max(most-1, min(most, 2)) {
			return cells
		}
	}
	return nil
}
