package matrix

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

// planTable reads a table that announces no format: TSV, CSV, R's tables, and
// the many programs' outputs that differ only in their annotation columns.
func planTable(t *tabular.Scanner, o *Options) (*plan, error) {
	rows := t.SkipComments()
	if len(rows) == 0 || t.Failure() != nil {
		return nil, t.NoTable()
	}
	if first := tabular.Column(rows, 0); slices.Contains(first, "Assay") && slices.ContainsFunc(first, func(cell string) bool { return tabular.Squash(cell) == "olinkid" }) {
		return nil, t.Fault(0, "this is Olink's wide NPX layout, with several rows of headers and of controls").
			Fix("export the NPX values in Olink's long format, which is read as it is; or keep only the row Assay and the samples' rows")
	}
	index, found := findHeader(rows)
	head := rows[index]
	if head.Extent() == 0 {
		return nil, t.NoTable()
	}
	if !found {
		t.SkipTo(head.Line)
		return planHeaderless(t, rows[index:], o)
	}
	t.SkipTo(head.Line + 1)
	names, rows := head.Trimmed(), skipSubheaders(t, head)
	if head.IsComment() {
		names[0] = strings.TrimLeft(names[0], "# ")
	}
	if tabular.IsShort(head, rows) {
		if err := t.CheckShortHeader(head, names[0], rows); err != nil {
			return nil, err
		}
		names = append([]string{""}, names...)
	}
	if counter, ok := findCounter(names); ok && o.Sheet.Matches(names) < 2 {
		return counter.plan(t, head.Line, names, o)
	}
	p := newPlan(t.FormatName(), head.Line, "")
	err := p.addTable(&table{o, t.Source, head.Line, names, rows, textColumns(rows, len(names))})
	if !p.chosen {
		p.recognise(names)
		p.Counts = p.Counts || mergedCounts.MatchString(filepath.Base(t.Name))
	}
	return p, err
}

// mergedCounts matches nf-core's tables of estimated counts. Only the name tells them from its TPM.
var mergedCounts = regexp.MustCompile(`merged\.(gene|transcript)_counts`)

// recognise names the program that wrote a table, where its header shows it.
func (p *plan) recognise(names []string) {
	head := tabular.Row{Cells: names}
	switch {
	case head.StartsWith("geneid", "chr", "start", "end", "strand", "length"):
		p.Format, p.Counts, p.SamplesIn = "featureCounts", true, SamplesInColumns
	case head.StartsWith("geneid", "genename"):
		p.Format, p.SamplesIn = "merged gene table (salmon)", SamplesInColumns
	case head.StartsWith("hugosymbol"), head.StartsWith("entrezgeneid"):
		p.Format, p.SamplesIn = "cBioPortal", SamplesInColumns
	case slices.Contains(names, "GWEIGHT"):
		p.Format, p.SamplesIn = "PCL", SamplesInColumns
	case p.Proteins && tabular.FindFirst(names, proteinGeneNames) >= 0:
		p.Format, p.SamplesIn = "protein table", SamplesInColumns
	case ident.TypeOf(p.Columns) == ident.Pairs:
		p.Format = "DepMap"
	}
}

// skipSubheaders consumes PCL's rows of sample weights, Perseus' rows of annotations and the row of units in
// TCGA's Firehose tables, and returns the rows after them.
func skipSubheaders(t *tabular.Scanner, head tabular.Row) []tabular.Row {
	for units := head.StartsWith("hybridizationref"); ; units = false {
		rows := t.Peek()
		if len(rows) == 0 {
			return nil
		}
		id := rows[0].Cell(0)
		if id != "EWEIGHT" && id != "EORDER" && !strings.HasPrefix(id, "#!{") && (!units || rows[0].Profile().Numbers > 0) {
			return rows
		}
		t.SkipTo(rows[0].Line + 1)
	}
}

// planHeaderless reads bare numbers, or rows with ids and no sample names.
func planHeaderless(t *tabular.Scanner, rows []tabular.Row, o *Options) (*plan, error) {
	if isSTAR(rows) {
		return star.plan(t, 0, star.columns, o)
	}
	p := newPlan(t.FormatName(), 0, "")
	width := 0
	for _, r := range rows {
		width = max(width, min(r.Extent(), len(rows[0].Cells)))
	}
	if width == 3 {
		if found, err := p.addLong(&table{o, t.Source, 0, []string{"1st", "2nd", "3rd"}, rows, textColumns(rows, width)}); found {
			return p, err
		}
	}
	if p.NamedRows = o.perSample || tabular.IsMostlyText(tabular.Column(rows, 0)); p.NamedRows {
		p.addID("")
		attributes := countAttributes(t, rows)
		for c := 1; c < width-1 && (c <= attributes || o.perSample || tabular.IsMostlyText(tabular.Column(rows, c))); c++ {
			p.addNote(fmt.Sprint("attribute ", c))
		}
	}
	if p.NamedRows && width-len(p.cells) == 1 {
		p.Format, p.SamplesIn = "HTSeq", SamplesInColumns
		p.addValues(sampleOfFile(t.Name))
		return p, nil
	}
	p.NamedColumns = false
	p.addValues(ident.Numbered(width - len(p.cells))...)
	return p, nil
}
