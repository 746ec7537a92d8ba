package clock

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/cdnlab/cdnlab/traces/internal/digits"
)

// A Unit is what a number counts: so many microseconds, or one of the negative values
// below. Zero is none.
type Unit int64

// The units that have names.
const (
	Microseconds Unit = 1
	Milliseconds Unit = 1e3
	Seconds      Unit = 1e6
	Nanoseconds  Unit = -1

	serialDays = 86400 * Seconds
	// Windows counts tenths of a microsecond from 1601, and .NET from the year 1.
	fileTimes, ticks Unit = -2, -3
)

// The moments from which other programs count.
const (
	spreadsheetEpoch = -25569 * Day // 30 December 1899
	fileTimeEpoch    = -134774 * Day
	tickEpoch        = -719162 * Day
)

// readNumber reads a count of units. Unless given, the unit is the one that puts
// the file's first number after 1973, or else the second.
func (c *Clock) readNumber(text []byte) (Stamp, bool) {
	if c.unit == 0 {
		first, ok := decimal(text)
		if !ok {
			return 0, false
		}
		c.unit, c.guessed = unitOf(first)
		c.maybeDays = first >= 30_000 && first < 60_000
	}
	switch c.unit {
	case fileTimes:
		at, ok := lessDigits(text, 1)
		return at + fileTimeEpoch, ok
	case ticks:
		at, ok := lessDigits(text, 1)
		return at + tickEpoch, ok
	case serialDays: // written with too few decimals for microseconds
		at, ok := serialDays.Times(text)
		return (at+500)/1000*1000 + spreadsheetEpoch, ok
	}
	return c.unit.Times(text)
}

// unitOf guesses the unit of a time from its size, and names it unless it is the second.
// As nanoseconds, the times of Windows and .NET would be before the web.
func unitOf(count float64) (Unit, string) {
	switch {
	case count >= 1.2e17 && count < 1.6e17:
		return fileTimes, "Windows file times"
	case count >= 6.2e17 && count < 6.6e17:
		return ticks, ".NET ticks"
	case count >= 1e17:
		return Nanoseconds, "nanoseconds"
	case count >= 1e14:
		return Microseconds, "microseconds"
	case count >= 1e11:
		return Milliseconds, "milliseconds"
	}
	return Seconds, ""
}

// Times returns a decimal number of units, which is not negative, to the nearest
// microsecond. Its mark may be a point or a comma.
func (unit Unit) Times(text []byte) (Stamp, bool) {
	if unit == Nanoseconds {
		return lessDigits(text, 3)
	}
	whole, fraction := cutFraction(text)
	if n := digits.Value(whole, int64(Latest)/int64(unit)); n >= 0 && digits.All(fraction) {
		share := 0.0
		for _, digit := range slices.Backward(fraction) {
			share = (share + float64(digit-'0')) / 10
		}
		return Stamp(n)*Stamp(unit) + Stamp(float64(share*float64(unit))+0.5), true
	}
	value, ok := decimal(text)
	return rounded(value*float64(unit), ok)
}

// lessDigits returns a number without its last few digits.
func lessDigits(text []byte, few int) (Stamp, bool) {
	whole, fraction := cutFraction(text)
	if len(whole) > 0 && digits.All(whole) && digits.All(fraction) {
		if n := digits.Value(whole[:max(len(whole)-few, 0)], int64(Latest)); n >= 0 {
			return Stamp(n), true
		}
	}
	value, ok := decimal(text)
	return rounded(value/math.Pow10(few), ok)
}

func rounded(microseconds float64, ok bool) (Stamp, bool) {
	if !ok || microseconds > float64(Latest) {
		return 0, false
	}
	return Stamp(math.Round(microseconds)), true
}

func cutFraction(text []byte) (whole, fraction []byte) {
	for i, c := range text {
		if c == '.' || c == ',' {
			return text[:i], text[i+1:]
		}
	}
	return text, nil
}

// decimal reads a number that is not negative, perhaps with an exponent.
func decimal(text []byte) (float64, bool) {
	value, err := strconv.ParseFloat(string(bytes.Replace(text, []byte(","), []byte("."), 1)), 64)
	return value, err == nil && value >= 0 && !bytes.ContainsAny(text, "xXiI_")
}

// compactDate reads 20240301120005, which as milliseconds would be after 2570,
// and ISO 8601's basic form.
func compactDate(text []byte) (Stamp, bool) {
	if len(text) < 14 || string(text[:2]) != "19" && string(text[:2]) != "20" {
		return 0, false
	}
	for _, layout := range []string{"20060102150405", "20060102T150405Z0700", "20060102T150405"} {
		if moment, err := time.Parse(layout, string(text)); err == nil {
			return Stamp(moment.UnixMicro()), true
		}
	}
	return 0, false
}
