package matrix

import (
	"slices"
	"strings"
	"unicode"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/number"
	"github.com/ladmpsap/pathway/ingest/internal/source"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// A table is the header and first rows of a text or typed table that announces no format.
type table struct {
	*Options
	src   *source.Source
	line  int
	names []string
	rows  []tabular.Row
	text  []bool // which columns hold words
}

func (t *table) column(i int) []string { return tabular.Column(t.rows, i) }

// isNote reports whether a column is no sample, by its name or its text, and the sheet does not say otherwise.
func (t *table) isNote(i int) bool {
	name := t.names[i]
	return (t.text[i] || tabular.IsAnnotationName(name) || tabular.IsSampleName(name)) && !t.Sheet.Lists(name)
}

// addTable sorts the columns of a table into id, notes and values.
func (p *plan) addTable(t *table) error {
	p.Proteins = isProteinHeader(t.names)
	if found, err := p.addLong(t); found || err != nil {
		return err
	}
	start, id := findIDColumn(t)
	values := valueColumns(t, start, id)
	if err := p.chooseQuantity(t, values); err != nil {
		return err
	}
	if gene := tabular.FindFirst(t.names, proteinGeneNames); p.Proteins && gene >= 0 {
		id = gene
	}
	// A column without a name could be a sample, unless the sheet's are all there.
	complete := slices.Contains(t.names[start+1:], "") && t.Sheet.Matches(t.names) > 0 && t.Sheet.Matches(t.names) >= len(t.Sheet.Rows)
	p.NamedRows, p.Loose = id >= 0, true
	for i, name := range t.names {
		label, isValue := values[i]
		switch {
		case i == id:
			p.addID(name)
		case name != "" && slices.Contains(t.Fields, name), p.markNamed(name) != nil && !t.Sheet.Lists(name):
			p.addNote(name)
		case isSummaryRow(name), name == "" && complete: // the former with samples in rows
			p.add(useNothing)
		case isValue:
			p.addValues(label)
		case i < start || tabular.IsPropertyName(name), (p.Proteins || p.chosen) && !t.text[i] && !tabular.IsEntrezName(name):
			p.add(useNothing)
		default:
			p.addNote(name)
		}
		if c := p.cells[i]; i >= start && i != id && (c.use == useText || c.use == useNothing) {
			p.Others = append(p.Others, name)
		}
	}
	return nil
}

// valueColumns returns the names of the columns that may hold values, by their place. Text
// makes a note anywhere. A name does so only at either end: among the values it could be a
// gene's, and must wait until the orientation is known.
func valueColumns(t *table, start, id int) map[int]string {
	first, end := start, len(t.names)
	for first < end && (first == id || t.isNote(first)) {
		first++
	}
	for end > first && t.isNote(end-1) {
		end--
	}
	values := map[int]string{}
	for i := first; i < end; i++ {
		if name := t.names[i]; i != id && (!t.text[i] && !tabular.IsEntrezName(name) || t.Sheet.Lists(name)) {
			values[i] = name
		}
	}
	return values
}

// findIDColumn returns where the table starts, and the column that names its
// rows, or -1. The start is past an empty margin, and past row numbers, which
// could be taken for Entrez ids.
func findIDColumn(t *table) (start, id int) {
	names := t.names
	for start+1 < len(names) && names[start] == "" && len(t.rows) > 0 && strings.Join(t.column(start), "") == "" {
		start++
	}
	for t.isIndex(start) && t.isIndex(start+1) && names[start+1] != "1" && ident.IsCounting(t.column(start)) { // saved twice
		start++
	}
	ids, next := t.column(start), start+1
	if listed := t.listedColumn(start); listed > start && t.isIndex(start) {
		return next, listed
	} else if listed > start {
		return start, listed
	}
	if next < len(names) && t.isIndex(start) {
		// Entrez ids can stand there too, beside their symbols.
		onlySymbols := tabular.IsSymbolName(names[next]) && !slices.ContainsFunc(names, tabular.IsEntrezName)
		if ident.IsCounting(ids) && t.isNote(next) || tabular.IsIDName(names[next]) && !onlySymbols {
			return next, next
		}
	}
	named := slices.IndexFunc(names, func(name string) bool { return tabular.IsIDName(name) || tabular.IsSampleName(name) })
	switch {
	case names[start] == "" || named == start:
		return start, start
	case named > start && t.displaces(named, start):
		if named == next && !t.text[start] && !t.Sheet.Lists(names[start]) { // numbers, but no sample's
			start = next
		}
		return start, named
	case t.text[start] || t.isNote(start):
		return start, start
	case named > next || slices.ContainsFunc(ids, isFraction): // the first column holds numbers
		return start, named
	}
	return start, start
}

// isIndex reports whether there is a column c, with the name and the numbers of an index.
func (t *table) isIndex(c int) bool {
	return c < len(t.names) && tabular.IsIndexName(t.names[c]) && ident.AreIntegers(t.column(c))
}

// listedColumn returns the column of text that has the sheet's samples, if neither the header nor
// the first column has any; or -1.
func (t *table) listedColumn(first int) int {
	if t.Sheet == nil || t.Sheet.Matches(t.column(first)) > 0 || t.Sheet.Matches(t.names) > 0 {
		return -1
	}
	for c, isText := range t.text {
		if isText && 2*t.Sheet.Matches(t.column(c)) > len(t.rows) {
			return c
		}
	}
	return -1
}

// displaces reports whether a column that is named for ids has a better claim than the first, which is not.
// A column of symbols usually stands beside other ids.
func (t *table) displaces(named, first int) bool {
	ids := t.column(first)
	own, other := ident.TypeOf(ids), ident.TypeOf(t.column(named))
	switch {
	case other == ident.Unknown || !tabular.IsIDName(t.names[named]):
		return false
	case tabular.IsAnnotationName(t.names[first]) && !tabular.IsEntrezName(t.names[first]), repeats(ids) && !repeats(t.column(named)):
		return true
	}
	return other == t.Wanted && !tabular.IsSymbolName(t.names[named]) && slices.Contains([]ident.Type{other, ident.Unknown, ident.Entrez}, own)
}

// repeats reports whether at most half of the cells differ.
func repeats(cells []string) bool { return 2*len(seq.Distinct(cells)) <= len(cells) }

// textColumns marks those that hold words. One of "5%" or "3?" is faulty values.
func textColumns(rows []tabular.Row, width int) []bool {
	text := make([]bool, width)
	for i := range text {
		lettered := func(r tabular.Row) bool {
			return i < len(r.Cells) && strings.ContainsFunc(r.Cells[i], unicode.IsLetter) && tabular.KindOf(r.Cell(i)) == number.Text
		}
		text[i] = slices.ContainsFunc(rows, lettered) && tabular.IsMostlyText(tabular.Column(rows, i))
	}
	return text
}

func isFraction(cell string) bool {
	return tabular.KindOf(cell) == number.Finite && ident.TypeOf([]string{cell}) != ident.Entrez
}
