package ingest

import (
	"bufio"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"

	"github.com/ladmpsap/pathway/ingest/internal/columnar"
)

// A tableWriter writes a matrix by rows. text is a row's id and notes.
type tableWriter interface {
	add(text []string, values []float64) error
	close() error
}

// newTableWriter gives the ids' column a name that marks it as that of genes.
func newTableWriter(w io.Writer, format Format, h *header) (tableWriter, error) {
	layout := h.Layout
	if !isIDName(layout.Corner) {
		layout.Corner = "gene"
	}
	for slices.Contains(h.Columns, layout.Corner) || slices.Contains(h.notes, layout.Corner) {
		layout.Corner += "_"
	}
	if format == FormatTSV {
		return newTSVWriter(w, layout), nil
	}
	var fields []arrow.Field
	for _, name := range append([]string{layout.Corner}, h.notes...)[one(!h.NamedRows):] {
		fields = append(fields, arrow.Field{Name: name, Type: arrow.BinaryTypes.String, Nullable: true})
	}
	t := &typedWriter{skip: one(!h.NamedRows), width: len(h.Columns)}
	for _, name := range h.Columns {
		fields = append(fields, arrow.Field{Name: name, Type: arrow.PrimitiveTypes.Float64, Nullable: true})
	}
	metadata := arrow.NewMetadata([]string{versionKey, countsKey}, []string{formatVersion, strconv.FormatBool(h.counts)})
	schema := arrow.NewSchema(fields, &metadata)
	t.builder, t.buffer = array.NewRecordBuilder(memory.DefaultAllocator, schema), bufio.NewWriterSize(w, blockBytes)
	var err error
	switch format {
	case FormatParquet:
		t.out, err = columnar.NewParquetWriter(t.buffer, schema)
	case FormatArrow:
		t.out, err = columnar.NewFileWriter(t.buffer, schema)
	default:
		t.out = columnar.NewStreamWriter(t.buffer, schema)
	}
	return t, err
}

// A typedWriter gathers rows into batches that are long enough for the cost of
// a column's metadata not to matter.
type typedWriter struct {
	out         columnar.Writer
	buffer      *bufio.Writer
	builder     *array.RecordBuilder
	skip, width int
	values      []float64 // the gathered rows
}

func (t *typedWriter) add(text []string, values []float64) error {
	const mostValues = 1 << 21
	for c, s := range text[t.skip:] {
		t.builder.Field(c).(*array.StringBuilder).Append(s)
	}
	if t.values = append(t.values, values...); len(t.values) < mostValues {
		return nil
	}
	return t.flush()
}

func (t *typedWriter) flush() error {
	rows, builders := len(t.values)/t.width, t.builder.Fields()
	if rows == 0 {
		return nil
	}
	column, valid := make([]float64, rows), make([]bool, rows)
	for c, b := range builders[len(builders)-t.width:] {
		for i := range column {
			column[i] = t.values[i*t.width+c]
			valid[i] = !math.IsNaN(column[i])
		}
		b.(*array.Float64Builder).AppendValues(column, valid)
	}
	t.values = t.values[:0]
	batch := t.builder.NewRecord()
	defer batch.Release()
	return t.out.Write(batch)
}

func (t *typedWriter) close() error {
	if err := t.flush(); err != nil {
		return err
	}
	if err := t.out.Close(); err != nil {
		return err
	}
	return t.buffer.Flush()
}
