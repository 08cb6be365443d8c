package ingest

import (
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/number"
)

// planTable reads a table that announces no format: TSV, CSV, R's tables, and
// the many programs' outputs that differ only in their annotation columns.
func planTable(t *scanner, o *Options) (*plan, error) {
	rows := t.skipComments()
	if len(rows) == 0 || t.failure() != nil {
		return nil, t.noTable()
	}
	index, found := findHeader(rows)
	head := rows[index]
	if head.extent() == 0 {
		return nil, t.noTable()
	}
	if !found {
		t.skipTo(head.line)
		return planHeaderless(t, rows[index:], o)
	}
	t.skipTo(head.line + 1)
	names, rows := head.trimmed(), skipWeights(t)
	if head.isComment() {
		names[0] = strings.TrimLeft(names[0], "# ")
	}
	if isShort(head, rows) {
		if isIDName(names[0]) && !isMostlyText(column(rows, 1)) && !isCounting(column(rows, 0)) {
			return nil, t.fault(head.line, "the header has %s, but the rows have %d", count(len(names), "cell"), len(names)+1).
				remedy("add the missing sample name")
		}
		names = append([]string{""}, names...)
	}
	if counter, ok := findCounter(names); ok {
		return counter.plan(t, head.line, names, o)
	}
	p := newPlan(t.formatName(), head.line, "")
	p.addColumns(names, rows, o.sheetColumns(), func(i int) bool { return isMostlyText(column(rows, i)) })
	p.recognise(names)
	return p, nil
}

// addColumns sorts the named columns into id, notes and values. Notes stand at
// either end, and are known by their names or their text; text among the
// values stays an error. The columns in wanted are notes wherever they stand.
func (p *plan) addColumns(names []string, rows []row, wanted []string, isText func(int) bool) {
	isNote := func(i int) bool {
		return isAnnotationName(names[i]) || isSampleName(names[i]) || isText(i)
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
		case i >= first && i < end:
			p.addValues(name)
		case i < start || slices.Contains(annotationNames, squash(name)):
			p.add(useNothing)
		default:
			p.addNote(name)
		}
	}
	for i, c := range p.cells {
		if i >= start && i != id && (c.use == useText || c.use == useNothing) {
			p.others = append(p.others, names[i])
		}
	}
}

// findIDColumn returns where the table starts, and the column that names its
// rows, or -1. The start is past an empty margin, and past row numbers, which
// could be taken for Entrez ids.
func findIDColumn(names []string, rows []row, isNote func(int) bool) (start, id int) {
	for start+1 < len(names) && names[start] == "" && len(rows) > 0 && strings.Join(column(rows, start), "") == "" {
		start++
	}
	ids, next := column(rows, start), start+1
	if next < len(names) && isIndexName(names[start]) && areIntegers(ids) {
		if isCounting(ids) && isNote(next) || isIDName(names[next]) && ident.TypeOf(ids) == ident.TypeOf(column(rows, next)) {
			return next, next
		}
	}
	if names[start] == "" || isNote(start) {
		return start, start
	}
	// The first column holds numbers, under a name that says nothing of ids.
	named := slices.IndexFunc(names, func(name string) bool { return isIDName(name) || isSampleName(name) })
	if named > next || slices.ContainsFunc(ids, isFraction) {
		return start, named
	}
	return start, start
}

func areIntegers(cells []string) bool {
	return !slices.ContainsFunc(cells, func(s string) bool { return !ident.IsInteger(s) })
}

func isFraction(cell string) bool {
	return kindOf(cell) == number.Finite && ident.TypeOf([]string{cell}) != ident.Entrez
}

// recognise names the program that wrote a table, where its header shows it.
func (p *plan) recognise(names []string) {
	head := row{cells: names}
	switch {
	case head.startsWith("geneid", "chr", "start", "end", "strand", "length"):
		p.format, p.counts, p.SamplesIn = "featureCounts", true, SamplesInColumns
	case head.startsWith("geneid", "genename"):
		p.format, p.SamplesIn = "merged gene table (salmon)", SamplesInColumns
	case head.startsWith("hugosymbol"), head.startsWith("entrezgeneid"):
		p.format, p.SamplesIn = "cBioPortal", SamplesInColumns
	case slices.Contains(names, "GWEIGHT"):
		p.format, p.SamplesIn = "PCL", SamplesInColumns
	case ident.TypeOf(p.Columns) == ident.Pairs:
		p.format = "DepMap"
	}
}

// skipWeights consumes PCL's rows of sample weights, and returns the rows after them.
func skipWeights(t *scanner) []row {
	for {
		rows := t.peek()
		if len(rows) == 0 || rows[0].cell(0) != "EWEIGHT" && rows[0].cell(0) != "EORDER" {
			return rows
		}
		t.skipTo(rows[0].line + 1)
	}
}

// planHeaderless reads bare numbers, or rows with ids and no sample names.
func planHeaderless(t *scanner, rows []row, o *Options) (*plan, error) {
	if isSTAR(rows) {
		return star.plan(t, 0, star.columns, o)
	}
	p := newPlan(t.formatName(), 0, "")
	width := 0
	for _, r := range rows {
		width = max(width, min(r.extent(), len(rows[0].cells)))
	}
	if p.NamedRows = o.perSample || isMostlyText(column(rows, 0)); p.NamedRows {
		p.addID("")
		for len(p.cells) < width-1 && (o.perSample || isMostlyText(column(rows, len(p.cells)))) {
			p.addNote("attribute")
		}
	}
	if p.NamedRows && width-len(p.cells) == 1 {
		p.format, p.SamplesIn = "HTSeq", SamplesInColumns
		p.addValues(sampleOfFile(t.name))
		return p, nil
	}
	p.NamedColumns = false
	p.addValues(numbered(width - len(p.cells))...)
	return p, nil
}
