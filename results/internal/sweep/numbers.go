package sweep

import (
	"maps"
	"math"
	"regexp"

	"github.com/cdnlab/cdnlab/results/internal/format"
)

// A baseUnit is the unit in which CSV files give a quantity.
type baseUnit struct {
	suffix string  // of its column's name
	factor float64 // from the unit of a plot's axis
	whole  bool
}

// baseUnits are by the unit of a plot's axis.
var baseUnits = map[string]baseUnit{
	"":          {"_number", 1, false},
	"s":         {"_s", 1, false},
	"%":         {"_ratio", 0.01, false},
	"% of site": {"_ratio", 0.01, false},
	"MB":        {"_bytes", 1e6, true},
	"Mbit/s":    {"_bit_s", 1e6, true},
}

// A numberColumn gives the values of a key as plain numbers in one base unit.
type numberColumn struct {
	key   int
	name  string
	cells map[string]string // by the value's text; one in another unit has none
}

// numberColumns returns a column for each unit in which a key has values. Zero is
// zero in any unit, so it is in each column and makes none of its own. Numbers with
// no unit need a column only if some value's text is not a plain number.
func numberColumns(key int, k Key) (columns []numberColumn) {
	parts := k.ByUnit
	if k.Numeric() {
		parts = []Key{k}
	}
	zeros := map[string]string{}
	for _, part := range parts {
		for i, x := range part.Numbers {
			if x == 0 {
				zeros[part.Values[i]] = "0"
			}
		}
	}
	for _, part := range parts {
		unit, known := baseUnits[part.Unit]
		onlyZeros := every(part.Values, func(v string) bool { return zeros[v] != "" })
		plain := part.Unit == "" && !k.Named && every(k.Values, plainNumber.MatchString)
		if !known || plain || onlyZeros && len(parts) > 1 {
			continue
		}
		column := numberColumn{key, k.Name + unit.suffix, maps.Clone(zeros)}
		for i, x := range part.Numbers {
			x *= unit.factor
			if unit.whole {
				x = math.Round(x)
			}
			column.cells[part.Values[i]] = format.Cell(x)
		}
		columns = append(columns, column)
	}
	return columns
}

var plainNumber = regexp.MustCompile(`^[-+]?[0-9.]+([eE][-+]?[0-9]+)?$`)

// NumberHeader returns the names of the columns that end a CSV file with swept keys.
// They give the keys' values as plain numbers: "network.link_delay_s".
func (s *Sweep) NumberHeader() []string {
	names := make([]string, len(s.numbers))
	for i, column := range s.numbers {
		names[i] = column.name
	}
	return names
}

// NumberCells returns the cells under [Sweep.NumberHeader], given a [Sweep.Row].
func (s *Sweep) NumberCells(row []string) []string {
	cells := make([]string, len(s.numbers))
	for i, column := range s.numbers {
		cells[i] = column.cells[row[column.key]]
	}
	return cells
}
