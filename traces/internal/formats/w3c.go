package formats

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// directive returns what follows "#name:" at the start of a line. Zeek has a tab for the colon.
func directive(line []byte, name string) (value []byte, ok bool) {
	if !isComment(line) {
		return nil, false
	}
	end := bytes.IndexAny(line, ":\t")
	return bytes.TrimSpace(line[end+1:]), end > 0 && fields.Fold(string(line[:end])) == name
}

func fitsW3C(s *sample) bool {
	return slices.ContainsFunc(s.lines, func(line []byte) bool {
		_, ok := directive(line, "fields")
		return ok
	})
}

// w3cParser reads the extended format (W3C WD-logfile-960323). Each #Fields holds
// until the next, and #Date gives the day of times that have none.
func w3cParser(f *File) (lineParser, error) {
	var row input.Row
	var rows *rowParser
	var names []byte
	layouts := map[string]fields.Layout{} // of the lists that the sample has
	return func(line []byte, e *Entry) (Reason, error) {
		line = bytes.TrimPrefix(line, []byte("\ufeff")) // where files were joined
		if !isComment(line) {
			if rows == nil {
				return Malformed, flaw{errors.New("no #Fields line names the fields; copy it from the start of the log")}
			}
			var tabbed bool
			if row, tabbed = splitW3C(row, line); !tabbed && len(row) != len(rows.Names) {
				return Malformed, flaw{fmt.Errorf("the line has %d fields, but #Fields names %d; correct one of them",
					len(row), len(rows.Names))}
			}
			return rows.parse(row, e)
		}
		if date, ok := directive(line, "date"); ok {
			if at, err := new(clock.Clock).Read(date); err == nil {
				f.clock.Anchor(at)
			}
		}
		list, ok := directive(line, "fields")
		if !ok || rows != nil && bytes.Equal(list, names) {
			return noEntry, nil
		}
		l, known := layouts[string(list)]
		if !known {
			sample := f.sample.w3cRows(list)
			var err error
			if l, err = f.Chosen.Find(namesOf(input.Blanks.Split(nil, list)), sample); err != nil {
				return noEntry, err
			}
			if len(sample) > 0 {
				layouts[string(list)] = l
			}
		}
		rows, names = newRowParser(f, l, '.'), bytes.Clone(list)
		return noEntry, nil
	}, nil
}

// splitW3C parts a line with tabs as CloudFront does, or else with spaces as IIS does.
func splitW3C(row input.Row, line []byte) (_ input.Row, tabbed bool) {
	if row = input.Separator('\t').Split(row, line); len(row) >= 2 {
		return row, true
	}
	return input.Blanks.Split(row, line), false
}

// w3cRows returns the sample's rows under a list of fields.
func (s *sample) w3cRows(list []byte) (rows []input.Row) {
	under := false
	for _, line := range s.lines {
		if !isComment(line) {
			if under && len(rows) < fields.MostRows {
				row, _ := splitW3C(nil, line)
				rows = append(rows, row)
			}
		} else if names, ok := directive(line, "fields"); ok {
			under = bytes.Equal(names, list)
		}
	}
	return rows
}
