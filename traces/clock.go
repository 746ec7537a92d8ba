package traces

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/cdnlab/cdnlab/internal/input"
)

const timeHint = "--time-format; workload.time_format in a scenario"

const (
	stampDay = 86400 * stampSecond
	// maxStamp is about the year 11,000.
	maxStamp = 9000 * 365 * stampDay
	// nanosecond stands for the one unit that is less than a stamp.
	nanosecond stamp = -1
	// spreadsheetEpoch is day 0 of spreadsheets, 30 December 1899.
	spreadsheetEpoch = -25569 * stampDay
)

var timeUnits = map[string]stamp{"s": stampSecond, "ms": 1000, "us": 1, "ns": nanosecond, "days": stampDay}

// TimeFormats returns what [Reader.TimeFormat] may be. Days are a spreadsheet's
// serial dates.
func TimeFormats() []string {
	return []string{"s", "ms", "us", "ns", "days", "day-first", "month-first"}
}

// A clock reads the times of a log, in whichever spelling they have.
type clock struct {
	given stamp // the unit of numbers, if the user gave one
	order dateOrder
	// doubted is whether a date has been seen that could be read either way. It is
	// an error unless rehearsing.
	doubted bool
	fileClock
}

// fileClock is what holds for one file only.
type fileClock struct {
	rehearsing bool
	unit       stamp
	guessed    string // the unit's name, if it follows from the numbers and is not seconds
	maybeDays  bool   // the first number could be a spreadsheet's date
	dateless   bool   // a time of day came with no date
	anchored   bool   // the file has said on which day it starts
	latest     stamp  // the last such time, counting the days passed

	// Most times share all but their time of day with the one before.
	before, after []byte
	offset        stamp
}

func newClock(format string) (*clock, error) {
	if format != "" && !slices.Contains(TimeFormats(), format) {
		return nil, input.Unknown("time format", format, TimeFormats())
	}
	return &clock{given: timeUnits[format], order: map[string]dateOrder{"day-first": dayFirst, "month-first": monthFirst}[format]}, nil
}

func (c *clock) restart() { c.fileClock = fileClock{unit: c.given} }

// read returns the time that text spells. Text that is no time is a flaw.
func (c *clock) read(text []byte) (stamp, error) {
	if bytes.IndexByte(text, ':') < 0 {
		if at, ok := compactDate(text); ok && c.given == 0 {
			return at, nil
		}
		if at, ok := c.readNumber(text); ok {
			return at, nil
		}
	}
	return c.readDate(text)
}

func notATime(text []byte) error {
	return flaw{fmt.Errorf("%s is not a time; write one like 2024-03-01T12:00:05Z, or a number of seconds", input.Quote(string(text)))}
}

// readNumber reads a count of units. Unless given, the unit is the one that puts
// the file's first number after 1973, or else the second.
func (c *clock) readNumber(text []byte) (stamp, bool) {
	if c.unit == 0 {
		first, ok := decimal(text)
		switch {
		case !ok:
			return 0, false
		case first >= 1e17:
			c.unit, c.guessed = nanosecond, "nanoseconds"
		case first >= 1e14:
			c.unit, c.guessed = 1, "microseconds"
		case first >= 1e11:
			c.unit, c.guessed = 1000, "milliseconds"
		default:
			c.unit, c.maybeDays = stampSecond, first >= 30_000 && first < 60_000
		}
	}
	at, ok := scaled(text, c.unit)
	if c.unit == stampDay { // written with too few decimals for microseconds
		at = (at+500)/1000*1000 + spreadsheetEpoch
	}
	return at, ok
}

// checkNotDays refuses a time of a table that a spreadsheet may have turned into days.
func (c *clock) checkNotDays(at stamp) error {
	if !c.maybeDays || at%stampSecond == 0 {
		return nil
	}
	return errors.New("the times could be seconds or a spreadsheet's serial dates; give the time format as s or days (" + timeHint + ")")
}

// scaled returns a decimal number of units, which is not negative, to the
// nearest stamp. Its mark may be a point or a comma.
func scaled(text []byte, unit stamp) (stamp, bool) {
	whole, fraction := text, []byte(nil)
	if mark := bytes.IndexAny(text, ".,"); mark >= 0 {
		whole, fraction = text[:mark], text[mark+1:]
	}
	if unit == nanosecond {
		if n := number(whole[:max(len(whole)-3, 0)], int64(maxStamp)); n >= 0 && allDigits(whole) && allDigits(fraction) {
			return stamp(n), true
		}
	} else if n := number(whole, int64(maxStamp/unit)); n >= 0 && allDigits(fraction) {
		share := 0.0
		for _, digit := range slices.Backward(fraction) {
			share = (share + float64(digit-'0')) / 10
		}
		return stamp(n)*unit + stamp(float64(share*float64(unit))+0.5), true
	}
	value, ok := decimal(text)
	if value *= float64(unit); unit == nanosecond {
		value /= -1000
	}
	return stamp(math.Round(value)), ok && value <= float64(maxStamp)
}

// decimal reads a number that is not negative, perhaps with an exponent.
func decimal(text []byte) (float64, bool) {
	value, err := strconv.ParseFloat(string(bytes.Replace(text, []byte(","), []byte("."), 1)), 64)
	return value, err == nil && value >= 0 && !bytes.ContainsAny(text, "xXiI_")
}

func isDigit(c byte) bool { return c-'0' <= 9 }

func allDigits(s []byte) bool {
	return !slices.ContainsFunc(s, func(c byte) bool { return !isDigit(c) })
}

// compactDate reads 20240301120005, which as milliseconds would be after 2570,
// and ISO 8601's basic form.
func compactDate(text []byte) (stamp, bool) {
	if len(text) < 14 || string(text[:2]) != "19" && string(text[:2]) != "20" {
		return 0, false
	}
	for _, layout := range []string{"20060102150405", "20060102T150405Z0700", "20060102T150405"} {
		if moment, err := time.Parse(layout, string(text)); err == nil {
			return stamp(moment.UnixMicro()), true
		}
	}
	return 0, false
}
