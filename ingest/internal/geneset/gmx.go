package geneset

import (
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

// looksLikeGMX reports whether the second row is all descriptions, under names that are not.
func looksLikeGMX(rows []tabular.Row) bool {
	return len(rows) > 2 && !slices.ContainsFunc(rows[0].Trimmed(), isDescription) &&
		!slices.ContainsFunc(rows[1].Trimmed(), func(cell string) bool { return !isDescription(cell) })
}

// readColumns reads one set a column: its name, in GMX a description, and its members.
func readColumns(t *tabular.Scanner, described bool) ([]Set, error) {
	isTitle := func(r tabular.Row) bool {
		return r.Extent() == 1 && slices.ContainsFunc(t.Peek(), func(below tabular.Row) bool { return below.Extent() > 1 })
	}
	head, ok := t.Next()
	for ok && (head.IsComment() || isTitle(head)) {
		head, ok = t.Next()
	}
	// Blank descriptions are a blank line, which the scanner would pass over.
	var descriptions tabular.Row
	rows := t.Peek()
	if described && len(rows) > 0 && (rows[0].Line == head.Line+1 || len(rows) > 1 && rows[1].Line-rows[0].Line == rows[0].Line-head.Line) {
		descriptions, _ = t.Next()
	}
	sets := make([]Set, head.Extent())
	for i := range sets {
		sets[i] = Set{Name: head.Cell(i), Description: descriptions.Cell(i), file: t.Name, line: head.Line}
	}
	for r, ok := t.Next(); ok; r, ok = t.Next() {
		for i := range r.Extent() {
			isRowNumber := i == 0 && head.Cell(0) == "" && ident.IsInteger(r.Cell(0))
			if r.Cell(i) == "" || r.IsComment() || isRowNumber {
				continue
			}
			if head.Cell(i) == "" {
				return nil, t.Fault(r.Line, "%s is in column %d, which has no name", notice.Quote(r.Cell(i)), i+1).Fix("name the set in the first line")
			}
			sets[i].Members = append(sets[i].Members, r.Cells[i])
		}
	}
	warnOfLostGenes(t, sets)
	return slices.DeleteFunc(sets, func(set Set) bool { return set.Name == "" }), nil
}

// readGRP reads one set, named after its file, with one id a line.
func readGRP(t *tabular.Scanner) ([]Set, error) {
	name, _ := splitExtension(t.Name)
	set := Set{Name: name, file: t.Name, line: 1}
	for r, ok := t.Next(); ok; r, ok = t.Next() {
		if r.IsComment() {
			continue
		}
		if r.Extent() > 1 {
			return nil, tabular.RaggedRow(t.Name, r.Line, r.Extent(), 1)
		}
		set.Members = append(set.Members, r.Cells[0])
	}
	return []Set{set}, nil
}
