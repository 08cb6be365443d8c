package ingest

import (
	"slices"
)

// looksLikeGMX reports whether the second row is all descriptions, under names that are not.
func looksLikeGMX(rows []row) bool {
	return len(rows) > 2 && !slices.ContainsFunc(rows[0].trimmed(), isDescription) &&
		!slices.ContainsFunc(rows[1].trimmed(), func(cell string) bool { return !isDescription(cell) })
}

// readGMX reads one set a column: name, description, members.
func readGMX(t *scanner) ([]listedSet, error) {
	head, ok := t.next()
	for ok && head.isComment() {
		head, ok = t.next()
	}
	// Blank descriptions are a blank line, which the scanner would pass over.
	var descriptions row
	rows := t.peek()
	if len(rows) > 0 && (rows[0].line == head.line+1 || len(rows) > 1 && rows[1].line-rows[0].line == rows[0].line-head.line) {
		descriptions, _ = t.next()
	}
	sets := make([]listedSet, head.extent())
	for i := range sets {
		sets[i] = listedSet{name: head.cell(i), description: descriptions.cell(i), file: t.name, line: head.line}
	}
	for r, ok := t.next(); ok; r, ok = t.next() {
		for i := range r.extent() {
			if r.cell(i) == "" {
				continue
			}
			if head.cell(i) == "" {
				return nil, t.fault(r.line, "%s is in column %d, which has no name", quote(r.cell(i)), i+1).remedy("name the set in the first line")
			}
			sets[i].members = append(sets[i].members, r.cells[i])
		}
	}
	warnOfLostGenes(t, sets)
	return slices.DeleteFunc(sets, func(set listedSet) bool { return set.name == "" }), nil
}

// readGRP reads one set, named after its file, with one id a line.
func readGRP(t *scanner) ([]listedSet, error) {
	name, _ := splitExtension(t.name)
	set := listedSet{name: name, file: t.name, line: 1}
	for r, ok := t.next(); ok; r, ok = t.next() {
		if r.isComment() {
			continue
		}
		if r.extent() > 1 {
			return nil, raggedRow(t.name, r.line, r.extent(), 1)
		}
		set.members = append(set.members, r.cells[0])
	}
	return []listedSet{set}, nil
}
