package columnar

import (
	"cmp"
	"fmt"
	"io"
	"strconv"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

// OpenParquet reads a Parquet file, a row group at a time. Numbers become
// float64, text and booleans strings, and any other column null binary.
func OpenParquet(r *io.SectionReader) (_ *Reader, err error) {
	defer Recover(&err)
	properties := parquet.NewReaderProperties(new(bounded))
	properties.BufferedStreamEnabled = true // or else a chunk's claimed length is allocated unchecked
	f, err := file.NewParquetReader(r, file.WithReadProps(properties))
	if err != nil {
		return nil, err
	}
	meta := f.MetaData()
	fields := make([]arrow.Field, meta.Schema.NumColumns())
	for i := range fields {
		column := meta.Schema.Column(i)
		fields[i] = arrow.Field{Name: column.Path(), Type: arrowType(column), Nullable: true}
	}
	pairs := arrow.NewMetadata(meta.KeyValueMetadata().Keys(), meta.KeyValueMetadata().Values())
	table, next := arrow.NewSchema(fields, &pairs), 0
	return &Reader{Schema: table, read: func() (arrow.Record, error) {
		if next++; next > f.NumRowGroups() {
			return nil, io.EOF
		}
		return readRowGroup(f.RowGroup(next-1), table)
	}}, nil
}

func arrowType(column *schema.Column) arrow.DataType {
	plain := false
	switch column.LogicalType().(type) {
	case schema.NoLogicalType, *schema.IntLogicalType, schema.NullLogicalType, schema.StringLogicalType, schema.EnumLogicalType:
		plain = column.MaxRepetitionLevel() == 0
	}
	switch t := column.PhysicalType(); {
	case !plain || t == parquet.Types.Int96 || t == parquet.Types.FixedLenByteArray:
		return arrow.BinaryTypes.Binary
	case t == parquet.Types.ByteArray || t == parquet.Types.Boolean:
		return arrow.BinaryTypes.String
	}
	return arrow.PrimitiveTypes.Float64
}

func readRowGroup(group *file.RowGroupReader, table *arrow.Schema) (arrow.Record, error) {
	rows := group.NumRows()
	if rows < 0 || float64(rows)*float64(table.NumFields())*8 > 4*maxBuffer {
		return nil, fmt.Errorf("a row group claims %d rows", rows)
	}
	builder := array.NewRecordBuilder(memory.DefaultAllocator, table)
	defer builder.Release()
	for i, b := range builder.Fields() {
		if b.Type().ID() == arrow.BINARY {
			continue
		}
		chunk, err := group.Column(i)
		if err == nil {
			err = readColumn(chunk, rows, b)
		}
		if err != nil {
			return nil, fmt.Errorf("column %d: %v", i+1, err) //nolint:errorlint // an io.EOF here is not the table's end
		}
	}
	for _, b := range builder.Fields() {
		b.AppendNulls(int(rows) - b.Len())
	}
	return builder.NewRecord(), nil
}

func readColumn(chunk file.ColumnChunkReader, rows int64, b array.Builder) error {
	numbers, _ := b.(*array.Float64Builder)
	text, _ := b.(*array.StringBuilder)
	switch c := chunk.(type) {
	case *file.Float64ColumnChunkReader:
		return readValues(c, rows, b, numbers.Append)
	case *file.Float32ColumnChunkReader:
		return readValues(c, rows, b, func(v float32) { numbers.Append(float64(v)) })
	case *file.Int64ColumnChunkReader:
		return readValues(c, rows, b, func(v int64) { numbers.Append(float64(v)) })
	case *file.Int32ColumnChunkReader:
		if t, ok := c.Descriptor().LogicalType().(*schema.IntLogicalType); ok && !t.IsSigned() {
			return readValues(c, rows, b, func(v int32) { numbers.Append(float64(uint32(v))) })
		}
		return readValues(c, rows, b, func(v int32) { numbers.Append(float64(v)) })
	case *file.BooleanColumnChunkReader:
		return readValues(c, rows, b, func(v bool) { text.Append(strconv.FormatBool(v)) })
	case *file.ByteArrayColumnChunkReader:
		return readValues(c, rows, b, func(v parquet.ByteArray) { text.BinaryBuilder.Append(v) })
	}
	return fmt.Errorf("unexpected type %s", chunk.Type())
}

type typedChunk[T any] interface {
	file.ColumnChunkReader
	ReadBatch(size int64, values []T, definitions, repetitions []int16) (levels int64, read int, err error)
}

// readValues appends a chunk's rows to b. Parquet stores only the values that
// are there; a row's definition level says whether it has one.
func readValues[T any](chunk typedChunk[T], rows int64, b array.Builder, add func(T)) error {
	step := min(rows, 4096)
	if chunk.Type() == parquet.Types.ByteArray {
		step = 1 // text points into its page, which reading on can recycle
	}
	values, levels := make([]T, step), make([]int16, step)
	defined := chunk.Descriptor().MaxDefinitionLevel()
	for rows > 0 {
		n, _, err := chunk.ReadBatch(min(rows, step), values, levels, nil)
		if err != nil || n == 0 {
			return cmp.Or(err, chunk.Err(), io.ErrUnexpectedEOF)
		}
		next := 0
		for _, level := range levels[:n] {
			if level < defined {
				b.AppendNull()
				continue
			}
			add(values[next])
			next++
		}
		rows -= n
	}
	return nil
}
