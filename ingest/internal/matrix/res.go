package matrix

import "github.com/ladmpsap/pathway/ingest/internal/tabular"

// isRES recognises GenePattern's RES by its two label cells, and by the empty
// cell above each sample's calls.
func isRES(rows []tabular.Row) bool {
	if len(rows) < 2 || !rows[0].StartsWith("description", "accession") {
		return false
	}
	for i := 3; i < len(rows[0].Cells); i += 2 {
		if rows[0].Cell(i) != "" {
			return false
		}
	}
	return resCount(rows) > 0
}

// resCount returns the index of the row that gives the number of rows, or 0.
// It is the second where the samples' descriptions are blank.
func resCount(rows []tabular.Row) int {
	for i := 1; i < min(3, len(rows)); i++ {
		if n, ok := tabular.Integers(rows[i].Cell(0)); ok && len(n) == 1 && rows[i].Extent() == 1 {
			return i
		}
	}
	return 0
}

func planRES(t *tabular.Scanner) (*plan, error) {
	rows := t.Peek()
	head, size := rows[0], rows[resCount(rows)]
	t.SkipTo(size.Line + 1)
	p := newPlan("RES", head.Line, SamplesInColumns)
	declared, _ := tabular.Integers(size.Cell(0))
	p.declared, p.declaredLine = declared[0], size.Line
	p.addNote(head.Cell(0))
	p.addID(head.Cell(1))
	for i := 2; i < head.Extent(); i += 2 {
		p.addValues(head.Cell(i))
		p.add(useNothing)
	}
	return p, t.Failure()
}
