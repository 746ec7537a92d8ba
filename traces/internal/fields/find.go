package fields

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
)

// A finder gives roles to the columns of a sample.
type finder struct {
	Layout
	rows         []input.Row
	columns      []*column
	ignoresQuery bool
	deepest      int // the most spellings that any has
}

// A test says whether a column's values suit a role.
type test func(*column) bool

func always(*column) bool { return true }

func filled(c *column) bool { return len(c.values) > 0 }

func mostly(passes func([]byte) bool) test { return func(c *column) bool { return c.mostly(passes) } }

func clearly(passes func([]byte) bool) test { return func(c *column) bool { return c.clearly(passes) } }

// find tries the evidence for a role from the strongest down. Where the last step is a
// usual name with any values, the reading ends in an error that shows the odd value.
func (f *finder) find(r Role) bool {
	v := &vocabularies[r]
	switch r {
	case Time:
		return f.byName(r, v.usual, isTimes) || f.byWord(r, isMoments) ||
			!f.Has(Date) && f.byValues(r, isDates) || f.byName(r, v.usual, f.isPresent)
	case Object:
		return f.findObject() && (f.ignoresQuery || f.preferWholeURL())
	case Query:
		return f.byName(r, v.usual, f.isPresent) || f.byWord(r, mostly(isQuery)) || f.byName(r, v.usual, always)
	case Size:
		return f.byName(r, v.usual, isSizes) ||
			!f.Has(Total) && (f.byWord(r, isSizes) || f.byName(r, v.usual, f.isPresent) || f.byContentLength())
	case Method:
		return f.byName(r, v.usual, mostly(isOperation)) || f.byWord(r, clearly(IsMethod)) ||
			f.byName(r, v.loose, hasGets) || f.byValues(r, hasLegend) || f.byValues(r, clearly(IsMethod)) ||
			f.byName(r, v.usual, f.isUnsampled)
	case Status:
		return f.byName(r, v.usual, mostly(isStatus)) || f.byWord(r, clearly(isStatus)) ||
			f.byValues(r, isStatuses) ||
			f.byName(r, v.usual, func(c *column) bool { return f.isUnsampled(c) || isOddStatuses(c) })
	case Client:
		return f.findClient()
	case Host:
		return f.findHost()
	case Cache:
		return f.byName(r, v.usual, mostly(isOutcome)) || f.byValues(r, mostly(isOutcomeWord))
	case Site:
		return f.byName(r, v.usual, filled) ||
			f.byName(r, v.loose, func(c *column) bool { return filled(c) && !c.mostly(IsDomain) })
	case Taken:
		return f.byName(r, v.usual, f.isDurations) || f.byWord(r, f.isDurations)
	case Country, City:
		return f.byName(r, v.usual, filled) || f.byWord(r, clearly(func(v []byte) bool { return !isNumber(v) }))
	case Latitude, Longitude:
		return f.byWord(r, clearly(isDegrees))
	case Date, Total:
		return f.byName(r, v.usual, f.isPresent)
	}
	return f.byName(r, v.usual, always) // the sample may have no range yet
}

func (f *finder) isUnsampled(*column) bool { return len(f.rows) == 0 }

func (f *finder) isPresent(c *column) bool { return filled(c) || f.isUnsampled(c) }

func (f *finder) isFree(c *column) bool {
	return c.name != Unused && !slices.Contains(f.Column[:], c.index)
}

// free yields the columns that have no role yet.
func (f *finder) free(yield func(*column) bool) {
	for _, c := range f.columns {
		if f.isFree(c) && !yield(c) {
			return
		}
	}
}

// byName gives a role to the free column that has the best of the names and suits it, and
// of several to the least nested.
func (f *finder) byName(r Role, names string, suits test) bool {
	for name := range strings.FieldsSeq(names) {
		for depth := range f.deepest {
			for _, c := range f.columns {
				if depth >= len(c.spellings) {
					continue
				}
				rest, starts := strings.CutPrefix(c.spellings[depth], name)
				if !starts {
					continue
				}
				unit, isUnit := suffixes[r][rest]
				if (rest == "" || isUnit && len(name) > 2) && f.isFree(c) && suits(c) {
					f.Column[r], f.Unit[r] = c.index, unit
					return true
				}
			}
		}
	}
	return false
}

