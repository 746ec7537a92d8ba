package input

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Error is a fault in a user's input. Line and Column count from 1; zero means
// that the fault has no such place.
type Error struct {
	Path         string
	Line, Column int
	Msg          string
}

// Error returns "path:line:column: message", without the parts that are unset.
func (e *Error) Error() string {
	var place []string
	if e.Path != "" {
		place = append(place, e.Path)
	}
	if e.Line > 0 {
		place = append(place, strconv.Itoa(e.Line))
		if e.Column > 0 {
			place = append(place, strconv.Itoa(e.Column))
		}
	}
	if len(place) == 0 {
		return e.Msg
	}
	return strings.Join(place, ":") + ": " + e.Msg
}

// Unknown reports that got is not one of the known names of its kind. It
// suggests the nearest name if one is a likely slip, and else lists them all.
func Unknown(kind, got string, known []string) error {
	if name, ok := nearest(got, known); ok {
		return fmt.Errorf("unknown %s %s; did you mean %q?", kind, Quote(got), name)
	}
	if len(known) == 0 {
		return fmt.Errorf("unknown %s %s", kind, Quote(got))
	}
	return fmt.Errorf("unknown %s %s; choose from %s", kind, Quote(got), strings.Join(known, ", "))
}

// nearest returns the first of the known names closest to got, ignoring case,
// allowing one edit for each three letters of the name.
func nearest(got string, known []string) (name string, ok bool) {
	got = strings.ToLower(got)
	best := 0
	for _, candidate := range known {
		allowed := max(1, len(candidate)/3)
		if len(got) > len(candidate)+allowed {
			continue
		}
		if d := editDistance(got, strings.ToLower(candidate)); d <= allowed && (!ok || d < best) {
			name, best, ok = candidate, d, true
		}
	}
	return name, ok
}

// editDistance counts the insertions, deletions, substitutions and swaps of
// neighbours that turn a into b (optimal string alignment), in O(len(a)·len(b)).
func editDistance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			if i == 0 || j == 0 {
				d[i][j] = i + j
				continue
			}
			substitution := d[i-1][j-1]
			if a[i-1] != b[j-1] {
				substitution++
			}
			d[i][j] = min(substitution, d[i-1][j]+1, d[i][j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				d[i][j] = min(d[i][j], d[i-2][j-2]+1)
			}
		}
	}
	return d[len(a)][len(b)]
}

// Quote quotes a piece of a user's text for a message, cut short if it is long.
func Quote(s string) string {
	const most = 60
	if utf8.RuneCountInString(s) <= most {
		return strconv.Quote(s)
	}
	return fmt.Sprintf("%.*q...", most, s)
}

// Count formats n with commas between thousands: 20,000.
func Count[N int | int64](n N) string {
	s := strconv.FormatInt(int64(n), 10)
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

// Plural writes a count with its noun, which takes an s unless the count is 1.
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Count(n) + " " + noun
}

// Printable puts users' text on one line, and keeps it from steering a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
