package matrix

import (
	"slices"
	"strings"
	"unicode"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/number"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

// addColumns sorts the named columns into id, notes and values. Notes stand at
// either end, and are known by their names or their text; text among the
// values stays an error. The columns in wanted are notes wherever they stand.
func (p *plan) addColumns(names []string, rows []tabular.Row, wanted []string, isText func(int) bool) {
	isNote := func(i int) bool {
		return tabular.IsAnnotationName(names[i]) || tabular.IsSampleName(names[i]) || isText(i)
	}
	start, id := findIDColumn(names, rows, isNote)
	first, end := start, len(names)
	for first < end && (first == id || isNote(first)) {
		first++
	}
	for end > first && isNote(end-1) {
		end--
	}
	p.NamedRows = id >= 0
	for i, name := range names {
		switch {
		case i == id:
			p.addID(name)
		case name != "" && slices.Contains(wanted, name):
			p.addNote(name)
		case isSummaryRow(name): // with samples in rows
			p.add(useNothing)
		case i >= first && i < end:
			p.addValues(name)
		case i < start || slices.Contains(tabular.AnnotationNames, tabular.Squash(name)):
			p.add(useNothing)
		default:
			p.addNote(name)
		}
	}
	for i, c := range p.cells {
		if i >= start && i != id && (c.use == useText || c.use == useNothing) {
			p.Others = append(p.Others, names[i])
		}
	}
}

// findIDColumn returns where the table starts, and the column that names its
// rows, or -1. The start is past an empty margin, and past row numbers, which
// could be taken for Entrez ids.
func findIDColumn(names []string, rows []tabular.Row, isNote func(int) bool) (start, id int) {
	for start+1 < len(names) && names[start] == "" && len(rows) > 0 && strings.Join(tabular.Column(rows, start), "") == "" {
		start++
	}
	ids, next := tabular.Column(rows, start), start+1
	if next < len(names) && tabular.IsIndexName(names[start]) && ident.AreIntegers(ids) {
		// Entrez ids can stand there too, beside their symbols.
		onlySymbols := slices.Contains(tabular.SymbolNames, tabular.Squash(names[next])) &&
			!slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(tabular.Squash(name), "entrez") })
		if ident.IsCounting(ids) && isNote(next) || tabular.IsIDName(names[next]) && !onlySymbols {
			return next, next
		}
	}
	if names[start] == "" || isNote(start) {
		return start, start
	}
	// The first column holds numbers, under a name that says nothing of ids.
	named := slices.IndexFunc(names, func(name string) bool { return tabular.IsIDName(name) || tabular.IsSampleName(name) })
	if named > next || slices.ContainsFunc(ids, isFraction) {
		return start, named
	}
	return start, start
}

// holdsWords reports whether a column is text. One of "5%" or "3?" is faulty values.
func holdsWords(cells []string) bool {
	return tabular.IsMostlyText(cells) && slices.ContainsFunc(cells, func(cell string) bool {
		return tabular.KindOf(cell) == number.Text && strings.ContainsFunc(cell, unicode.IsLetter)
	})
}

func isFraction(cell string) bool {
	return tabular.KindOf(cell) == number.Finite && ident.TypeOf([]string{cell}) != ident.Entrez
}
