// Package format writes numbers and words for readers, and numbers for CSV files.
package format

import (
	"cmp"
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/internal/portable"
	"github.com/cdnlab/cdnlab/results/internal/stats"
)

// These are the base units that are rescaled for reading, as plans name them.
const (
	Seconds = "s"
	Bytes   = "bytes"
	Ratio   = "ratio"
)

// A Unit is how readers see a quantity: its value times Factor, in Symbol.
type Unit struct {
	Symbol string
	Factor float64
}

// UnitFor picks the unit in which values of a base unit read best. Times go by
// their median, and sizes by the largest.
func UnitFor(base string, values []float64) Unit {
	if base == Ratio {
		return Unit{"%", 100}
	}
	if base == Bytes {
		most := slices.MaxFunc(append([]float64{1}, values...), cmp.Compare)
		thousands := min(int(portable.Log10(min(most, 1e15)))/3, 4)
		symbols := []string{"bytes", "kB", "MB", "GB", "TB"}
		return Unit{symbols[thousands], math.Pow10(-3 * thousands)}
	}
	positive := slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return !(x > 0) })
	if base == Seconds && len(positive) > 0 {
		slices.Sort(positive)
		switch median := positive[len(positive)/2]; {
		case median < 1e-4:
			return Unit{"µs", 1e6}
		case median < 1:
			return Unit{"ms", 1e3}
		}
	}
	return Unit{base, 1}
}

// ClockUnit picks the unit of a time axis that spans so many seconds.
func ClockUnit(span float64) Unit {
	switch {
	case span > 4*86400:
		return Unit{"d", 1.0 / 86400}
	case span > 3*3600:
		return Unit{"h", 1.0 / 3600}
	case span > 5*60:
		return Unit{"min", 1.0 / 60}
	}
	return Unit{"s", 1}
}

// Number writes "mean ± interval", to four significant digits of the mean or two
// of the interval, whichever is coarser. Whole digits are all kept. A mean with no
// interval gets no zeros beyond its exact value: 6.5, and not 6.500.
func (u Unit) Number(e stats.Estimate) string {
	if e.N == 0 {
		return NoValue
	}
	mean, ci95 := float64(e.Mean*u.Factor), e.CI95*u.Factor
	decimals := decimalsFor(mean, 4)
	if ci95 > 0 {
		decimals = min(decimals, decimalsFor(ci95, 2))
	} else {
		decimals = exactDecimals(mean, decimals)
	}
	text := Grouped(mean, decimals)
	if ci95 > 0 { // never rounded down to an interval that looks exact
		return text + " ± " + Grouped(max(ci95, math.Pow10(-decimals)), decimals)
	}
	return text
}

// exactDecimals returns the fewest decimals that write x exactly, or else most.
func exactDecimals(x float64, most int) int {
	for decimals := range most {
		scaled := float64(x * math.Pow10(decimals))
		if math.Abs(scaled-math.Round(scaled)) <= 1e-12*math.Abs(scaled) {
			return decimals
		}
	}
	return most
}

// Quantity is like [Unit.Number], with the unit's symbol.
func (u Unit) Quantity(e stats.Estimate) string {
	if u.Symbol == "" || u.Symbol == "%" {
		return u.Number(e) + u.Symbol
	}
	return u.Number(e) + " " + u.Symbol
}
