package columnar

import (
	"encoding/binary"
	"fmt"
	"io"

	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"
	"github.com/pierrec/lz4/v4"
)

// lz4Raw is the codec that took the place of LZ4, and that the library has no name for.
const lz4Raw compress.Compression = 7

// unpacker reads the pages that the library cannot unpack: those in LZ4, and those of
// version 2 that hold only nulls. The library takes no further codecs, so it is told that the
// pages are plain, and each is then filled from the bytes that it was seen to read.
// It also decodes the pages that the library cannot: see plainPage.
type unpacker struct {
	file.PageReader
	stream *recorder
	codec  compress.Compression
	err    error
	column *schema.Column
	page   file.Page
}

// A recorder keeps what is read through it, which is a page's body: a header is only peeked at.
type recorder struct {
	parquet.BufferedReader
	body []byte
}

func (r *recorder) Read(p []byte) (int, error) {
	n, err := r.BufferedReader.Read(p)
	r.body = append(r.body, p[:n]...)
	return n, err
}

func newUnpacker(r *io.SectionReader, properties *parquet.ReaderProperties, group *file.RowGroupReader, column int) (file.PageReader, error) {
	chunk, err := group.MetaData().ColumnChunk(column)
	if err != nil {
		return nil, err
	}
	start := chunk.DataPageOffset()
	if chunk.HasDictionaryPage() && chunk.DictionaryPageOffset() > 0 {
		start = min(start, chunk.DictionaryPageOffset())
	}
	stream, err := properties.GetStream(r, start, chunk.TotalCompressedSize())
	if err != nil {
		return nil, err
	}
	u := &unpacker{stream: &recorder{BufferedReader: stream}, codec: chunk.Compression(), column: group.MetaData().Schema.Column(column)}
	u.PageReader, err = file.NewPageReader(u.stream, chunk.NumValues(), compress.Codecs.Uncompressed, new(bounded), nil)
	return u, err
}

func (u *unpacker) Next() bool {
	u.stream.body = u.stream.body[:0]
	if u.err != nil || !u.PageReader.Next() {
		return false
	}
	u.page = u.PageReader.Page()
	packed, plain := u.stream.body, u.page.Data()
	if page, ok := u.page.(*file.DataPageV2); ok {
		levels := page.DefinitionLevelByteLen() + page.RepetitionLevelByteLen()
		if packed, plain = packed[levels:], plain[levels:]; !page.IsCompressed() {
			plain = nil
		}
	}
	if len(plain) > 0 {
		u.err = unpack(plain, packed, u.codec)
	}
	if u.err == nil {
		u.page, u.err = plainPage(u.page, u.column)
	}
	return u.err == nil
}

func (u *unpacker) Page() file.Page { return u.page }

func (u *unpacker) Err() error {
	if u.err != nil {
		return u.err
	}
	return u.PageReader.Err()
}

func unpack(plain, packed []byte, codec compress.Compression) error {
	var size int
	switch codec {
	case compress.Codecs.Lz4, lz4Raw:
		if codec == lz4Raw || !unpackHadoop(plain, packed) {
			size, _ = lz4.UncompressBlock(packed, plain)
		} else {
			size = len(plain)
		}
	default:
		c, err := compress.GetCodec(codec)
		if err != nil {
			return err
		}
		unpacked := c.Decode(plain, packed)
		size = len(unpacked)
		copy(plain, unpacked)
	}
	if size != len(plain) {
		return fmt.Errorf("a page does not unpack to its %d bytes", len(plain))
	}
	return nil
}

// unpackHadoop reads blocks that each follow their two sizes. Other writers left those out under the same codec.
func unpackHadoop(plain, packed []byte) bool {
	const prefix = 8
	for len(packed) >= prefix {
		want, size := binary.BigEndian.Uint32(packed), binary.BigEndian.Uint32(packed[4:])
		if packed = packed[prefix:]; uint64(size) > uint64(len(packed)) {
			return false
		}
		n, err := lz4.UncompressBlock(packed[:size], plain)
		if err != nil || uint32(n) != want {
			return false
		}
		packed, plain = packed[size:], plain[n:]
	}
	return len(packed) == 0 && len(plain) == 0
}
