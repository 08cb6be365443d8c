package export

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
	"github.com/ladmpsap/pathway/ingest/internal/matrix"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

// Format is a format that can be written.
type Format string

// The formats. Any other value is Arrow's stream.
const (
	FormatTSV     Format = "tsv"
	FormatArrow   Format = "arrow"
	FormatParquet Format = "parquet"
)

const bufferBytes = 512 << 10

// skipped returns the number of text cells to leave out: 1 if the rows have no names.
func skipped(layout matrix.Layout) int {
	if layout.NamedRows {
		return 0
	}
	return 1
}

// A Writer writes a matrix by rows. text is a row's id and notes.
type Writer interface {
	Add(text []string, values []float64) error
	Close() error
}

// NewWriter gives the ids' column a name that marks it as that of genes.
func NewWriter(w io.Writer, format Format, h *matrix.Header) (Writer, error) {
	layout := h.Layout
	if !tabular.IsIDName(layout.Corner) {
		layout.Corner = "gene"
	}
	for slices.Contains(h.Columns, layout.Corner) || slices.Contains(h.Notes, layout.Corner) {
		layout.Corner += "_"
	}
	if format == FormatTSV {
		return NewTSVWriter(w, layout), nil
	}
	var fields []arrow.Field
	for _, name := range append([]string{layout.Corner}, h.Notes...)[skipped(layout):] {
		fields = append(fields, arrow.Field{Name: name, Type: arrow.BinaryTypes.String, Nullable: true})
	}
	t := &typedWriter{skip: skipped(layout), width: len(h.Columns)}
	for _, name := range h.Columns {
		fields = append(fields, arrow.Field{Name: name, Type: arrow.PrimitiveTypes.Float64, Nullable: true})
	}
	metadata := arrow.NewMetadata([]string{matrix.VersionKey, matrix.CountsKey}, []string{matrix.FormatVersion, strconv.FormatBool(h.Counts)})
	schema := arrow.NewSchema(fields, &metadata)
	t.builder, t.buffer = array.NewRecordBuilder(memory.DefaultAllocator, schema), bufio.NewWriterSize(w, bufferBytes)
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

func (t *typedWriter) Add(text []string, values []float64) error {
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

func (t *typedWriter) Close() error {
	if err := t.flush(); err != nil {
		return err
	}
	if err := t.out.Close(); err != nil {
		return err
	}
	return t.buffer.Flush()
}
