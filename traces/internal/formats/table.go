package formats

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

const (
	// maxTitle bounds the rows above a header, or above the first record.
	maxTitle = 10
	// maxColumns bounds the names among which we look for ours.
	maxColumns = 2000
)

// A heading is how a table starts.
type heading struct {
	fields.Layout
	separator input.Separator
	rows      int // lines before the first record, not counting blank ones
	numbered  bool
}

// namesOf returns the names in a header. A legend in brackets, as in "op [Put:0, Get:1]",
// is part of its name.
func namesOf(row input.Row) (names []string) {
	for i := 0; i < len(row) && len(names) < maxColumns; i++ {
		name := string(row[i])
		if strings.Count(name, "[") > strings.Count(name, "]") && name[0] != '[' {
			closes := func(cell []byte) bool { return bytes.HasSuffix(cell, []byte("]")) }
			if n := slices.IndexFunc(row[i:min(i+maxTitle, len(row))], closes); n > 0 {
				name, i = string(bytes.Join(row[i:i+n+1], []byte(", "))), i+n
			}
		}
		names = append(names, name)
	}
	return names
}

// isRecord reports whether a row has a time, however ambiguous, where l expects one. In a
// table with no times it goes by the size.
func (s *sample) isRecord(l *fields.Layout, row input.Row) bool {
	switch {
	case l.Has(fields.Time) || l.Has(fields.Date):
		return clock.Spells(row.Field(l.Column[fields.Time])) || clock.Spells(row.Field(l.Column[fields.Date]))
	case l.Has(fields.Size):
		return row.IsNumber(l.Column[fields.Size])
	}
	return s.Chosen.ChoseNumber(fields.Object)
}

var errNoHeader = errors.New("the table has no header; add one, or choose the columns by number (" + fields.Hint + ")")

// heading finds the row above the records that names the most roles. If the
// columns are chosen by number there may be none.
func (s *sample) heading() (best heading, err error) {
	err = errNoHeader
	separators := []input.Separator{s.separator, '\t', ';', ',', '|'}
	for k, separator := range separators {
		if k > 0 && separator == s.separator {
			continue
		}
		tried := 0
		for i, line := range s.lines[:min(len(s.lines), 100)] {
			if tried += count(!isComment(line)); tried > maxTitle+1 {
				break
			}
			row := input.Row(separator.Split(nil, bytes.TrimLeft(line, "#")))
			if best.Found > 0 && s.isRecord(&best.Layout, row) && !isComment(line) {
				break
			}
			if len(row) < 2 && !s.Chosen.Untimed() {
				continue
			}
			l, lacks := s.layoutUnder(i, separator, row)
			switch {
			case lacks != nil:
				if k == 0 && len(row) > 1 && tried == 1 && (!row.IsNumber(0) || s.Chosen.NeedNames()) {
					err = lacks
				}
			case s.isRecord(&l, row) && !isComment(line):
				return s.numberedHeading(i, separator)
			case !l.Named && (best.Found > 0 || !s.linesUp(i, separator, &l)):
			case l.Found >= best.Found && (separator != input.Blanks && !isComment(line) || s.linesUp(i, separator, &l)):
				best = heading{Layout: l, separator: separator, rows: i + 1}
			}
		}
		if best.Found > 0 {
			return best, nil
		}
	}
	return best, err
}

// layoutUnder takes line i for a header. The search takes long, so a line with a number in
// it has to do by its names alone, and a later one with several is not tried.
func (s *sample) layoutUnder(i int, separator input.Separator, header input.Row) (fields.Layout, error) {
	names, values := namesOf(header), 0
	for _, cell := range header {
		values += count(isValue(cell))
	}
	if values > 1 && i > 0 && !s.Chosen.NeedNames() {
		return fields.Layout{}, errNoHeader
	}
	if l, lacks := s.Chosen.Find(names, nil); lacks != nil && values > 0 {
		return l, lacks
	}
	return s.Chosen.Find(names, s.rows(i+1, separator))
}

