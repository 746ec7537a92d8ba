package sizefile

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/units"
)

// ColumnUnits gives the bytes in each unit that the name of a column may end in,
// as in "size (kB)". They are in lower case.
var ColumnUnits = map[string]int64{
	"b": 1, "byte": 1, "bytes": 1,
	"kb": 1e3, "mb": 1e6, "gb": 1e9,
	"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30,
}

// ParseSize reads bytes, rounded if they are fractional, or a size with a unit.
func ParseSize(text string, decimal input.Decimal) (int64, error) {
	return parseSize([]byte(text), decimal, 1)
}

// parseSize takes a bare number to count units of so many bytes.
func parseSize(field []byte, decimal input.Decimal, unit int64) (int64, error) {
	if x, err := decimal.Float(field); err == nil {
		bytes := x * float64(unit)
		if bytes >= 1<<53 && unit == 1 { // a float64 would round a whole number
			if n, err := strconv.ParseInt(string(field), 10, 64); err == nil {
				return n, nil
			}
		}
		if bytes >= 0 && bytes < 1<<62 {
			return int64(math.Round(bytes)), nil
		}
	}
	text := string(field)
	number := strings.TrimRight(text, " BKMGTbikmgt")
	if (input.Row{[]byte(number)}).IsNumber(0) {
		plain, err := decimal.Plain(number)
		if err != nil {
			return 0, err
		}
		text = plain + text[len(number):]
	}
	if n, err := units.ParseSize(text); err == nil {
		return n, nil
	}
	return 0, fmt.Errorf("%s is not a size; give bytes, 0 or more, as in 1500 or 2MB", input.Quote(text))
}
