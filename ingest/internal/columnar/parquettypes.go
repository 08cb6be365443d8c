package columnar

import (
	"encoding/hex"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/float16"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

// A decoding turns a stored value into a number or into text. Each value comes as its bytes,
// which are little-endian for the numeric types. With neither function, the column is not read.
type decoding struct {
	number func(b []byte) float64
	text   func(b []byte) string
}

func (d decoding) arrowType() arrow.DataType {
	switch {
	case d.number != nil:
		return arrow.PrimitiveTypes.Float64
	case d.text != nil:
		return arrow.BinaryTypes.String
	}
	return arrow.BinaryTypes.Binary
}

func decodingOf(column *schema.Column) decoding {
	if column.MaxRepetitionLevel() > 0 {
		return decoding{}
	}
	switch logical := column.LogicalType().(type) {
	case schema.NoLogicalType, schema.NullLogicalType, schema.StringLogicalType, schema.EnumLogicalType, schema.JSONLogicalType:
		return plainDecoding(column.PhysicalType())
	case *schema.IntLogicalType:
		if !logical.IsSigned() && column.PhysicalType() == parquet.Types.Int32 {
			return decoding{number: func(b []byte) float64 { return float64(uint32(integer(b))) }}
		}
		return plainDecoding(column.PhysicalType())
	case *schema.DecimalLogicalType:
		return decimalDecoding(column.PhysicalType(), int(logical.Scale()))
	case schema.Float16LogicalType:
		return decoding{number: func(b []byte) float64 { return float64(float16.FromLEBytes(b).Float32()) }}
	case schema.DateLogicalType:
		return decoding{text: func(b []byte) string { return moment(time.Unix(integer(b)*24*60*60, 0)) }}
	case *schema.TimestampLogicalType:
		return decoding{text: func(b []byte) string { return moment(sinceEpoch(integer(b), logical.TimeUnit())) }}
	case *schema.TimeLogicalType:
		return decoding{text: func(b []byte) string {
			return sinceEpoch(integer(b), logical.TimeUnit()).UTC().Format("15:04:05.999999999")
		}}
	case schema.UUIDLogicalType:
		return decoding{text: func(b []byte) string {
			h := hex.EncodeToString(b)
			return strings.Join([]string{h[:8], h[8:12], h[12:16], h[16:20], h[20:]}, "-")
		}}
	}
	return decoding{}
}

func plainDecoding(physical parquet.Type) decoding {
	switch physical {
	case parquet.Types.Double:
		return decoding{number: func(b []byte) float64 { return arrow.Float64Traits.CastFromBytes(b)[0] }}
	case parquet.Types.Float:
		return decoding{number: func(b []byte) float64 { return float64(arrow.Float32Traits.CastFromBytes(b)[0]) }}
	case parquet.Types.Int32, parquet.Types.Int64:
		return decoding{number: func(b []byte) float64 { return float64(integer(b)) }}
	case parquet.Types.Boolean:
		return decoding{text: func(b []byte) string { return strconv.FormatBool(b[0] != 0) }}
	case parquet.Types.ByteArray:
		return decoding{text: func(b []byte) string { return string(b) }}
	case parquet.Types.Int96: // Spark's timestamp: nanoseconds, and a Julian day
		const epochDay = 2440588
		return decoding{text: func(b []byte) string { return moment(time.Unix((integer(b[8:])-epochDay)*24*60*60, integer(b[:8]))) }}
	}
	return decoding{}
}

// decimalDecoding goes by way of text, which rounds once. As bytes, a decimal is big-endian two's complement.
func decimalDecoding(physical parquet.Type, scale int) decoding {
	return decoding{number: func(b []byte) float64 {
		n := new(big.Int)
		if physical == parquet.Types.Int32 || physical == parquet.Types.Int64 {
			n.SetInt64(integer(b))
		} else if n.SetBytes(b[:min(len(b), 1<<8)]); len(b) > 0 && b[0] >= 0x80 {
			n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*min(len(b), 1<<8))))
		}
		v, _ := strconv.ParseFloat(n.String()+"e"+strconv.Itoa(-scale), 64)
		return v
	}}
}

func integer(b []byte) int64 {
	if len(b) == arrow.Int32SizeBytes {
		return int64(arrow.Int32Traits.CastFromBytes(b)[0])
	}
	return arrow.Int64Traits.CastFromBytes(b)[0]
}

func sinceEpoch(n int64, unit schema.TimeUnitType) time.Time {
	switch unit {
	case schema.TimeUnitMillis:
		return time.UnixMilli(n)
	case schema.TimeUnitMicros:
		return time.UnixMicro(n)
	}
	return time.Unix(0, n)
}

// moment writes a time as in ISO 8601, and midnight as the date alone.
func moment(t time.Time) string {
	return strings.TrimSuffix(t.UTC().Format("2006-01-02 15:04:05.999999999"), " 00:00:00")
}
