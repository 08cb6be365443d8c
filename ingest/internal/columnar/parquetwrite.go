package columnar

import (
	"io"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/metadata"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

type parquetWriter struct{ file *file.Writer }

// NewParquetWriter writes Parquet, with a row group for each batch.
func NewParquetWriter(w io.Writer, table *arrow.Schema) (_ Writer, err error) {
	defer Recover(&err)
	var nodes schema.FieldList
	for _, field := range table.Fields() {
		var logical schema.LogicalType = schema.NoLogicalType{}
		physical := parquet.Types.Double
		if field.Type.ID() == arrow.STRING {
			logical, physical = schema.StringLogicalType{}, parquet.Types.ByteArray
		}
		node, err := schema.NewPrimitiveNodeLogical(field.Name, parquet.Repetitions.Optional, logical, physical, -1, -1)
		if err != nil {
			return nil, err
		}
		nodes = append(nodes, node)
	}
	root, err := schema.NewGroupNode("schema", parquet.Repetitions.Required, nodes, -1)
	if err != nil {
		return nil, err
	}
	pairs := metadata.NewKeyValueMetadata()
	for i, key := range table.Metadata().Keys() {
		if err := pairs.Append(key, table.Metadata().Values()[i]); err != nil {
			return nil, err
		}
	}
	properties := parquet.NewWriterProperties(
		parquet.WithCompression(compress.Codecs.Snappy), parquet.WithDictionaryDefault(false), parquet.WithStats(false))
	return parquetWriter{file.NewParquetWriter(&teller{w: w}, root, file.WithWriterProps(properties), file.WithWriteMetadata(pairs))}, nil
}

func (w parquetWriter) Write(batch arrow.Record) (err error) {
	defer Recover(&err)
	group := w.file.AppendRowGroup()
	for _, column := range batch.Columns() {
		chunk, err := group.NextColumn()
		if err != nil {
			return err
		}
		switch c := column.(type) {
		case *array.String:
			values, levels := present(c, func(i int) parquet.ByteArray { return parquet.ByteArray(c.Value(i)) })
			_, err = chunk.(*file.ByteArrayColumnChunkWriter).WriteBatch(values, levels, nil)
		case *array.Float64:
			values, levels := present(c, c.Value)
			_, err = chunk.(*file.Float64ColumnChunkWriter).WriteBatch(values, levels, nil)
		}
		if err != nil {
			return err
		}
	}
	return group.Close()
}

// present returns the values of a column that are not null, and its definition levels.
func present[T any](column arrow.Array, value func(int) T) (values []T, levels []int16) {
	values, levels = make([]T, 0, column.Len()), make([]int16, column.Len())
	for i := range levels {
		if column.IsValid(i) {
			values, levels[i] = append(values, value(i)), 1
		}
	}
	return values, levels
}

func (w parquetWriter) Close() (err error) {
	defer Recover(&err)
	return w.file.Close()
}
