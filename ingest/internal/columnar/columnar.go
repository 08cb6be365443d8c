// Package columnar reads and writes flat tables in Arrow IPC and Parquet, as
// Arrow record batches. It uses Parquet's column API directly, because the
// library's own bridge to Arrow would link gRPC.
package columnar

import (
	"fmt"
	"math"
	"strconv"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"
)

// Reader yields the batches of a table.
type Reader struct {
	Schema *arrow.Schema
	// Unread are the columns whose types cannot be read, and which are null throughout.
	Unread []string
	read   func() (arrow.Record, error)
}

// Read returns a batch that is valid until the next call, or io.EOF.
func (r *Reader) Read() (batch arrow.Record, err error) {
	defer Recover(&err)
	return r.read()
}

// Writer takes batches of string and float64 columns. A file is valid only after Close.
type Writer interface {
	Write(arrow.Record) error
	Close() error
}

// Recover turns a panic into an error when deferred. The Arrow libraries panic
// on damaged files, some of them only when a value is looked at.
func Recover(err *error) {
	if p := recover(); p != nil {
		*err = fmt.Errorf("%v", p)
	}
}

// maxBuffer is the most that a length in a file can make the library allocate.
const maxBuffer = 4 << 30

type bounded struct{ memory.GoAllocator }

func (b *bounded) Allocate(size int) []byte { return b.GoAllocator.Allocate(checked(size)) }

func (b *bounded) Reallocate(size int, old []byte) []byte {
	return b.GoAllocator.Reallocate(checked(size), old)
}

func checked(size int) int {
	if int64(size) > maxBuffer {
		panic(fmt.Sprintf("a batch claims %d bytes, over the limit of %d GiB", size, maxBuffer>>30))
	}
	return size
}

// IsNumeric reports whether Numbers can read a column of this type.
func IsNumeric(t arrow.DataType) bool {
	return arrow.IsInteger(t.ID()) || arrow.IsFloating(t.ID()) || arrow.IsDecimal(t.ID()) || t.ID() == arrow.NULL
}

// Numbers copies the rows from start on to dst[0], dst[stride] and so on, with
// NaN for null.
func Numbers(dst []float64, stride int, column arrow.Array, start, rows int) {
	switch c := column.(type) {
	case *array.Float64:
		scatter(dst, stride, c.Float64Values()[start:start+rows])
	case *array.Float32:
		scatter(dst, stride, c.Float32Values()[start:start+rows])
	case *array.Int64:
		scatter(dst, stride, c.Int64Values()[start:start+rows])
	case *array.Int32:
		scatter(dst, stride, c.Int32Values()[start:start+rows])
	default: // the rare types go by way of their text
		for i := range rows {
			v, err := strconv.ParseFloat(Text(column, start+i), 64)
			if err != nil {
				v = math.NaN()
			}
			dst[i*stride] = v
		}
	}
	for i := 0; i < rows && column.NullN() > 0; i++ {
		if column.IsNull(start + i) {
			dst[i*stride] = math.NaN()
		}
	}
}

func scatter[T float64 | float32 | int64 | int32](dst []float64, stride int, src []T) {
	for i, v := range src {
		dst[i*stride] = float64(v)
	}
}

// Text returns a cell as text, which is empty for null.
func Text(column arrow.Array, i int) string {
	if column.IsNull(i) || column.DataType().ID() == arrow.NULL {
		return ""
	}
	switch c := column.(type) {
	case *array.Float64:
		return strconv.FormatFloat(c.Value(i), 'f', -1, 64)
	case *array.Binary:
		return string(c.Value(i))
	}
	return column.ValueStr(i)
}
