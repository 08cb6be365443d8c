package columnar

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"

	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

// byteStreamSplit is an encoding that the library has no name for.
const byteStreamSplit parquet.Encoding = 9

var errValues = errors.New("a page does not hold the values that it claims")

// plainPage decodes the numbers that DuckDB writes under Parquet version 2: byte-stream-split
// floats, which the library lacks, and delta-packed integers, on some of which it panics.
func plainPage(page file.Page, column *schema.Column) (_ file.Page, err error) {
	encoding := parquet.Encoding(page.Encoding())
	if encoding != byteStreamSplit && encoding != parquet.Encodings.DeltaBinaryPacked {
		return page, nil
	}
	data, levels, size := page.Data(), 0, column.PhysicalType().ByteSize()
	if column.PhysicalType() == parquet.Types.FixedLenByteArray {
		size = column.TypeLength()
	}
	v2, isV2 := page.(*file.DataPageV2)
	if isV2 {
		levels = int(v2.DefinitionLevelByteLen() + v2.RepetitionLevelByteLen())
	} else if column.MaxDefinitionLevel() > 0 { // run-length encoded, after their length
		levels = 4 + int(binary.LittleEndian.Uint32(data))
	}
	var values []byte
	if encoding == byteStreamSplit {
		values, err = joinStreams(data[levels:], size)
	} else {
		values, err = sumDeltas(data[levels:], size, min(int(page.NumValues()), maxBuffer/16))
	}
	plain := memory.NewBufferBytes(slices.Concat(data[:levels], values))
	if v1, ok := page.(*file.DataPageV1); ok {
		page = file.NewDataPageV1(plain, v1.NumValues(), parquet.Encodings.Plain, v1.DefinitionLevelEncoding(), v1.RepetitionLevelEncoding(), int32(plain.Len()))
	} else if isV2 {
		page = file.NewDataPageV2(plain, v2.NumValues(), v2.NumNulls(), v2.NumRows(), parquet.Encodings.Plain, v2.DefinitionLevelByteLen(), v2.RepetitionLevelByteLen(), int32(plain.Len()), false)
	}
	return page, err
}

// joinStreams reads the first bytes of all values, then the second, and so on.
func joinStreams(split []byte, size int) ([]byte, error) {
	if len(split)%size != 0 {
		return nil, errValues
	}
	values, n := make([]byte, len(split)), len(split)/size
	for i, b := range split {
		values[i%n*size+i/n] = b
	}
	return values, nil
}

// sumDeltas reads DELTA_BINARY_PACKED: a header with the first value, and then blocks, each with
// its least difference, its miniblocks' bit widths, and the differences above the least.
func sumDeltas(packed []byte, size, most int) (values []byte, err error) {
	in := bytes.NewBuffer(packed)
	block, err1 := binary.ReadUvarint(in)
	minis, err2 := binary.ReadUvarint(in)
	count, err3 := binary.ReadUvarint(in)
	value, err4 := binary.ReadVarint(in)
	if errors.Join(err1, err2, err3, err4) != nil || minis == 0 || minis > block || block > 1<<24 || count > uint64(max(most, 0)) {
		return nil, errValues
	}
	left, perMini := int(count), int(block/minis)
	add := func() {
		values, left = binary.LittleEndian.AppendUint64(values, uint64(value))[:len(values)+size], left-1
	}
	if left > 0 {
		add()
	}
	for left > 0 {
		least, err := binary.ReadVarint(in)
		widths := in.Next(int(minis))
		for k := 0; k < int(minis) && left > 0; k++ {
			if err != nil || k >= len(widths) || in.Len()*8 < min(perMini, left)*int(widths[k]) {
				return nil, errValues
			}
			width := int(widths[k])
			bits := in.Next(perMini * width / 8)
			for i := range min(perMini, left) {
				value += least
				for b := range width {
					at := i*width + b
					value += int64(bits[at/8]>>(at%8)&1) << b
				}
				add()
			}
		}
	}
	return values, nil
}
