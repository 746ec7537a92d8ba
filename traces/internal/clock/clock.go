// Package clock reads the times of a log, in whichever spelling they have.
package clock

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/units"
	"github.com/cdnlab/cdnlab/traces/internal/digits"
)

// Hint says how a user gives the format of times.
const Hint = "--time-format; workload.time_format in a scenario"

// A Stamp is a logged time in microseconds since 1970, which holds any four-digit year.
type Stamp int64

// Lengths of time.
const (
	Millisecond Stamp = 1e3
	Second      Stamp = 1e6
	Day               = 86400 * Second
	// Latest is about the year 11,000.
	Latest = 9000 * 365 * Day
)

// Time returns s in UTC.
func (s Stamp) Time() time.Time { return time.UnixMicro(int64(s)).UTC() }

// Formats returns the ways in which a user may say how times are written. Days are a
// spreadsheet's serial dates.
func Formats() []string {
	return []string{"s", "ms", "us", "ns", "days", "day-first", "month-first"}
}

// A Clock reads the times of one log. Its zero value is given no format.
type Clock struct {
	given Unit // of numbers, if the user gave one
	order dateOrder
	// doubted is whether a date has been seen that could be read either way. It is
	// an error unless rehearsing.
	doubted bool
	fileClock
}

// fileClock is what holds for one file only.
type fileClock struct {
	rehearsing bool
	unit       Unit
	guessed    string // the unit's name, if it follows from the numbers and is not seconds
	maybeDays  bool   // the first number could be a spreadsheet's date
	dateless   bool   // a time of day came with no date
	anchored   bool   // the file has said on which day it starts
	latest     Stamp  // the last such time, counting the days passed

	// Most times share all but their time of day with the one before.
	before, after []byte
	offset        Stamp
}

// New returns a clock for one of [Formats], or for none.
func New(format string) (*Clock, error) {
	if format != "" && !slices.Contains(Formats(), format) {
		return nil, input.Unknown("time format", format, Formats())
	}
	return &Clock{
		given: map[string]Unit{"s": Seconds, "ms": Milliseconds, "us": Microseconds, "ns": Nanoseconds, "days": serialDays}[format],
		order: map[string]dateOrder{"day-first": dayFirst, "month-first": monthFirst}[format],
	}, nil
}

// Restart readies c for another file.
func (c *Clock) Restart() { c.fileClock = fileClock{unit: c.given} }

// Rehearse is like Restart, but until the next, a date that has two readings is no error.
func (c *Clock) Rehearse() {
	c.Restart()
	c.rehearsing = true
}

// InDoubt reports whether c has met a date with two readings, and none that settles them.
func (c *Clock) InDoubt() bool { return c.doubted && c.order == unknownOrder }

// SetUnit gives the unit that a file names for its numbers, unless the user gave one.
func (c *Clock) SetUnit(unit Unit) {
	if c.given == 0 {
		c.unit = unit
	}
}

// Anchor gives the day of the times that have none.
func (c *Clock) Anchor(at Stamp) { c.latest, c.anchored = at, true }

// GuessedUnit reports whether the file's numbers were too large to be seconds.
func (c *Clock) GuessedUnit() bool { return c.guessed != "" }

// Assumed lists what the file left to be guessed.
func (c *Clock) Assumed() (notes []string) {
	if c.guessed != "" {
		notes = append(notes, "times are numbers with no unit, and by their size are taken as "+c.guessed)
	}
	if c.dateless {
		notes = append(notes, "times have no date, so one that goes back by over 12 hours starts a new day")
	}
	return notes
}

// Read returns the time that text spells.
func (c *Clock) Read(text []byte) (Stamp, error) {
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

// ReadCell is like Read, but a number may have a decimal comma, marks between
// thousands or a unit.
func (c *Clock) ReadCell(cell []byte, decimal input.Decimal) (Stamp, error) {
	if bytes.IndexByte(cell, ':') >= 0 {
		return c.readDate(cell)
	}
	whole, fraction, pointed := bytes.Cut(cell, []byte("."))
	if digits.All(whole) && digits.All(fraction) && (!pointed || decimal != ',') {
		return c.Read(cell)
	}
	if plain, err := decimal.Plain(string(cell)); err == nil {
		return c.Read([]byte(plain))
	} else if (input.Row{cell}).IsNumber(0) {
		return 0, err
	}
	if nanoseconds, err := units.ParseDuration(string(cell)); err == nil && nanoseconds >= 0 {
		return Stamp(nanoseconds / 1000), nil
	}
	return c.Read(cell)
}

// CheckNotDays refuses a time of a table that a spreadsheet may have turned into days.
func (c *Clock) CheckNotDays(at Stamp) error {
	if !c.maybeDays || at%Second == 0 {
		return nil
	}
	return errors.New("the times could be seconds or a spreadsheet's serial dates; " +
		"give the time format as s or days (" + Hint + ")")
}

// notATime is the error for text that is no time at all.
type notATime string

func (text notATime) Error() string {
	return fmt.Sprintf("%s is not a time; write one like 2024-03-01T12:00:05Z, or a number of seconds",
		input.Quote(string(text)))
}

// IsNotATime reports whether err is about text that is no time, and not an ambiguous one.
func IsNotATime(err error) bool {
	_, is := errors.AsType[notATime](err)
	return is
}

// Spells reports whether a cell is a time, however ambiguous.
func Spells(cell []byte) bool {
	const longest = 100
	if len(cell) == 0 || len(cell) > longest {
		return false
	}
	_, err := new(Clock).ReadCell(cell, '.')
	return !IsNotATime(err)
}
