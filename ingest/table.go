package ingest

import (
	"context"
	"io"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/export"
	"github.com/ladmpsap/pathway/ingest/internal/matrix"
	"github.com/ladmpsap/pathway/ingest/internal/record"
	"github.com/ladmpsap/pathway/ingest/internal/source"
)

// Table is a whole matrix as its file has it: every row, in order, with ids
// and values as read.
type Table struct {
	Layout
	// Rows are the ids of the rows.
	Rows []string
	// Values holds the rows one after another; NaN is missing.
	Values []float64
	// File describes the input, and Warnings say what was odd about it.
	File     File
	Warnings []string
}

// ReadTable reads all of o.Expression. It uses the options that NewReader
// does, and MaxBytes.
func ReadTable(ctx context.Context, o Options) (_ *Table, err error) {
	defer publish(&err)
	r, err := openAlone(ctx, o)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	t := &Table{Layout: layoutOf(r)}
	err = r.Each(func(batch arrow.Record) error {
		for i := range int(batch.NumRows()) {
			t.Rows = append(t.Rows, record.Text(batch, i)[0])
			t.Values = append(t.Values, record.Values(batch, i)...)
		}
		return checkMemory(r.Src, len(t.Values), o.MaxBytes)
	})
	if err != nil {
		return nil, err
	}
	t.File, t.Warnings = File(r.Src.File), r.Src.Warnings
	return t, nil
}

// WriteTSV writes t as tab-separated text, with the names that its layout has
// and "NA" for what is missing. The values read back exactly. A name that a
// spreadsheet would run as a formula gains an apostrophe.
func (t *Table) WriteTSV(w io.Writer) error {
	layout := matrix.Layout{Corner: t.Corner, Columns: t.Columns, NamedRows: t.NamedRows, NamedColumns: t.NamedColumns}
	out, width := export.NewTSVWriter(w, layout), len(t.Columns)
	for i := range len(t.Values) / max(1, width) {
		id := ""
		if t.NamedRows {
			id = t.Rows[i]
		}
		if err := out.Add([]string{id}, t.Values[i*width:(i+1)*width]); err != nil {
			return err
		}
	}
	return out.Close()
}

// checkMemory refuses to hold more than limit bytes of values.
func checkMemory(s *source.Source, values int, limit int64) error {
	if need := int64(arrow.Float64Traits.BytesRequired(values)); limit > 0 && need > limit {
		return s.Fault(0, "the values to keep need more than the %d MB of memory that are available for them", limit/1e6).
			Fix("use fewer samples or genes, or a machine with more memory")
	}
	return nil
}
