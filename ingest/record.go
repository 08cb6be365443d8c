package ingest

import (
	"strconv"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"
)

// batchValues is the number of values in a batch that is not cut from text.
const batchValues = 1 << 17

// batchSchema is the schema of every batch: the rows' ids, their other text
// columns, and last their values, as lists so that a row is contiguous.
func batchSchema(notes []string, width int) *arrow.Schema {
	fields := []arrow.Field{{Name: "id", Type: arrow.BinaryTypes.String}}
	for _, name := range notes {
		fields = append(fields, arrow.Field{Name: name, Type: arrow.BinaryTypes.String})
	}
	values := arrow.FixedSizeListOfNonNullable(int32(width), arrow.PrimitiveTypes.Float64)
	return arrow.NewSchema(append(fields, arrow.Field{Name: "values", Type: values}), nil)
}

// A batchBuilder fills one record batch in place.
type batchBuilder struct {
	schema *arrow.Schema
	width  int
	text   [][]string // by column
	buffer *memory.Buffer
}

// newBatch makes room for at most the given number of rows.
func newBatch(mem memory.Allocator, schema *arrow.Schema, rows int) *batchBuilder {
	last := schema.NumFields() - 1
	b := &batchBuilder{
		schema: schema,
		width:  int(schema.Field(last).Type.(*arrow.FixedSizeListType).Len()),
		text:   make([][]string, last),
		buffer: memory.NewResizableBuffer(mem),
	}
	b.buffer.Resize(arrow.Float64Traits.BytesRequired(rows * b.width))
	return b
}

func (b *batchBuilder) rows() int { return len(b.text[0]) }

// flat returns the memory of all rows, added or not.
func (b *batchBuilder) flat() []float64 { return arrow.Float64Traits.CastFromBytes(b.buffer.Bytes()) }

func (b *batchBuilder) values(i int) []float64 { return b.flat()[i*b.width : (i+1)*b.width] }

// add completes a row with its id and other text cells.
func (b *batchBuilder) add(text ...string) {
	for i, s := range text {
		b.text[i] = append(b.text[i], s)
	}
}

// finish returns the batch and spends the builder.
func (b *batchBuilder) finish() arrow.Record {
	defer b.buffer.Release()
	var columns []arrow.Array
	for _, cells := range b.text {
		builder := array.NewStringBuilder(memory.DefaultAllocator)
		builder.AppendValues(cells, nil)
		columns = append(columns, builder.NewArray())
		builder.Release()
	}
	flat := array.NewData(arrow.PrimitiveTypes.Float64, b.rows()*b.width, []*memory.Buffer{nil, b.buffer}, nil, 0, 0)
	defer flat.Release()
	lists := array.NewData(b.schema.Field(len(b.text)).Type, b.rows(), []*memory.Buffer{nil}, []arrow.ArrayData{flat}, 0, 0)
	defer lists.Release()
	columns = append(columns, array.NewFixedSizeListData(lists))
	record := array.NewRecord(b.schema, columns, int64(b.rows()))
	for _, c := range columns {
		c.Release()
	}
	return record
}

// numberRows replaces a batch by one whose ids count on from before.
func numberRows(batch arrow.Record, before int) arrow.Record {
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

// rowValues returns a view of row i of a batch.
func rowValues(batch arrow.Record, i int) []float64 {
	lists := batch.Column(int(batch.NumCols()) - 1).(*array.FixedSizeList)
	start, end := lists.ValueOffsets(i)
	return lists.ListValues().(*array.Float64).Float64Values()[start:end:end]
}

// rowText returns the id of row i of a batch, followed by its other text cells.
func rowText(batch arrow.Record, i int) []string {
	text := make([]string, batch.NumCols()-1)
	for c := range text {
		text[c] = batch.Column(c).(*array.String).Value(i)
	}
	return text
}
