package clock

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/digits"
)

// dateOrder is how to read a date such as 01/02/2024.
type dateOrder int

const (
	unknownOrder dateOrder = iota
	dayFirst
	monthFirst
)

// zoneHours are the offsets of the abbreviations that have one meaning.
var zoneHours = map[string]Stamp{
	"z": 0, "utc": 0, "ut": 0, "gmt": 0, "wet": 0, "west": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "jst": 9,
	"est": -5, "edt": -4, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7,
}

var (
	zoneOffset = regexp.MustCompile(`([+-])(\d\d?):?(\d\d)?\b.*?(\s\d{4})?$`)
	dateWord   = regexp.MustCompile(`\d+|\pL+`)
)

// readDate reads a date, a time of day and a zone, of which either of the first
// two may be absent. With no zone the time is UTC.
func (c *Clock) readDate(text []byte) (Stamp, error) {
	before, within, after, ok := cutTimeOfDay(unbracketed(text))
	if !ok {
		return 0, notATime(text)
	}
	if len(before) == 0 && len(after) == 0 {
		return c.nextDay(within), nil
	}
	if !bytes.Equal(before, c.before) || !bytes.Equal(after, c.after) {
		offset, err := c.dateOffset(text, strings.ToLower(string(before)), strings.ToLower(string(after)))
		if err != nil {
			return 0, err
		}
		c.before, c.after, c.offset = append(c.before[:0], before...), append(c.after[:0], after...), offset
	}
	return c.offset + within, nil
}

func unbracketed(text []byte) []byte {
	if len(text) > 0 && (text[0] == '[' || text[len(text)-1] == ']') {
		return bytes.Trim(text, "[]")
	}
	return text
}

// nextDay places a time of day that has no date on the day nearest to the last.
func (c *Clock) nextDay(within Stamp) Stamp {
	if c.dateless || c.anchored {
		if within += c.latest / Day * Day; within < c.latest-Day/2 {
			within += Day
		} else if within > c.latest+Day/2 && within >= Day {
			within -= Day
		}
	}
	c.dateless, c.latest = true, within
	return within
}

// cutTimeOfDay splits text around its H:MM[:SS[.fraction]] [AM|PM], if it has one.
func cutTimeOfDay(text []byte) (before []byte, within Stamp, after []byte, ok bool) {
	digitsEnd := func(from int) (end int) {
		for end = from; end < len(text) && digits.Is(text[end]); {
			end++
		}
		return end
	}
	start, colon := 0, digitsEnd(0)
	for colon == len(text) || text[colon] != ':' || colon == start || colon-start > 2 {
		if colon == len(text) {
			return text, 0, nil, len(text) > 0
		}
		start, colon = colon+1, digitsEnd(colon+1)
	}
	end := digitsEnd(colon + 1)
	hour, minute := digits.Value(text[start:colon], 23), digits.Value(text[colon+1:end], 59)
	ok = hour >= 0 && minute >= 0 && end-colon == 3
	if from := end + 1; end < len(text) && text[end] == ':' {
		end = digitsEnd(from)
		ok = ok && end-from == 2 && digits.Value(text[from:end], 60) >= 0
		if end+1 < len(text) && (text[end] == '.' || text[end] == ',') && digits.Is(text[end+1]) {
			end = digitsEnd(end + 1)
		}
		within, _ = Seconds.Times(text[from:end])
	}
	after = bytes.TrimSpace(text[end:])
	if len(after) >= 2 && after[1]|' ' == 'm' && (after[0]|' ' == 'a' || after[0]|' ' == 'p') {
		ok = ok && hour <= 12
		hour %= 12
		if after[0]|' ' == 'p' {
			hour += 12
		}
		after = after[2:]
	}
	return text[:start], within + Stamp(3600*hour+60*minute)*Second, after, ok
}

