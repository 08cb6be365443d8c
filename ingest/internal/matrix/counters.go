package matrix

import (
	"bytes"
	"cmp"
	"path/filepath"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/stream"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

// A counter is a program that writes one sample a file, in several numeric
// columns that must not be taken for several samples.
type counter struct {
	format  string
	columns []string // that mark the format
	counts  string   // the column to read
}

var (
	star     = counter{"STAR", []string{"gene_id", "unstranded", "stranded_first", "stranded_second"}, "unstranded"}
	counters = []counter{
		{"GDC STAR counts", star.columns[1:], "unstranded"},
		{"salmon", []string{"TPM", "NumReads"}, "NumReads"},
		{"RSEM", []string{"TPM", "expected_count"}, "expected_count"},
		{"kallisto", []string{"tpm", "est_counts"}, "est_counts"},
	}
	strands = map[string]string{"forward": "stranded_first", "reverse": "stranded_second"}
)

func findCounter(names []string) (counter, bool) {
	for _, c := range counters {
		if !slices.ContainsFunc(c.columns, func(name string) bool { return !slices.Contains(names[1:], name) }) {
			return c, true
		}
	}
	return counter{}, false
}

func isSTAR(rows []tabular.Row) bool {
	return rows[0].Cell(0) == "N_unmapped" && rows[0].Extent() == len(star.columns)
}

func (c counter) plan(t *tabular.Scanner, line int, names []string, o *Options) (*plan, error) {
	chosen := cmp.Or(strands[o.CountColumn], o.CountColumn, c.counts)
	if !slices.Contains(names[1:], chosen) {
		return nil, t.Fault(line, "there is no column %s", notice.Quote(chosen)).
			Fix("give --count-column one of %s", notice.QuoteList(names[1:], len(names)))
	}
	p := newPlan(c.format, line, SamplesInColumns)
	p.chosen, p.Counts = true, chosen == c.counts || slices.Contains(star.columns, chosen)
	p.addID(names[0])
	for _, name := range names[1:] {
		switch {
		case name == chosen:
			p.addValues(sampleOfFile(t.Name))
		case tabular.IsIDName(name):
			p.addNote(name)
		default:
			p.add(useNothing)
		}
	}
	return p, nil
}

func sampleOfFile(path string) string { return ident.Stem(filepath.Base(path)) }

// isSummaryRow recognises the totals of reads that HTSeq and STAR could not
// give to a gene. They are neither genes nor part of a library's size.
func isSummaryRow(id string) bool {
	switch id {
	case "N_unmapped", "N_multimapping", "N_noFeature", "N_ambiguous":
		return true
	}
	for len(id) > 0 && (id[0] == '_' || id[0] == 'X') {
		id = id[1:]
	}
	switch id {
	case "no_feature", "ambiguous", "too_low_aQual", "not_aligned", "alignment_not_unique":
		return true
	}
	return false
}

// countAttributes returns how many columns after the id are not counts, in HTSeq's output. They
// can be numbers, and only its closing rows tell, by leaving them empty.
func countAttributes(t *tabular.Scanner, rows []tabular.Row) (n int) {
	const mostBytes = 32 << 20
	size := 0
	if !ident.IsInteger(rows[0].Cell(rows[0].Extent() - 1)) {
		return 0
	}
	t.Lines.Peek(func(_ int, line []byte) bool {
		id, rest, more := t.Sep.Cut(line)
		size += len(line) + 1
		if !bytes.HasSuffix(id, []byte("no_feature")) {
			return size < mostBytes
		}
		for more {
			var cell []byte
			if cell, rest, more = t.Sep.Cut(rest); !stream.IsBlank(cell) && string(cell) != "NA" {
				break
			}
			n++
		}
		return false
	})
	return n
}
