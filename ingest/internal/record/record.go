package record

import (
	"strconv"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"
)

// BatchValues is the number of values in a batch that is not cut from text.
const BatchValues = 1 << 17

// Schema is the schema of every batch: the rows' ids, their other text
// columns, and last their values, as lists so that a row is contiguous.
func Schema(notes []string, width int) *arrow.Schema {
	fields := []arrow.Field{{Name: "id", Type: arrow.BinaryTypes.String}}
	for _, name := range notes {
		fields = append(fields, arrow.Field{Name: name, Type: arrow.BinaryTypes.String})
	}
	values := arrow.FixedSizeListOfNonNullable(int32(width), arrow.PrimitiveTypes.Float64)
	return arrow.NewSchema(append(fields, arrow.Field{Name: "values", Type: values}), nil)
}

// A Builder fills one record batch in place.
type Builder struct {
	schema *arrow.Schema
	width  int
	text   [][]string // by column
	buffer *memory.Buffer
}

// NewBuilder makes room for at most the given number of rows.
func NewBuilder(mem memory.Allocator, schema *arrow.Schema, rows int) *Builder {
	last := schema.NumFields() - 1
	b := &Builder{
		schema: schema,
		width:  int(schema.Field(last).Type.(*arrow.FixedSizeListType).Len()),
		text:   make([][]string, last),
		buffer: memory.NewResizableBuffer(mem),
	}
	b.buffer.Resize(arrow.Float64Traits.BytesRequired(rows * b.width))
	return b
}

// Rows returns the number of rows added.
func (b *Builder) Rows() int { return len(b.text[0]) }

// Flat returns the memory of all rows, added or not.
func (b *Builder) Flat() []float64 { return arrow.Float64Traits.CastFromBytes(b.buffer.Bytes()) }

// Values returns the memory of row i, to be filled.
func (b *Builder) Values(i int) []float64 { return b.Flat()[i*b.width : (i+1)*b.width] }

// Add completes a row with its id and other text cells.
func (b *Builder) Add(text ...string) {
	for i, s := range text {
		b.text[i] = append(b.text[i], s)
	}
}

// Finish returns the batch and spends the builder.
func (b *Builder) Finish() arrow.Record {
	defer b.buffer.Release()
	var columns []arrow.Array
	for _, cells := range b.text {
		builder := array.NewStringBuilder(memory.DefaultAllocator)
		builder.AppendValues(cells, nil)
		columns = append(columns, builder.NewArray())
		builder.Release()
	}
	flat := array.NewData(arrow.PrimitiveTypes.Float64, b.Rows()*b.width, []*memory.Buffer{nil, b.buffer}, nil, 0, 0)
	defer flat.Release()
	lists := array.NewData(b.schema.Field(len(b.text)).Type, b.Rows(), []*memory.Buffer{nil}, []arrow.ArrayData{flat}, 0, 0)
	defer lists.Release()
	columns = append(columns, array.NewFixedSizeListData(lists))
	record := array.NewRecord(b.schema, columns, int64(b.Rows()))
	for _, c := range columns {
		c.Release()
	}
	return record
}

// NumberRows replaces a batch by one whose ids count on from before.
func NumberRows(batch arrow.Record, before int) arrow.Record {
	defer batch.Release()
	builder := array.NewStringBuilder(memory.DefaultAllocator)
	defer builder.Release()
	for i := range int(batch.NumRows()) {
		builder.Append(strconv.Itoa(before + i + 1))
	}
	ids := builder.NewArray()
	defer ids.Release()
	return array.NewRecord(batch.Schema(), append([]arrow.Array{ids}, batch.Columns()[1:]...), batch.NumRows())
}

// Values returns a view of row i of a batch.
func Values(batch arrow.Record, i int) []float64 {
	lists := batch.Column(int(batch.NumCols()) - 1).(*array.FixedSizeList)
	start, end := lists.ValueOffsets(i)
	return lists.ListValues().(*array.Float64).Float64Values()[start:end:end]
}

// Text returns the id of row i of a batch, followed by its other text cells.
func Text(batch arrow.Record, i int) []string {
	text := make([]string, batch.NumCols()-1)
	TextInto(text, batch, i)
	return text
}

// TextInto is Text for a slice of the right length.
func TextInto(text []string, batch arrow.Record, i int) {
	for c := range text {
		text[c] = batch.Column(c).(*array.String).Value(i)
	}
}

// Flat returns a view of all rows of a batch, one after another.
func Flat(batch arrow.Record) []float64 {
	return batch.Column(int(batch.NumCols()) - 1).(*array.FixedSizeList).ListValues().(*array.Float64).Float64Values()
}
