package formats

import (
	"bytes"
	"errors"
	"io"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
)

// A lineParser fills e from a line and says whether it is a request. An error
// ends the reading, unless it is a flaw.
type lineParser func(line []byte, e *Entry) (Reason, error)

// A flaw is what is wrong with a line that can be skipped as malformed.
type flaw struct{ error }

func isFlaw(err error) bool {
	_, is := errors.AsType[flaw](err)
	return is || clock.IsNotATime(err)
}

var (
	// errZeros is for the holes that a crash leaves in a log, which would pass for part of a name.
	errZeros     = flaw{errors.New("the line holds zero bytes; check that this is the right file")}
	errUnwrapped = flaw{errors.New("the line is not wrapped as the others are; check that this is the right file")}
)

// A line is the text of one entry.
type line struct {
	text    []byte
	number  int  // 0 in a file that is not made of lines
	unended bool // it is the last, and may have been cut
	broken  bool // it could not be unwrapped
}

// A lineSource fills l with the next line that is not blank, or returns io.EOF.
type lineSource func(l *line) error

func textLines(text *input.Text) lineSource {
	return func(l *line) error {
		for text.Scan() {
			if !isBlank(text.Bytes()) {
				*l = line{text: text.Bytes(), number: text.Line(), unended: text.Unended()}
				return nil
			}
		}
		if err := text.Err(); err != nil {
			return err
		}
		return io.EOF
	}
}

// lineReader reads a format that has an entry on each line.
type lineReader struct {
	file    *File
	source  lineSource
	parse   lineParser
	current line
}

func (f *File) lines() (entryReader, error) {
	parse, err := f.Format.parser(f)
	if err != nil {
		return nil, &input.Error{Path: f.Path, Line: f.sample.firstLine, Msg: err.Error()}
	}
	text, err := input.NewText(f.Path, f.stream)
	if err != nil {
		return nil, err
	}
	return &lineReader{file: f, source: f.sample.unwrap(text), parse: parse}, nil
}

func (r *lineReader) line() int { return r.current.number }

func (r *lineReader) next(e *Entry) (Reason, error) {
	for l := &r.current; ; {
		if err := r.source(l); err != nil {
			return Malformed, err
		}
		why, err := Malformed, error(nil)
		switch {
		case l.broken:
			err = errUnwrapped
		case bytes.IndexByte(l.text, 0) >= 0:
			err = errZeros
		default:
			why, err = r.parse(l.text, e)
		}
		if e.Unended = l.unended; err != nil {
			return Malformed, r.file.judge(err, e)
		}
		if why != noEntry {
			return why, nil
		}
	}
}

// judge places a parser's error, and returns it unless the line can be skipped,
// as one that was cut can always be.
func (f *File) judge(err error, e *Entry) error {
	if !isFlaw(err) && !e.Unended {
		return f.Placed(err)
	}
	if f.fault == nil {
		f.fault = f.Placed(err)
	}
	return nil
}

// cutColumn splits a line, which starts with a column, before its next one.
func cutColumn(line []byte) (column, rest []byte) {
	end := 0
	for end < len(line) && line[end] != ' ' && line[end] != '\t' {
		end++
	}
	next := end
	for next < len(line) && (line[next] == ' ' || line[next] == '\t') {
		next++
	}
	return line[:end], line[next:]
}
