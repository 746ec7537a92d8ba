package formats

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
	"github.com/cdnlab/cdnlab/traces/internal/template"
)

// A lineMatcher splits lines by a template, after any prefix.
type lineMatcher struct {
	*template.Matcher
	prefixSkipper
	row input.Row // of the last line that matched
}

func newLineMatcher(t *template.Template) *lineMatcher {
	m := &lineMatcher{Matcher: t.Matcher()}
	m.strain, m.match = m.Strain, func(line []byte) bool {
		m.row = m.Match(line)
		return m.row != nil
	}
	return m
}

// rows returns those of the first lines that match.
func (m *lineMatcher) rows(lines [][]byte) (rows []input.Row) {
	for _, line := range lines {
		if len(rows) == fields.MostRows {
			break
		}
		if _, ok := m.skip(line); ok {
			rows = append(rows, slices.Clone(m.row))
		}
	}
	return rows
}

// templateParser reads the lines of a vendor, or of the user's own log format.
func (f *File) templateParser(t *template.Template) (lineParser, error) {
	m := newLineMatcher(t)
	m.settle(f.sample.probe())
	l, err := f.Chosen.Find(t.Names, m.rows(f.sample.lines))
	if _, lacks := errors.AsType[*fields.Lack](err); lacks {
		l, err = f.Chosen.Find(t.Names, nil) // it may be that no line has the field yet
	}
	if err != nil {
		return nil, fmt.Errorf("in the log format, %w", err)
	}
	rows := newRowParser(f, l, '.')
	return func(line []byte, e *Entry) (Reason, error) {
		switch prefix, ok := m.skip(line); {
		case ok:
			f.notePrefix(prefix)
			why, err := rows.parse(m.row, e)
			e.Open = e.Open && m.Open()
			return why, err
		case isComment(line):
			return noEntry, nil
		case f.fault != nil || f.Template == nil:
			return Malformed, nil
		}
		m.Match(line)
		return Malformed, flaw{errors.New("the line does not match the log format: " + m.Mismatch() +
			"; give the format that the server wrote this log in, or none")}
	}, nil
}
