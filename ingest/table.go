package ingest

import (
	"bufio"
	"context"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
)

// Table is a whole matrix as its file has it: every row, in order, with ids
// and values as read.
type Table struct {
	Layout
	// Rows are the ids of the rows.
	Rows []string
	// Values holds the rows one after another; NaN is missing.
	Values   []float64
	File     File
	Warnings []string
}

// ReadTable reads all of o.Expression. It uses the options that NewReader
// does, and MaxBytes.
func ReadTable(ctx context.Context, o Options) (*Table, error) {
	r, err := NewReader(ctx, o)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	t := &Table{Layout: r.Layout()}
	err = r.each(func(batch arrow.Record) error {
		for i := range int(batch.NumRows()) {
			t.Rows = append(t.Rows, rowText(batch, i)[0])
			t.Values = append(t.Values, rowValues(batch, i)...)
		}
		return checkMemory(r.src, len(t.Values), o.MaxBytes)
	})
	if err != nil {
		return nil, err
	}
	t.File, t.Warnings = r.File(), r.Warnings()
	return t, nil
}

// WriteTSV writes t as tab-separated text, with the names that its layout has
// and "NA" for what is missing. The values read back exactly.
func (t *Table) WriteTSV(w io.Writer) error {
	out := bufio.NewWriter(w)
	skip := 1
	if t.NamedRows {
		skip = 0
	}
	if t.NamedColumns {
		writeRow(out, append([]string{t.Corner}, t.Columns...)[skip:], nil)
	}
	for i, width := 0, len(t.Columns); i < len(t.Rows); i++ {
		writeRow(out, t.Rows[i+skip:i+1], t.Values[i*width:(i+1)*width])
	}
	return out.Flush()
}

// writeRow leaves errors for out's Flush to report.
func writeRow(out *bufio.Writer, text []string, values []float64) {
	line := out.AvailableBuffer()
	for _, s := range text {
		line = append(appendText(line, s), '\t')
	}
	for _, v := range values {
		line = append(appendValue(line, v), '\t')
	}
	line[len(line)-1] = '\n'
	_, _ = out.Write(line)
}

// appendText keeps a cell on its line and in its column, and puts an
// apostrophe before text that a spreadsheet would run as a formula.
func appendText(line []byte, s string) []byte {
	if len(s) > 1 && strings.ContainsRune("=+-@", rune(s[0])) && strings.Trim(s[1:], "-.0123456789") != "" {
		s = "'" + s
	}
	s = strings.NewReplacer("\t", " ", "\n", " ", "\r", " ").Replace(s)
	if strings.Contains(s, `"`) {
		s = `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return append(line, s...)
}

func appendValue(line []byte, v float64) []byte {
	switch {
	case math.IsNaN(v):
		return append(line, "NA"...)
	case v == math.Trunc(v) && math.Abs(v) < 1e15: // counts stay whole numbers
		return strconv.AppendFloat(line, v, 'f', -1, 64)
	}
	return strconv.AppendFloat(line, v, 'g', -1, 64)
}

// checkMemory refuses to hold more than limit bytes of values.
func checkMemory(s *source, values int, limit int64) error {
	if need := int64(arrow.Float64Traits.BytesRequired(values)); limit > 0 && need > limit {
		return s.fault(0, "the values to keep need more than the %d MB of memory that are available for them", limit/1e6).
			remedy("use fewer samples or genes, or a machine with more memory")
	}
	return nil
}
