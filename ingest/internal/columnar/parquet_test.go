package columnar

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"
	"github.com/pierrec/lz4/v4"
)

// oneColumn writes a file with a value and then a null.
func oneColumn(tb testing.TB, logical schema.LogicalType, value any, properties ...parquet.WriterProperty) []byte {
	physical := map[string]parquet.Type{"int32": parquet.Types.Int32, "int64": parquet.Types.Int64, "[]uint8": parquet.Types.FixedLenByteArray}[fmt.Sprintf("%T", value)]
	raw, _ := value.([]byte)
	node := schema.MustPrimitive(schema.NewPrimitiveNodeLogical("x", parquet.Repetitions.Optional, logical, physical, len(raw), -1))
	root := schema.MustGroup(schema.NewGroupNode("schema", parquet.Repetitions.Required, schema.FieldList{node}, -1))
	var b bytes.Buffer
	w := file.NewParquetWriter(&b, root, file.WithWriterProps(parquet.NewWriterProperties(properties...)))
	group := w.AppendRowGroup()
	column, err := group.NextColumn()
	switch levels := []int16{1, 0}; c := column.(type) {
	case *file.Int32ColumnChunkWriter:
		_, err = c.WriteBatch([]int32{value.(int32)}, levels, nil)
	case *file.Int64ColumnChunkWriter:
		_, err = c.WriteBatch([]int64{value.(int64)}, levels, nil)
	case *file.FixedLenByteArrayColumnChunkWriter:
		_, err = c.WriteBatch([]parquet.FixedLenByteArray{raw}, levels, nil)
	}
	if err := errors.Join(err, column.Close(), group.Close(), w.Close()); err != nil {
		tb.Fatal(err)
	}
	return b.Bytes()
}

func whole(content []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content)))
}

func TestParquetTypes(t *testing.T) {
	for want, content := range map[string][]byte{
		"2024-01-31":            oneColumn(t, schema.DateLogicalType{}, int32(19753)),
		"1969-12-31 23:59:59.5": oneColumn(t, schema.NewTimestampLogicalType(true, schema.TimeUnitMillis), int64(-500)),
		"01:00:00":              oneColumn(t, schema.NewTimeLogicalType(true, schema.TimeUnitMicros), int64(3600e6)),
		"61.3":                  oneColumn(t, schema.NewDecimalLogicalType(4, 1), int32(613)),
		"-2.57":                 oneColumn(t, schema.NewDecimalLogicalType(4, 2), []byte{0xfe, 0xff}),
		"4294967295":            oneColumn(t, schema.NewIntLogicalType(32, false), int32(-1)),
	} {
		r, err := OpenParquet(whole(content))
		if err != nil {
			t.Fatal(err)
		}
		batch, err := r.Read()
		if err != nil {
			t.Fatal(err)
		}
		if got := Text(batch.Column(0), 0); got != want || !batch.Column(0).IsNull(1) {
			t.Errorf("got %v, want %s and a null", batch.Column(0), want)
		}
	}
}

func TestUnknownLogicalTypeIsNamed(t *testing.T) {
	content := oneColumn(t, schema.DateLogicalType{}, int32(1))
	// In Thrift, this makes field 6 of the union field 9, which is unused.
	content[bytes.LastIndex(content, []byte("\x6c\x00\x00"))] = 0x9c
	if _, err := OpenParquet(whole(content)); !errors.Is(err, errors.ErrUnsupported) || !strings.Contains(err.Error(), "logical type") {
		t.Errorf("got %v", err)
	}
}

func TestUnpackerAgreesWithTheLibrary(t *testing.T) {
	for _, version := range []parquet.DataPageVersion{parquet.DataPageV1, parquet.DataPageV2} {
		content := whole(oneColumn(t, schema.NoLogicalType{}, int64(77), parquet.WithCompression(compress.Codecs.Snappy), parquet.WithDataPageVersion(version)))
		f, err := file.NewParquetReader(content)
		if err != nil {
			t.Fatal(err)
		}
		want, err1 := f.RowGroup(0).GetColumnPageReader(0)
		got, err2 := newUnpacker(content, parquet.NewReaderProperties(nil), f.RowGroup(0), 0)
		if err := errors.Join(err1, err2); err != nil {
			t.Fatal(err)
		}
		for range 2 { // the dictionary and the data
			if !want.Next() || !got.Next() || !bytes.Equal(got.Page().Data(), want.Page().Data()) {
				t.Fatalf("the pages differ: %v", got.Err())
			}
		}
	}
}

func TestLZ4(t *testing.T) {
	want, block := bytes.Repeat([]byte("gene"), 50), make([]byte, 300)
	n, _ := lz4.CompressBlock(want, block, nil)
	block = block[:n]
	framed := slices.Concat(binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, 200), uint32(n)), block)
	for _, c := range []struct {
		codec  compress.Compression
		packed []byte
	}{{lz4Raw, block}, {compress.Codecs.Lz4, block}, {compress.Codecs.Lz4, framed}} {
		got := make([]byte, len(want))
		if err := unpack(got, c.packed, c.codec); err != nil || !bytes.Equal(got, want) {
			t.Errorf("codec %d: %q, %v", c.codec, got, err)
		}
		if unpack(got, c.packed[:len(c.packed)-3], c.codec) == nil {
			t.Errorf("codec %d: a short page passed", c.codec)
		}
	}
}

func FuzzLZ4(f *testing.F) {
	f.Add([]byte("\x00\x00\x00\x04\x00\x00\x00\x05\x40gene"), uint8(4))
	f.Fuzz(func(t *testing.T, packed []byte, size uint8) {
		plain := make([]byte, size)
		if unpackHadoop(plain, packed) && unpack(plain, packed, compress.Codecs.Lz4) != nil {
			t.Error("a sound page was refused")
		}
	})
}
