package formats

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/units"
	"github.com/cdnlab/cdnlab/traces/internal/digits"
)

// parseBytes reads a size in a column's unit, or in one of its own. An empty
// cell, or a word for one, gives unknownSize.
func parseBytes(cell []byte, decimal input.Decimal, unit int64) (int64, error) {
	unit = max(unit, 1)
	if n := digits.Value(cell, MaxSize/unit); n >= 0 {
		return n * unit, nil
	}
	text := string(cell)
	if slices.Contains([]string{"", "-", "-1", "null", "none", "na", "n/a", "#n/a", "nan", `\n`}, strings.ToLower(text)) {
		return unknownSize, nil
	}
	var size float64
	var whole int64
	var err error
	switch {
	case !(input.Row{cell}).IsNumber(0):
		if whole, err = units.ParseSize(text); err != nil {
			err = fmt.Errorf("%s is not a size", input.Quote(text))
		}
	case unit == 1:
		whole, err = decimal.Int(cell)
	default:
		size, err = decimal.Float(cell)
	}
	if size = math.Round(size*float64(unit)) + float64(whole); err == nil && (size < 0 || size > MaxSize) {
		err = fmt.Errorf("%s is out of range", input.Quote(text))
	}
	if err != nil {
		return 0, fmt.Errorf("%w; a size is a whole number of bytes up to 2^50, or has a unit, as in 1.5kB", err)
	}
	return int64(size), nil
}
