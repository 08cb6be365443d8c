package columnar

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

type parquetFile struct {
	*file.Reader
	source     *io.SectionReader
	properties *parquet.ReaderProperties
	table      *arrow.Schema
	decodings  []decoding
}

// OpenParquet reads a Parquet file, a row group at a time. Numbers become float64;
// text, booleans and times strings; and any other column null binary.
func OpenParquet(r *io.SectionReader) (_ *Reader, err error) {
	defer func() {
		if err != nil && strings.Contains(err.Error(), "invalid logical type") { // the library's panic
			err = fmt.Errorf("%w: a column has a logical type that this reader does not know", errors.ErrUnsupported)
		}
	}()
	defer Recover(&err)
	f := &parquetFile{source: r, properties: parquet.NewReaderProperties(new(bounded))}
	f.properties.BufferedStreamEnabled = true // or else a chunk's claimed length is allocated unchecked
	if f.Reader, err = file.NewParquetReader(r, file.WithReadProps(f.properties)); err != nil {
		return nil, err
	}
	meta, next := f.MetaData(), 0
	reader := &Reader{read: func() (arrow.Record, error) {
		next++
		if next > f.NumRowGroups() {
			return nil, io.EOF
		}
		return f.readRowGroup(f.RowGroup(next - 1))
	}}
	fields := make([]arrow.Field, meta.Schema.NumColumns())
	for i := range fields {
		column := meta.Schema.Column(i)
		f.decodings = append(f.decodings, decodingOf(column))
		if fields[i] = (arrow.Field{Name: column.Path(), Type: f.decodings[i].arrowType(), Nullable: true}); fields[i].Type.ID() == arrow.BINARY {
			reader.Unread = append(reader.Unread, column.Path())
		}
	}
	pairs := arrow.NewMetadata(meta.KeyValueMetadata().Keys(), meta.KeyValueMetadata().Values())
	f.table = arrow.NewSchema(fields, &pairs)
	reader.Schema = f.table
	return reader, nil
}

func (f *parquetFile) readRowGroup(group *file.RowGroupReader) (arrow.Record, error) {
	rows := group.NumRows()
	if rows < 0 || float64(rows)*float64(f.table.NumFields())*8 > 4*maxBuffer {
		return nil, fmt.Errorf("a row group claims %d rows", rows)
	}
	builder := array.NewRecordBuilder(memory.DefaultAllocator, f.table)
	defer builder.Release()
	for i, b := range builder.Fields() {
		if b.Type().ID() == arrow.BINARY {
			continue
		}
		err := f.readColumn(i, rows, b, func() (file.PageReader, error) { return group.GetColumnPageReader(i) })
		if err != nil {
			b.NewArray().Release()
			err = f.readColumn(i, rows, b, func() (file.PageReader, error) { return newUnpacker(f.source, f.properties, group, i) })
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
func (f *parquetFile) readColumn(i int, rows int64, b array.Builder, open func() (file.PageReader, error)) (err error) {
	const step = 1 << 16
	defer Recover(&err)
	pages, err := open()
	if err != nil {
		return err
	}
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
		f.decodings[i].appendRecords(b, records, column, int(n))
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

func (d decoding) appendRecords(b array.Builder, records file.RecordReader, column *schema.Column, n int) {
	numbers, _ := b.(*array.Float64Builder)
	add := func(isNull bool, value []byte) {
		switch {
		case isNull:
			b.AppendNull()
		case numbers != nil:
			numbers.Append(d.number(value))
		default:
			b.(*array.StringBuilder).Append(d.text(value))
		}
	}
	if binary, ok := records.(file.BinaryRecordReader); ok {
		for _, chunk := range binary.GetBuilderChunks() {
			for i := range chunk.Len() {
				add(chunk.IsNull(i), chunk.(interface{ Value(int) []byte }).Value(i))
			}
		}
		return
	}
	raw, levels, size, defined := records.Values(), records.DefLevels(), column.PhysicalType().ByteSize(), column.MaxDefinitionLevel()
	for i := range n {
		add(defined > 0 && levels[i] < defined, raw[i*size:(i+1)*size])
	}
}
