package columnar

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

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
		return readRowGroup(f, f.RowGroup(next-1), table)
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

func readRowGroup(f *file.Reader, group *file.RowGroupReader, table *arrow.Schema) (arrow.Record, error) {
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
		pages, err := group.GetColumnPageReader(i)
		if err == nil {
			err = readColumn(f, i, pages, rows, b)
		}
		if err == nil {
			continue
		}
		if text := err.Error(); strings.Contains(text, "unsupported") || strings.Contains(text, "unimplemented") {
			return nil, fmt.Errorf("%w: %s", errors.ErrUnsupported, text)
		}
		return nil, fmt.Errorf("column %d: %s", i+1, err.Error()) // an io.EOF here is not the table's end
	}
	for _, b := range builder.Fields() {
		b.AppendNulls(int(rows) - b.Len())
	}
	return builder.NewRecord(), nil
}

// readColumn appends a chunk's rows to b, in steps, so that memory follows the
// rows that are there and not those that are claimed.
func readColumn(f *file.Reader, i int, pages file.PageReader, rows int64, b array.Builder) error {
	const step = 1 << 16
	column := f.MetaData().Schema.Column(i)
	levels := file.LevelInfo{NullSlotUsage: 1, DefLevel: column.MaxDefinitionLevel()}
	records := file.NewRecordReader(column, levels, arrow.BinaryTypes.Binary, new(bounded), f.BufferPool())
	defer records.Release()
	records.SetPageReader(pages)
	for rows > 0 {
		records.Reset()
		n, err := records.ReadRecords(min(rows, step))
		if err != nil || n == 0 {
			return cmp.Or(err, readerError(records), pages.Err(), io.ErrUnexpectedEOF)
		}
		appendRecords(b, records, column, int(n))
		rows -= n
	}
	return nil
}

func readerError(records file.RecordReader) error {
	if r, ok := records.(interface{ Err() error }); ok {
		return r.Err()
	}
	return nil
}

func appendRecords(b array.Builder, records file.RecordReader, column *schema.Column, n int) {
	if text, ok := records.(file.BinaryRecordReader); ok {
		for _, chunk := range text.GetBuilderChunks() {
			for i := range chunk.Len() {
				b.(*array.StringBuilder).Append(Text(chunk, i))
			}
		}
		return
	}
	raw, levels, value := records.Values(), records.DefLevels(), decoder(column)
	for i := range n {
		switch numbers, ok := b.(*array.Float64Builder); {
		case column.MaxDefinitionLevel() > 0 && levels[i] < column.MaxDefinitionLevel():
			b.AppendNull()
		case ok:
			numbers.Append(value(raw, i))
		default:
			b.(*array.StringBuilder).Append(strconv.FormatBool(raw[i] != 0))
		}
	}
}

// decoder returns the function that reads value i of a numeric column.
func decoder(column *schema.Column) func(raw []byte, i int) float64 {
	integer, isInteger := column.LogicalType().(*schema.IntLogicalType)
	switch t := column.PhysicalType(); {
	case t == parquet.Types.Double:
		return func(raw []byte, i int) float64 { return arrow.Float64Traits.CastFromBytes(raw)[i] }
	case t == parquet.Types.Float:
		return func(raw []byte, i int) float64 { return float64(arrow.Float32Traits.CastFromBytes(raw)[i]) }
	case t == parquet.Types.Int64:
		return func(raw []byte, i int) float64 { return float64(arrow.Int64Traits.CastFromBytes(raw)[i]) }
	case isInteger && !integer.IsSigned():
		return func(raw []byte, i int) float64 { return float64(arrow.Uint32Traits.CastFromBytes(raw)[i]) }
	}
	return func(raw []byte, i int) float64 { return float64(arrow.Int32Traits.CastFromBytes(raw)[i]) }
}
