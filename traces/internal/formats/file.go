package formats

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
	"github.com/cdnlab/cdnlab/traces/internal/template"
)

// Options are what a file may not say for itself.
type Options struct {
	FormatName string             // empty to recognise it
	Template   *template.Template // nil unless the user gave the layout of the lines
	Chosen     fields.Choices
	Statuses   Statuses
	// Listed, if not nil, reports whether an object is in the user's file of sizes.
	Listed func(object []byte) bool
}

// A File is one file of a log.
type File struct {
	Options
	Path string // as messages call it

	// These are known once it has started, and may change as it is read.
	Format  *Format
	Exact   bool              // times stand as they are, even if all are whole seconds
	Columns map[string]string // by role, if the fields have names
	// Assumed is what the file does not say, and Doubts what the user may have meant otherwise.
	Assumed, Doubts []string

	clock   *clock.Clock
	stream  io.Reader
	sample  *sample
	guessed bool   // no format fits, so lines of the commonest are looked for
	prefix  string // the first that was passed over
	entries entryReader
	count   int64 // of the entries so far
	fault   error // why the first malformed line was, if its parser said
	held    io.Closer
}

// An entryReader gives a file's entries in order.
type entryReader interface {
	// next fills e, unless it is malformed, and says whether it is a request.
	// After the last entry the error is io.EOF.
	next(e *Entry) (Reason, error)
	// line is the place of the last entry, or 0 if the file has no lines.
	line() int
}

// Open looks at the start of a stream. The caller must Close the file.
func Open(path string, r io.Reader, options Options) (*File, error) {
	buffered := bufio.NewReaderSize(r, sampleBytes)
	head, err := buffered.Peek(sampleBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, &input.Error{Path: path, Msg: err.Error()}
	}
	f := &File{Options: options, Path: path, stream: buffered}
	f.sample = newSample(head, &f.Options).unwrapped()
	return f, nil
}

// Recognise returns the format in which Start would read the file with its present Options.
func (f *File) Recognise() (*Format, error) {
	format, err := f.sample.format()
	if err != nil {
		return nil, &input.Error{Path: f.Path, Msg: err.Error()}
	}
	if f.guessed = format == nil; f.guessed {
		return clfFormat, nil
	}
	return format, nil
}

// Start readies the file for Next. The clock is that of the whole log.
func (f *File) Start(c *clock.Clock) (err error) {
	if f.Format, err = f.Recognise(); err != nil {
		return err
	}
	if f.Format.fixed && len(f.sample.lines) > 0 && f.Chosen.NeedNames() {
		return &input.Error{Path: f.Path, Msg: "read as " + f.Format.Title + ", whose columns are fixed; " +
			"leave out the choice of columns, choose the time and the object by number too, or " + giveLogFormat}
	}
	f.clock, f.Exact = c, f.Format.exactTimes
	if f.Format.open != nil {
		c.Restart()
		f.entries, err = f.Format.open(f)
		return err
	}
	if !f.Format.fixed {
		f.rehearse()
	}
	c.Restart()
	f.entries, err = f.lines()
	return err
}

const giveLogFormat = "give the line of the server's configuration (--log-format; workload.log_format in a scenario)"

// rehearse reads the sample, so that a later date can show whether the day or
// the month comes first. Faults are left for the pass that counts.
func (f *File) rehearse() {
	trial := f.sample.trial()
	trial.clock = f.clock
	f.clock.Rehearse()
	parse, err := f.Format.parser(trial)
	if err != nil {
		return
	}
	var e Entry
	for _, line := range f.sample.lines {
		if why, _ := parse(line, &e); why != noEntry && why != Malformed && !f.clock.InDoubt() {
			return
		}
	}
}

// Next fills e, unless it is malformed, and says whether it is a request. After the last
// entry the error is io.EOF.
func (f *File) Next(e *Entry) (Reason, error) {
	f.count++
	return f.entries.next(e)
}

// Place words where the last entry stands.
func (f *File) Place() string {
	if line := f.entries.line(); line > 0 {
		return fmt.Sprintf("line %d", line)
	}
	return fmt.Sprintf("record %d", f.count)
}

// Placed returns err as an error about the last entry.
func (f *File) Placed(err error) error {
	if line := f.entries.line(); line > 0 {
		return &input.Error{Path: f.Path, Line: line, Msg: err.Error()}
	}
	return &input.Error{Path: f.Path, Msg: f.Place() + ": " + err.Error()}
}

// ReadAs names the format, and what was round it.
func (f *File) ReadAs() string {
	parts := []string{f.Format.Title}
	if f.prefix != "" {
		parts = append(parts, "after a prefix such as "+input.Quote(f.prefix))
	}
	for _, w := range slices.Backward(f.sample.wrappers) {
		parts = append(parts, w.about)
	}
	if len(f.sample.records) > 0 {
		parts = append(parts, "under "+input.Quote(strings.Join(f.sample.records, ".")))
	}
	return strings.Join(parts, " ")
}

// Close frees the file's temporary copy, if it has one. The stream stays open.
func (f *File) Close() error {
	if f.held == nil {
		return nil
	}
	return f.held.Close()
}

// AddOnce adds a note to a list that a file could make endless, as by changing its fields
// on every other line.
func AddOnce(notes *[]string, note string) {
	const most = 100
	if len(*notes) < most && !slices.Contains(*notes, note) {
		*notes = append(*notes, note)
	}
}

// notePrefix keeps the first of the prefixes that are passed over.
func (f *File) notePrefix(prefix []byte) {
	if f.prefix == "" && len(prefix) > 0 {
		f.prefix = strings.TrimSpace(string(prefix))
	}
}
