package columnar

import (
	"bytes"
	"testing"

	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

func TestJoinStreams(t *testing.T) {
	const split, plain = "\xaa\x00\xa3\xbb\x11\xb4\xcc\x22\xc5\xdd\x33\xd6", "\xaa\xbb\xcc\xdd\x00\x11\x22\x33\xa3\xb4\xc5\xd6"
	column := schema.NewColumn(schema.NewFloat32Node("x", parquet.Repetitions.Optional, -1), 1, 0)
	buffer := func(s string) *memory.Buffer { return memory.NewBufferBytes([]byte(s)) }
	rle := parquet.Encodings.RLE
	for levels, page := range map[string]file.Page{
		"\x02\x00\x00\x00\x06\x01": file.NewDataPageV1(buffer("\x02\x00\x00\x00\x06\x01"+split), 3, byteStreamSplit, rle, rle, 18),
		"\x06\x01":                 file.NewDataPageV2(buffer("\x06\x01"+split), 3, 0, 3, byteStreamSplit, 2, 0, 14, false),
	} {
		if got, err := plainPage(page, column); err != nil || !bytes.Equal(got.Data(), []byte(levels+plain)) {
			t.Errorf("got %v, %v", got, err)
		}
	}
	if _, err := plainPage(file.NewDataPageV2(buffer(split[1:]), 3, 0, 3, byteStreamSplit, 0, 0, 11, false), column); err == nil {
		t.Error("part of a value was accepted")
	}
}

func TestSumDeltas(t *testing.T) {
	// 7, then the differences -2 -2 -2 1 1 1 1 at 2 bits above their least.
	const packed = "\x08\x01\x08\x0e\x03\x02\xc0\x3f"
	if got, err := sumDeltas([]byte(packed), 1, 8); err != nil || !bytes.Equal(got, []byte{7, 5, 3, 1, 2, 3, 4, 5}) {
		t.Errorf("got %v, %v", got, err)
	}
	for n := range len(packed) {
		if _, err := sumDeltas([]byte(packed[:n]), 1, 8); err == nil {
			t.Errorf("%d bytes were accepted", n)
		}
	}
}
