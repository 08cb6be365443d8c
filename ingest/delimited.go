package ingest

import (
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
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
	names, rows := head.trimmed(), skipSubheaders(t, head)
	if head.isComment() {
		names[0] = strings.TrimLeft(names[0], "# ")
	}
	if isShort(head, rows) {
		if err := t.checkShortHeader(head, names[0], rows); err != nil {
			return nil, err
		}
		names = append([]string{""}, names...)
	}
	if counter, ok := findCounter(names); ok {
		return counter.plan(t, head.line, names, o)
	}
	p := newPlan(t.formatName(), head.line, "")
	p.addColumns(names, rows, o.sheetColumns(), func(i int) bool { return holdsWords(column(rows, i)) })
	p.recognise(names)
	return p, nil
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

// skipSubheaders consumes PCL's rows of sample weights and the row of units in
// TCGA's Firehose tables, and returns the rows after them.
func skipSubheaders(t *scanner, head row) []row {
	for units := head.startsWith("hybridizationref"); ; units = false {
		rows := t.peek()
		if len(rows) == 0 {
			return nil
		}
		if first := rows[0]; first.cell(0) != "EWEIGHT" && first.cell(0) != "EORDER" && (!units || first.profile().numbers > 0) {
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
