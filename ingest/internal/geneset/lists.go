package geneset

import (
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
)

// splitList cuts a cell such as "A, B", "A/B" or "['A', 'B']" into its ids.
func splitList(cell string) []string {
	cell = strings.TrimPrefix(ident.Clean(cell), "c(")
	return strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(",;|/ \u00a0[](){}'\"", r) })
}

// areLists reports whether most cells hold several ids of one kind. Two alone could be one gene's.
func areLists(cells []string) bool {
	lists, filled := 0, 0
	var ids []string
	for i := 0; i < len(cells); i += len(cells)/200 + 1 {
		if !isFilled(ident.Clean(cells[i])) {
			continue
		}
		parts := splitList(cells[i])
		filled++
		if len(parts) > 2 || len(parts) == 2 && ident.TypeOf(parts) != ident.Unknown {
			lists, ids = lists+1, append(ids, parts...)
		}
	}
	return 2*lists > filled && ident.TypeOf(ids) != ident.Unknown
}

// splitLists returns the ids in the cells if those are lists, and otherwise the cells.
func splitLists(cells []string) []string {
	if !areLists(cells) {
		return cells
	}
	var ids []string
	for _, cell := range cells {
		ids = append(ids, splitList(cell)...)
	}
	return ids
}

// openLists is for a file of any layout whose sets have their genes together in a cell.
func openLists(sets []Set) {
	var first []string
	for _, set := range sets {
		if k := slices.IndexFunc(set.Members, isFilled); k >= 0 {
			first = append(first, set.Members[k])
		}
	}
	if !areLists(first) {
		return
	}
	for k, set := range sets {
		sets[k].Members = nil
		for _, cell := range set.Members {
			sets[k].Members = append(sets[k].Members, splitList(cell)...)
		}
	}
}
