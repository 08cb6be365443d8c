package ingest

// isRES recognises GenePattern's RES by its two label cells, and by the empty
// cell above each sample's calls.
func isRES(rows []row) bool {
	if len(rows) < 2 || !rows[0].startsWith("description", "accession") {
		return false
	}
	for i := 3; i < len(rows[0].cells); i += 2 {
		if rows[0].cell(i) != "" {
			return false
		}
	}
	return resCount(rows) > 0
}

// resCount returns the index of the row that gives the number of rows, or 0.
// It is the second where the samples' descriptions are blank.
func resCount(rows []row) int {
	for i := 1; i < min(3, len(rows)); i++ {
		if n, ok := integers(rows[i].cell(0)); ok && len(n) == 1 && rows[i].extent() == 1 {
			return i
		}
	}
	return 0
}

func planRES(t *scanner) (*plan, error) {
	rows := t.peek()
	head, size := rows[0], rows[resCount(rows)]
	t.skipTo(size.line + 1)
	p := newPlan("RES", head.line, SamplesInColumns)
	declared, _ := integers(size.cell(0))
	p.declared, p.declaredLine = declared[0], size.line
	p.addNote(head.cell(0))
	p.addID(head.cell(1))
	for i := 2; i < head.extent(); i += 2 {
		p.addValues(head.cell(i))
		p.add(useNothing)
	}
	return p, t.failure()
}