// isValue reports whether a cell has a time or a long number, as no name does.
func isValue(cell []byte) bool { return valuePattern.Match(cell) }

var valuePattern = regexp.MustCompile(`^[\d.,]+$|\d\d:\d\d|\d{5}`)

// numberedHeading is that of records which start at line i with no header. Only the
// columns that are chosen have roles.
func (s *sample) numberedHeading(i int, separator input.Separator) (heading, error) {
	rows := s.rows(i, separator)
	l, err := s.Chosen.Find(slices.Repeat([]string{fields.Unused}, min(len(rows[0]), maxColumns)), rows)
	if err != nil {
		return heading{}, errNoHeader
	}
	for k := range l.Names {
		l.Names[k] = strconv.Itoa(k + 1)
	}
	return heading{Layout: l, separator: separator, rows: i, numbered: true}, nil
}

// linesUp tells a header from a sentence that happens to hold the words time and id.
func (s *sample) linesUp(i int, separator input.Separator, l *fields.Layout) bool {
	if i+1 == len(s.lines) {
		return false
	}
	next := input.Row(separator.Split(nil, s.lines[i+1]))
	return len(next) == len(l.Names) && s.isRecord(l, next) && (!isComment(s.lines[i]) || slices.Contains(l.Column[:], 0))
}

func fitsTable(s *sample) bool {
	_, err := s.heading()
	return err == nil
}

func tableParser(f *File) (lineParser, error) {
	s := f.sample
	head, err := s.heading()
	if errors.Is(err, errNoHeader) && len(s.lines) > 0 {
		return nil, errors.New(s.explain())
	} else if err != nil && len(s.lines) > 0 {
		return nil, err
	}
	var header []byte
	if head.rows > 0 {
		header = s.lines[head.rows-1]
	}
	if head.numbered {
		f.doubtUnchosen(&head)
	}
	var row input.Row
	var rows *rowParser
	width := 0
	return func(line []byte, e *Entry) (Reason, error) {
		if head.rows--; head.rows >= 0 || line[0] == '#' || bytes.Equal(line, header) { // files may have been joined
			return noEntry, nil
		}
		if row = head.separator.Split(row, line); rows == nil {
			if !s.isRecord(&head.Layout, row) && head.takeUnits(row) {
				return noEntry, nil
			}
			rows, width = newRowParser(f, head.Layout, s.decimal), max(len(head.Names), len(row))
		}
		if len(row) > width && head.separator != '\t' && !isComment(header) {
			return Malformed, flaw{fmt.Errorf("the row has %d cells, not %d; put quotes round any that holds %v",
				len(row), width, head.separator)}
		}
		why, err := rows.parse(row, e)
		e.Open = e.Open && line[len(line)-1] != byte(head.separator) && line[len(line)-1] != '"'
		return why, err
	}, nil
}

// doubtUnchosen tells of columns that would change which rows are requests, or whose.
func (f *File) doubtUnchosen(head *heading) {
	guess := fields.Guess(f.sample.rows(head.rows, head.separator))
	unchosen := slices.DeleteFunc([]fields.Role{fields.Client, fields.Method, fields.Status}, func(r fields.Role) bool {
		return head.Has(r) || f.Chosen.Ignores(r) || slices.Contains(head.Column[:], guess.Column[r])
	})
	if pairs := guess.Pairs(unchosen...); pairs != "" {
		AddOnce(&f.Doubts, "by their values, columns that were not chosen are "+pairs+
			"; add those to the columns, or choose none for them")
	}
}

// takeUnits reports whether a row under the header gives the columns' units.
func (h *heading) takeUnits(row input.Row) (gives bool) {
	for _, r := range []fields.Role{fields.Time, fields.Size} {
		if unit, ok := fields.UnitNamed(r, string(row.Field(h.Column[r]))); ok {
			h.Unit[r], gives = unit, true
		}
	}
	return gives
}
