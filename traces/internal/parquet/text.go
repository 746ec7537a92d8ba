package parquet

import (
	"bytes"
	"encoding/hex"
	"math/big"
	"slices"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// A writer appends a value as a text log would have it.
type writer func(to []byte, value parquet.Value) []byte

func writerOf(t parquet.Type) writer {
	var logical format.LogicalTypeValue
	if t.LogicalType() != nil {
		logical = t.LogicalType().Value
	}
	switch logical := logical.(type) {
	case *format.TimestampType:
		return timeWriter(time.RFC3339Nano, unitOf(logical.Unit))
	case *format.TimeType:
		return timeWriter("15:04:05.999999", unitOf(logical.Unit))
	case *format.DateType:
		return func(to []byte, v parquet.Value) []byte {
			return time.Unix(wholeOf(v)*86400, 0).UTC().AppendFormat(to, time.DateOnly)
		}
	case *format.DecimalType:
		return func(to []byte, v parquet.Value) []byte { return appendDecimal(to, v, int(logical.Scale)) }
	}
	return appendPlain
}

func unitOf(unit format.TimeUnit) time.Duration {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return time.Millisecond
	case *format.MicroSeconds:
		return time.Microsecond
	}
	return time.Nanosecond
}

func timeWriter(layout string, unit time.Duration) writer {
	perSecond := int64(time.Second / unit)
	return func(to []byte, v parquet.Value) []byte {
		n := wholeOf(v)
		return time.Unix(n/perSecond, n%perSecond*int64(unit)).UTC().AppendFormat(to, layout)
	}
}

func wholeOf(v parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

func appendPlain(to []byte, v parquet.Value) []byte {
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.AppendBool(to, v.Boolean())
	case parquet.Int32, parquet.Int64:
		return strconv.AppendInt(to, wholeOf(v), 10)
	case parquet.Float:
		return strconv.AppendFloat(to, float64(v.Float()), 'f', -1, 32)
	case parquet.Double:
		return strconv.AppendFloat(to, v.Double(), 'f', -1, 64)
	case parquet.Int96: // the times of Spark and Athena: nanoseconds, and a Julian day
		const epochDay = 2440588
		parts := v.Int96()
		at := time.Unix((int64(parts[2])-epochDay)*86400, int64(parts[1])<<32|int64(parts[0]))
		return at.UTC().AppendFormat(to, time.RFC3339Nano)
	}
	text := bytes.TrimSpace(v.ByteArray())
	if !utf8.Valid(text) || slices.ContainsFunc(text, func(c byte) bool { return c < ' ' }) {
		return hex.AppendEncode(to, v.ByteArray()) // a hash, or some other name that is not text
	}
	return append(to, text...)
}

// appendDecimal writes a whole number, of any width, with its point moved to the left.
func appendDecimal(to []byte, v parquet.Value, scale int) []byte {
	const widest = 32
	n := new(big.Int)
	switch bytes := v.ByteArray; {
	case v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64:
		n.SetInt64(wholeOf(v))
	case v.Kind() != parquet.ByteArray && v.Kind() != parquet.FixedLenByteArray || len(bytes()) > widest:
		return to
	default:
		if n.SetBytes(bytes()); len(bytes()) > 0 && bytes()[0] >= 0x80 {
			n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(bytes()))))
		}
	}
	scale = min(max(scale, 0), widest)
	divisor := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return append(to, new(big.Rat).SetFrac(n, divisor).FloatString(scale)...)
}
