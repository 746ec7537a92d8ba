package formats

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/digits"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// Two formats have three columns with no header, and ignore any more:
// `time id size` and CDNsim's `time_s client object`. Programs write them, so a
// line that does not parse is an error, where a server's log would skip it.

func timeIDSizeParser(f *File) (lineParser, error) {
	const form = "`time id size`; write seconds, a name and a whole number of bytes"
	return f.bareColumns(form, func(row input.Row, e *Entry) (err error) {
		e.Client, e.Target = nil, row[1]
		e.Size, err = parseBytes(row[2], f.sample.decimal, 1)
		return err
	}), nil
}

func cdnsimParser(f *File) (lineParser, error) {
	return f.bareColumns("`time_s client object`; write seconds and two names", func(row input.Row, e *Entry) error {
		e.Client, e.Target, e.Size = row[1], row[2], AbsentSize
		if len(e.Target) == 0 {
			return errors.New("the third column names no object; correct or remove the line")
		}
		return nil
	}), nil
}

// bareColumns reads the time of each row below any title, and leaves the rest to fill.
func (f *File) bareColumns(form string, fill func(input.Row, *Entry) error) lineParser {
	var row input.Row
	title := f.sample.title()
	return func(line []byte, e *Entry) (why Reason, err error) {
		if title--; title >= 0 || isComment(line) {
			return noEntry, nil
		}
		row = f.sample.separator.Split(row, line)
		e.Width, e.Open = len(row), len(row) == 3
		e.get, e.Status, e.Verbatim = true, 200, true
		e.Stamp, err = f.clock.ReadCell(row.Field(0), f.sample.decimal)
		if clock.IsNotATime(err) || len(row) < 3 || len(row[1]) == 0 {
			return Malformed, fmt.Errorf("%s is not %s", input.Quote(string(line)), form)
		}
		if err == nil {
			err = fill(row, e)
		}
		return f.Statuses.judge(e), err
	}
}

// timedRow splits a line, and reports whether it has a time and two more columns.
func (s *sample) timedRow(line []byte) (row input.Row, ok bool) {
	row = s.separator.Split(nil, line)
	return row, len(row) >= 3 && !isComment(line) && clock.Spells(row[0])
}

// title counts the lines above the first record, if that comes soon and none of
// them starts with a number, as a faulty record would.
func (s *sample) title() int {
	rows := 0
	for i, line := range s.lines {
		row, ok := s.timedRow(line)
		if ok {
			return i
		}
		if rows += count(!isComment(line)); rows > maxTitle || row.IsNumber(0) {
			break
		}
	}
	return 0
}

// columnEvidence tells the two formats apart: an object mostly keeps its size,
// whereas a client mostly asks for another object than last time.
type columnEvidence struct {
	rows      int
	repeats   int  // rows whose second column has been seen before
	changes   int  // repeats whose third column differs from last time
	fractions bool // some time is not a whole second
	named     int  // rows whose third column cannot be a size
	// The rows whose second, and third, column is not in the file of sizes.
	unlistedSecond, unlistedThird int
}

// columns weighs the sample, and returns false if it is not in three columns.
// A table with a header that we do not know, or with more columns between commas
// or semicolons, could have them in any order.
func (s *sample) columns() (v columnEvidence, ok bool) {
	latest, others, title := map[string]string{}, 0, s.title()
	if title > 0 && !isComment(s.lines[title-1]) {
		above := s.separator.Split(nil, s.lines[title-1])
		l, _ := new(fields.Choices).Find(namesOf(above), nil)
		if len(above) == len(s.separator.Split(nil, s.lines[title])) && (l.Found > 0 || s.separator != input.Blanks) {
			return v, false
		}
	}
	if s.isServersLog(title) {
		return v, false
	}
	var times clock.Clock
	for i, line := range s.lines[title:] {
		row, parsed := s.timedRow(line)
		if !parsed || len(row[2]) == 0 || len(row) > 3 && (s.separator == ',' || s.separator == ';' || !row.IsNumber(0)) {
			others += count(!isComment(line))
			continue
		}
		second, third := row[1], row[2]
		at, _ := times.ReadCell(row[0], s.decimal)
		v.rows++
		v.fractions = v.fractions || at%clock.Second != 0 && !times.GuessedUnit()
		if before, seen := latest[string(second)]; seen {
			v.repeats++
			cut := title+i == len(s.lines)-1 && strings.HasPrefix(before, string(third))
			v.changes += count(before != string(third) && !cut)
		}
		latest[string(second)] = string(third)
		v.named += count(!digits.Is(third[0]))
		if s.Listed != nil {
			v.unlistedSecond += count(!s.Listed(second))
			v.unlistedThird += count(!s.Listed(third))
		}
	}
	return v, v.rows > 0 && v.rows >= others
}

// isServersLog reports whether the rows from the given one on have what only a server logs.
// Whoever set it up chose the fields and their order.
func (s *sample) isServersLog(from int) bool {
	rows := s.rows(from, s.separator)
	guess := fields.Guess(rows)
	if len(rows) == 0 || len(rows[0]) <= 3 {
		return guess.Has(fields.Method) || guess.Has(fields.Object) && guess.Has(fields.Status)
	}
	return guess.Has(fields.Client) || guess.Has(fields.Method) || guess.Column[fields.Object] > 1 ||
		guess.Has(fields.Status) && (guess.Has(fields.Object) || guess.Column[fields.Status] != 2)
}

// verdict says which readings are credible. At least one is.
func (v columnEvidence) verdict(sizesGiven bool) (timeIDSize, cdnsim bool) {
	const telling = 10 // changes, below which chance may explain them
	varies := 2*v.changes > v.repeats
	switch {
	case v.named == v.rows, varies && v.changes >= telling:
		return false, true
	case sizesGiven:
		return v.unlistedSecond <= v.unlistedThird, v.unlistedThird <= v.unlistedSecond
	}
	steady := v.repeats > 0 && 10*v.changes <= v.repeats
	return true, varies || v.fractions && !steady
}

func fitsTimeIDSize(s *sample) bool {
	evidence, ok := s.columns()
	credible, _ := evidence.verdict(s.Listed != nil)
	return ok && credible
}

func fitsCDNsim(s *sample) bool {
	evidence, ok := s.columns()
	_, credible := evidence.verdict(s.Listed != nil)
	return ok && credible
}
