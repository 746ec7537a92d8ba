package formats

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// Unreadable returns the error for a file in which no line parses.
func (f *File) Unreadable() error {
	s := f.sample
	refusal := &input.Error{Path: f.Path, Line: s.firstLine}
	switch {
	case f.guessed && len(s.lines) > 0:
		refusal.Msg = s.explain()
	case f.fault != nil:
		return f.fault
	case len(s.lines) == 0:
		refusal.Msg = "no line holds a request; check that this is the right file"
	default:
		refusal.Msg = "no line is in " + f.Format.Title + "; the first is " + input.Quote(string(s.lines[0])) +
			"; leave out the format, so that it is recognised, or give lines like " + f.Format.example
	}
	return refusal
}

// explain shows how the first line splits, says which field is missing, and gives the flag
// that would supply it.
func (s *sample) explain() string {
	const orLogFormat = "; or " + giveLogFormat
	if _, err := s.heading(); err != nil {
		if _, named := errors.AsType[*fields.Lack](err); named && s.separator != input.Blanks {
			return err.Error() + orLogFormat
		}
	}
	separator := s.separator
	rows := s.rows(0, separator)
	if piped := s.rows(0, '|'); len(rows) > 0 && len(piped) > 0 && len(piped[0]) > len(rows[0]) {
		separator, rows = '|', piped
	}
	if len(rows) == 0 {
		return "the file has nothing but comments; check that this is the right one"
	}
	guess := fields.Guess(rows)
	text := fmt.Sprintf("no header says which field is the time, the object or the size; "+
		"parted at %v, the first line has %s", separator, fields.Numbered(rows[0]))
	pairs := guess.Pairs(fields.Date, fields.Time, fields.Client, fields.Host, fields.Object, fields.Size, fields.Method, fields.Status)
	var missing []string
	for _, r := range []fields.Role{fields.Time, fields.Object, fields.Size} {
		if !guess.Has(r) {
			missing, pairs = append(missing, r.String()), pairs+","+r.String()+"=NUMBER"
		}
	}
	advice := "; by their values they may be"
	if !guess.Has(fields.Time) && !guess.Has(fields.Object) {
		advice = "; none looks like a time or an object, so check that this is a log, and then choose with"
	} else if missing != nil {
		advice = "; none stands out as the " + strings.Join(missing, " or the ") + ", so choose with"
	}
	return text + advice + " --columns " + strings.TrimPrefix(pairs, ",") + " (workload.columns in a scenario)" + orLogFormat
}
