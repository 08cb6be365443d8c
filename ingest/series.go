package ingest

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/stream"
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

func isSeries(firstLine string) bool {
	return strings.HasPrefix(firstLine, "!Series_") || strings.HasPrefix(firstLine, "!Sample_") ||
		strings.HasPrefix(firstLine, seriesBegin)
}

// planSeries finds the table by its marker: the free text above it can hold anything.
func planSeries(t *scanner) (*plan, error) {
	var fields []row
	var platform string
	for {
		line, ok := t.nextLine()
		if !ok {
			return nil, cmp.Or(t.failure(), t.fault(t.lines.Count(), "the file ends before %s", seriesBegin).remedy("download it again"))
		}
		key := bytes.TrimLeft(line, ` "`)
		if bytes.HasPrefix(key, []byte(seriesBegin)) {
			break
		}
		if bytes.HasPrefix(key, []byte("!Sample_platform_id")) {
			platform = string(platformID.Find(key))
		}
		if i := bytes.IndexAny(key, "\t,;"); i >= 0 && isSeriesField(strings.TrimRight(string(key[:i]), ` "`)) {
			t.sep = stream.Separator(key[i])
			fields = append(fields, t.complete(line, 0))
		}
	}
	t.detect()
	head, err := t.need("its table")
	if err != nil {
		return nil, err
	}
	if head.extent() < 2 {
		return nil, t.fault(head.line, "the table names no samples").remedy("download the file again")
	}
	p := newPlan(formatSeries, head.line, SamplesInColumns)
	p.endMarker, p.platform = seriesEnd, platform
	p.addID(head.cell(0))
	p.addValues(head.trimmed()[1:]...)
	p.meta, err = seriesSheet(t, p.Columns, fields)
	return p, err
}

// seriesSheet makes a column of each characteristic. Keys are not aligned
// across samples, so every cell is parsed by itself.
func seriesSheet(t *scanner, samples []string, fields []row) (*sheet, error) {
	meta := newSampleSheet(t.name, "geo_accession", samples)
	for _, r := range fields {
		field := strings.TrimPrefix(r.cell(0), "!Sample_")
		channel, isCharacteristic := strings.CutPrefix(field, "characteristics_")
		if len(r.cells) <= len(samples) || r.extent() > 1+len(samples) {
			return nil, raggedRow(t.name, r.line, len(r.cells), 1+len(samples))
		}
		if field == "geo_accession" {
			if !slices.Equal(r.trimmed()[1:], samples) {
				return nil, t.fault(r.line, "the samples here are not those of the table, in its order").remedy("download the file again")
			}
			continue
		}
		for i := range samples {
			name, value := field, r.cell(1+i)
			if len(value) > 1 && value[0] == '"' { // GEO does not escape the quotes inside a cell
				value = strings.TrimSuffix(value[1:], `"`)
			}
			if key, rest, ok := strings.Cut(value, ":"); ok && isCharacteristic {
				if name, value = strings.TrimSpace(key), strings.TrimSpace(rest); channel != "ch1" {
					name += ":" + channel
				}
			}
			meta.set(i, name, value)
		}
	}
	return meta, nil
}