// dateOffset returns the start of the day that stands before and after a time.
func (c *Clock) dateOffset(text []byte, before, after string) (Stamp, error) {
	var zone Stamp
	offset := zoneOffset.FindStringSubmatch(after)
	if offset != nil {
		hours, minutes := digits.Value([]byte(offset[2]), 23), digits.Value([]byte("0"+offset[3]), 59)
		if hours < 0 || minutes < 0 {
			return 0, notATime(text)
		}
		if zone = Stamp(3600*hours+60*minutes) * Second; offset[1] == "-" {
			zone = -zone
		}
		after = strings.TrimSuffix(after, offset[0]) + offset[4]
	}
	var numbers []string
	month := 0
	for _, word := range dateWord.FindAllString(before+" "+after, 12) {
		hours, isZone := zoneHours[word]
		switch named := monthNamed(word); {
		case digits.Is(word[0]):
			numbers = append(numbers, word)
		case named > 0:
			month = named
		case isZone && offset == nil:
			zone = hours * 3600 * Second
		case !isZone && !isFiller(word):
			return 0, notATime(text)
		}
	}
	year, month, day, err := c.calendar(text, numbers, month, strings.Count(before, ".") >= 2)
	if err != nil {
		return 0, err
	}
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if year < 0 || date.Day() != day || int(date.Month()) != month {
		return 0, notATime(text)
	}
	return Stamp(date.UnixMicro()) - zone, nil
}

func abbreviates(word, name string) bool {
	return len(word) >= 3 && strings.HasPrefix(strings.ToLower(name), word)
}

func monthNamed(word string) int {
	for month := time.January; month <= time.December; month++ {
		if abbreviates(word, month.String()) {
			return int(month)
		}
	}
	return 0
}

// isFiller reports whether a word of a date says nothing that we need.
func isFiller(word string) bool {
	for day := time.Sunday; day <= time.Saturday; day++ {
		if abbreviates(word, day.String()) {
			return true
		}
	}
	return slices.Contains([]string{"t", "at", "st", "nd", "rd", "th", "年", "月", "日"}, word)
}

// calendar gives a date's numbers their meanings. Its month is 0 unless named.
func (c *Clock) calendar(text []byte, numbers []string, named int, dotted bool) (year, month, day int, err error) {
	value := func(i int) int { return int(digits.Value([]byte(numbers[i]), 9999)) }
	switch {
	case len(numbers) != 3-min(named, 1):
		return 0, 0, 0, notATime(text)
	case len(numbers[0]) == 4 && named > 0:
		return value(0), named, value(1), nil
	case len(numbers[0]) == 4:
		return value(0), value(1), value(2), nil
	}
	last := len(numbers) - 1
	if year = value(last); len(numbers[last]) == 2 { // as in POSIX
		year = 1969 + (year+31)%100
	} else if len(numbers[last]) != 4 {
		return 0, 0, 0, notATime(text)
	}
	if named > 0 {
		return year, named, value(0), nil
	}
	a, b := value(0), value(1)
	shown := unknownOrder
	switch {
	case min(a, b) < 1 || min(a, b) > 12 || max(a, b) > 31:
		return 0, 0, 0, notATime(text)
	case a > 12 || dotted && b <= 12 && c.order == unknownOrder:
		shown = dayFirst
	case b > 12:
		shown = monthFirst
	}
	if c.order == unknownOrder {
		c.order = shown
	}
	const choose = "give the time format as day-first or month-first (" + Hint + ")"
	if shown != unknownOrder && shown != c.order {
		return 0, 0, 0, fmt.Errorf("%s has its day and month in another order than was given, or than other dates have; correct it, or %s", input.Quote(string(text)), choose)
	}
	if c.order == unknownOrder {
		if c.doubted = true; !c.rehearsing && a != b {
			return 0, 0, 0, fmt.Errorf("%s could have its day or its month first; %s", input.Quote(string(text)), choose)
		}
	}
	if c.order == monthFirst {
		return year, a, b, nil
	}
	return year, b, a, nil
}