// byWord gives a role to the first free column that suits it and has one of its words.
func (f *finder) byWord(r Role, suits test) bool {
	return f.first(r, func(c *column) bool { return c.hasWord(vocabularies[r].words) && suits(c) })
}

// byValues gives a role to the first free column that suits it, whatever its name.
func (f *finder) byValues(r Role, suits test) bool {
	found := f.first(r, suits)
	if found && (r == Time || r == Object) {
		f.Named = false
	}
	return found
}

func (f *finder) first(r Role, suits test) bool {
	for c := range f.free {
		if !c.hasWord(vocabularies[r].never) && suits(c) {
			f.Column[r], f.Unit[r] = c.index, unitEnding(r, c.name)
			return true
		}
	}
	return false
}

// isTimes accepts small numbers only if they rise, since a "time" may be the time taken.
func isTimes(c *column) bool {
	falls, before := 0, 0.0
	for _, value := range c.values {
		if x, err := strconv.ParseFloat(string(value), 64); err == nil && x < 1e8 {
			if x < before {
				falls++
			}
			before = x
		}
	}
	const shortest = 1.0 // seconds; times that all stay below it are durations
	allShort := c.atLeast(1, func(value []byte) bool {
		x, err := strconv.ParseFloat(string(value), 64)
		return err == nil && x < shortest
	})
	return 4*falls <= len(c.values) && !allShort && c.mostly(clock.Spells)
}

// isMoments refuses a time that never changes, such as that at which a route was set up.
func isMoments(c *column) bool { return c.clearly(IsMoment) && !c.isConstant() }

// isDates accepts numbers only if they are within a year or so, since ids are numbers too.
func isDates(c *column) bool {
	if !isMoments(c) {
		return false
	}
	leading := c.distinct(func(value []byte) []byte { return value[:min(len(value), 2)] })
	return !isNumber(c.values[0]) || leading <= 2
}

func isSizes(c *column) bool {
	return c.mostly(isSize) && c.has(func(value []byte) bool { return string(value) != "0" })
}

func isQuery(value []byte) bool { return bytes.IndexByte(value, '=') > 0 }

// byContentLength takes the one header that says as much as a field would.
func (f *finder) byContentLength() bool {
	for c := range f.free {
		if strings.HasSuffix(c.spellings[0], "contentlength") && c.hasWord("res resp response sent") && isSizes(c) {
			f.Column[Size] = c.index
			return true
		}
	}
	return false
}

func isOperation(value []byte) bool { return !isNumber(value) }

func hasGets(c *column) bool { return c.has(IsGet) }

func hasLegend(c *column) bool { return getLegend.MatchString(c.name) }

// isStatuses reports whether the values alone show a column to be the status.
func isStatuses(c *column) bool {
	return len(c.values) > 2 && c.atLeast(0.95, isUsualStatus) &&
		c.has(func(value []byte) bool { return string(value) == "200" })
}

// isOddStatuses is true of a status that must not be passed over in silence, such as
// "failed". A cache's status has another role, and a message's level has none.
func isOddStatuses(c *column) bool {
	isLevel := func(value []byte) bool { return bytes.EqualFold(value, []byte("info")) }
	return filled(c) && strings.Contains(c.spellings[0], "status") && !c.mostly(isOutcomeWord) && !c.mostly(isLevel)
}

// isDurations accepts the time taken only where its unit is known.
func (f *finder) isDurations(c *column) bool {
	return c.mostly(isDuration) && !c.mostly(IsMoment) &&
		(unitEnding(Taken, c.name) != 0 || f.unitOfTaken(c, false) != 0)
}

// unitOfTaken returns the unit of a column whose name has none, or 0. Servers that log
// seconds have fractions, and IIS's whole numbers are milliseconds. Other names are
// anything from nanoseconds up, so they have a unit only if one is needed.
func (f *finder) unitOfTaken(c *column, needed bool) int64 {
	name := c.spellings[len(c.spellings)-1]
	fractional := c.has(func(value []byte) bool { return bytes.ContainsAny(value, ".,") })
	switch {
	case !c.has(isNumber): // each value has a unit of its own
		return int64(clock.Seconds)
	case fractional && (needed || slices.Contains([]string{"requesttime", "timetaken", "duration"}, name)):
		return int64(clock.Seconds)
	case !fractional && (needed || name == "timetaken"):
		return int64(clock.Milliseconds)
	}
	return 0
}
