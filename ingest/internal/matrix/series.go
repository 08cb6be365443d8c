package matrix

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/sheet"
	"github.com/ladmpsap/pathway/ingest/internal/stream"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

const (
	formatSeries = "GEO series matrix"
	seriesBegin  = "!series_matrix_table_begin"
	seriesEnd    = "!series_matrix_table_end"
)

var platformID = regexp.MustCompile(`GPL\d+`)

// seriesFields are the sample fields, beside the characteristics, that can
// hold a class or a sample's name.
var seriesFields = []string{"title", "geo_accession", "source_name_ch1", "source_name_ch2", "description"}

func isSeriesField(key string) bool {
	field, ok := strings.CutPrefix(key, "!Sample_")
	return ok && (strings.HasPrefix(field, "characteristics_") || slices.Contains(seriesFields, field))
}

// planSeries finds the table by its marker: the free text above it can hold anything.
func planSeries(t *tabular.Scanner) (*plan, error) {
	var fields []tabular.Row
	var platform string
	for {
		line, ok := t.NextLine()
		if !ok {
			return nil, cmp.Or(t.Failure(), t.Fault(t.Lines.Count(), "the file ends before %s", seriesBegin).Fix("download it again"))
		}
		key := bytes.TrimLeft(line, ` "`)
		if bytes.HasPrefix(key, []byte(seriesBegin)) {
			break
		}
		if bytes.HasPrefix(key, []byte("!Sample_platform_id")) {
			platform = string(platformID.Find(key))
		}
		if i := bytes.IndexAny(key, "\t,;"); i >= 0 && isSeriesField(strings.TrimRight(string(key[:i]), ` "`)) {
			t.Sep = stream.Separator(key[i])
			fields = append(fields, t.Complete(line, 0))
		}
	}
	t.Detect()
	head, err := t.Need("its table")
	if err != nil {
		return nil, err
	}
	if head.Extent() < 2 {
		return nil, t.Fault(head.Line, "the table names no samples").Fix("download the file again")
	}
	p := newPlan(formatSeries, head.Line, SamplesInColumns)
	p.endMarker, p.Platform = seriesEnd, platform
	p.addID(head.Cell(0))
	p.addValues(head.Trimmed()[1:]...)
	p.Meta, err = seriesSheet(t, p.Columns, fields)
	return p, err
}

// seriesSheet makes a column of each characteristic. Keys are not aligned
// across samples, so every cell is parsed by itself.
func seriesSheet(t *tabular.Scanner, samples []string, fields []tabular.Row) (*sheet.Sheet, error) {
	meta := sheet.New(t.Name, "geo_accession", samples)
	uses := map[string]int{} // of each key, over all samples
	for _, r := range fields {
		for _, cell := range r.Cells[1:] {
			key, _, _ := strings.Cut(cell, ":")
			uses[r.Cell(0)+strings.Trim(key, ` "`)]++
		}
	}
	for _, r := range fields {
		field := strings.TrimPrefix(r.Cell(0), "!Sample_")
		channel, isCharacteristic := strings.CutPrefix(field, "characteristics_")
		if len(r.Cells) <= len(samples) || r.Extent() > 1+len(samples) {
			return nil, tabular.RaggedRow(t.Name, r.Line, len(r.Cells), 1+len(samples))
		}
		if field == "geo_accession" {
			if !slices.Equal(r.Trimmed()[1:], samples) {
				return nil, t.Fault(r.Line, "the samples here are not those of the table, in its order").Fix("download the file again")
			}
			continue
		}
		for i := range samples {
			value := r.Cell(1 + i)
			if len(value) > 1 && value[0] == '"' { // GEO does not escape the quotes inside a cell
				value = strings.TrimSuffix(value[1:], `"`)
			}
			key, _, ok := strings.Cut(value, ":")
			if !ok || !isCharacteristic {
				meta.Set(i, field, value)
				continue
			}
			for _, pair := range characteristics(value, uses[r.Cell(0)+strings.TrimSpace(key)] > len(samples)) {
				if channel != "ch1" {
					pair[0] += ":" + channel
				}
				meta.Set(i, pair[0], pair[1])
			}
		}
	}
	return meta, nil
}

// characteristics returns the keys and values in a cell, which can hold several between semicolons.
// A key that heads several, here or in repeated lines, has keys of its own: "Clinical info: Stage: 2".
func characteristics(cell string, repeated bool) (pairs [][2]string) {
	parts := strings.Split(strings.TrimRight(cell, "; "), ";")
	if len(parts) == 1 || slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(part, ": ") }) {
		parts = []string{cell}
	}
	for _, part := range parts {
		key, value, _ := strings.Cut(part, ":")
		pairs = append(pairs, [2]string{strings.TrimSpace(key), strings.TrimSpace(value)})
		if key, value, ok := strings.Cut(value, ": "); ok && (repeated || len(parts) > 1) {
			pairs = append(pairs, [2]string{strings.TrimSpace(key), strings.TrimSpace(value)})
		}
	}
	return pairs
}
