package template

import (
	"bytes"
	"fmt"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// A Matcher splits lines by a template. It is for one goroutine.
type Matcher struct {
	*Template
	row   input.Row
	times clock.Clock
	// work is what is left of a line's allowance. Trying every way to split a line would
	// take time that grows exponentially.
	work int

	furthest int    // the last variable that any attempt came to
	rest     []byte // the line from there
	after    int    // bytes of the line after the last match
}

// Matcher returns a new one.
func (t *Template) Matcher() *Matcher {
	m := &Matcher{Template: t, row: make(input.Row, len(t.variables))}
	m.times.Rehearse()
	return m
}

// Match returns the value of each variable, or nil if the line does not match. The line
// may go on after the pattern ends. The row is valid until the next call.
func (m *Matcher) Match(line []byte) input.Row {
	const allowance = 1 << 16
	m.furthest, m.rest, m.work = -1, line, allowance+4*len(line)
	if rest, ok := bytes.CutPrefix(line, m.lead); ok && m.match(0, rest) {
		return m.row
	}
	return nil
}

// Open reports whether the last line that matched ended in the value of its last variable.
func (m *Matcher) Open() bool {
	return m.after == 0 && len(m.variables[len(m.row)-1].until) == 0
}

// Strain says how far-fetched the last match was. A pattern that is loose enough matches
// a line together with its prefix, but only by taking several words for one field, or some
// word for the client.
func (m *Matcher) Strain() (strain int) {
	const notAnAddress = 100
	for i, value := range m.row {
		v := &m.variables[i]
		switch {
		case v.enclosed:
		case v.shape == client && !fields.HasAddress(value):
			strain += notAnAddress
		case v.shape == client && fields.StartsWithLineNumber(value), v.shape == word && i == 0 && !fields.IsHost(value):
			strain++
		case v.shape != client:
			strain += max(bytes.Count(value, []byte(" "))-v.blanks, 0)
		}
	}
	return strain
}

// Mismatch says where the last line stopped matching.
func (m *Matcher) Mismatch() string {
	if m.furthest < 0 {
		return fmt.Sprintf("it does not start with %s", input.Quote(string(m.lead)))
	}
	v := &m.variables[m.furthest]
	return fmt.Sprintf("where %s should come, it has %s", input.Quote(v.written+string(v.until)), input.Quote(string(m.rest)))
}

// match gives variable i the shortest value with which the rest match too.
func (m *Matcher) match(i int, rest []byte) bool {
	if i == len(m.variables) {
		m.after = len(rest)
		return true
	}
	if i > m.furthest {
		m.furthest, m.rest = i, rest
	}
	v := &m.variables[i]
	for from := afterBlanks(rest, v.blanks); from >= 0 && m.work > 0; {
		end := m.end(i, rest, from)
		if end < 0 {
			m.work -= len(rest) - from
			return false
		}
		const costOfTry = 16
		m.work -= costOfTry + end
		value := rest[:end]
		if (!v.quoted || !isEscaped(value)) && v.fits(value) && m.match(i+1, rest[end+len(v.until):]) {
			// Reading a time takes longest, so that comes last.
			if m.row[i] = value; v.shape != moment || m.isTime(value) {
				return true
			}
			m.furthest, m.rest = i, rest
		}
		if end == len(rest) || !v.mayGoOn(value) {
			return false
		}
		from = end + 1
	}
	return false
}

func (m *Matcher) isTime(value []byte) bool {
	_, err := m.times.Read(value)
	return err == nil
}

// end returns where the value of variable i may next end, or -1.
func (m *Matcher) end(i int, rest []byte, from int) int {
	v, n := &m.variables[i], 0
	switch {
	case len(v.until) > 0:
		n = bytes.Index(rest[from:], v.until)
	case i+1 < len(m.variables): // a host, and then a path
		n = bytes.IndexByte(rest[from:], '/')
	default:
		if n = bytes.IndexAny(rest[from:], " \t"); n < 0 || v.shape == anyText {
			return len(rest)
		}
	}
	if n < 0 {
		return -1
	}
	return from + n
}

// afterBlanks returns the place after so many blanks, or -1.
func afterBlanks(text []byte, blanks int) (at int) {
	for range blanks {
		n := bytes.IndexByte(text[at:], ' ')
		if n < 0 {
			return -1
		}
		at += n + 1
	}
	return at
}

// isEscaped reports whether a backslash escapes what follows text.
func isEscaped(text []byte) bool { return (len(text)-len(bytes.TrimRight(text, `\`)))%2 == 1 }
