package traces

import (
	"errors"
	"fmt"
	"math"

	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
	"github.com/cdnlab/cdnlab/traces/internal/formats"
	"github.com/cdnlab/cdnlab/traces/internal/template"
)

// Formats returns the names that [Reader.Format] may take, which docs/reference/logs.md describes.
func Formats() []string { return formats.Names() }

// TimeFormats returns what [Reader.TimeFormat] may be. Days are a spreadsheet's
// serial dates.
func TimeFormats() []string { return clock.Formats() }

// Reader holds what a file of requests may not say for itself. Its zero value
// is what [ReadLog] and [Scan] use.
type Reader struct {
	// Format is one of [Formats], or empty to recognise it from the first
	// 256 KiB. Content that two formats could have written is then an error.
	Format string
	// LogFormat, in place of a Format, is the log_format of nginx or the LogFormat of
	// Apache that wrote the log: the whole directive, or only its pattern.
	LogFormat string
	// Statuses are those of the replies that count as requests; if nil, 200 alone. A
	// request with any other keeps the bytes that it moved, as its [Reply].
	Statuses []int
	// Columns chooses among the columns of a table, or the fields of a log that
	// names them, by name or by number from 1: "time=ts,object=3,host=none". The
	// main roles are time, date, client, object, query, host, size, method and status.
	// Those left out are found by their usual names and their values.
	Columns string
	// TimeFormat is one of [TimeFormats]: the unit of times that are numbers, or
	// the order of dates such as 01/02/2024. If empty, the file must show it.
	TimeFormat string
	// SizesFile names a file of `object size` lines, such as CDNsim's website.
	// Sizes are rounded to whole bytes, and further columns are ignored. They
	// replace any in the log, whose objects must all be listed. The site is then
	// the objects listed, in that order, requested or not. If it is empty, CDNsim's
	// traffic takes its sizes from a file named website beside it.
	SizesFile string
	// ObjectSize, if above 0, is the bytes of every object, in place of any in the log.
	ObjectSize int64
	// OnSkipped, if set, is given what [Log.Skipped] would say, at the end of a
	// Scan that skipped lines.
	OnSkipped func(summary string)
	// OnAssumed, if set, is given each thing that a Scan had to assume, and each sign
	// that it misread the log, at its end.
	OnAssumed func(note string)
	// OnRead, if set, is given what [Stats.ReadAs] would say, at the end of a Scan.
	OnRead func(how string)
}

// Access is a request as a lone cache sees it.
type Access struct {
	Object uint64 // numbered from 0, in order of first appearance
	Size   int64  // as this request gives it
}

// Scan calls visit for each request in a file that [ReadLog] can read, in the
// order of the file, and returns the first error, visit's own unchanged. Memory
// follows the objects, not the requests.
func Scan(path string, visit func(Access) error) error { return Reader{}.Scan(path, visit) }

// Scan is the function [Scan] with r's settings.
func (r Reader) Scan(path string, visit func(Access) error) error {
	return r.ScanFiles([]string{path}, visit)
}

// ScanFiles is Scan for the rotated files of one log, which it takes in the
// order of their first requests.
func (r Reader) ScanFiles(paths []string, visit func(Access) error) error {
	return r.scan(paths, func(_ *index, rec record) error { return visit(Access{uint64(rec.object), rec.size}) })
}

// ErrNeedsLog is how [Reader.Stream] ends on a log that only [Reader.ReadLog] can replay.
var ErrNeedsLog = errors.New("the log cannot be replayed as it is read")

// Stream is like ScanFiles, but gives just the objects and sizes that a replay of the log
// would. It returns [ErrNeedsLog] at the first request that is out of order, is for a part
// of its object, or has another size than that object had.
func (r Reader) Stream(paths []string, visit func(Access) error) error {
	latest := clock.Stamp(math.MinInt64)
	var sizes []int64
	return r.scan(paths, func(x *index, rec record) error {
		if int(rec.object) == len(sizes) {
			sizes = append(sizes, rec.size)
		}
		if rec.stamp < latest || rec.status != 0 || rec.size != sizes[rec.object] || x.totals != nil {
			return ErrNeedsLog
		}
		latest = rec.stamp
		return visit(Access{uint64(rec.object), rec.size})
	})
}

func (r Reader) scan(paths []string, visit func(*index, record) error) error {
	in, err := r.start(paths)
	if err != nil {
		return err
	}
	if err := in.each(func(rec record) error { return visit(in.index, rec) }); err != nil {
		return err
	}
	if r.OnRead != nil {
		r.OnRead(in.readAs)
	}
	if r.OnSkipped != nil && in.tally.skipped() > 0 {
		r.OnSkipped(in.name + ": " + in.tally.summary())
	}
	if r.OnAssumed != nil {
		for _, note := range append(in.notes, in.doubts...) {
			r.OnAssumed(in.name + ": " + note)
		}
	}
	return nil
}

// ReadLog is the function [ReadLog] with r's settings.
func (r Reader) ReadLog(paths ...string) (*Log, error) {
	in, err := r.start(paths)
	if err != nil {
		return nil, err
	}
	return in.log()
}

// Stats summarises an excerpt of a log. Unlike ReadLog it does without sizes,
// and then counts no bytes.
func (r Reader) Stats(part Excerpt, paths ...string) (Stats, error) {
	in, err := r.start(paths)
	if err != nil {
		return Stats{}, err
	}
	in.sizesOptional = true
	whole, err := in.log()
	if err != nil {
		return Stats{}, err
	}
	defer whole.Close()
	if r.OnSkipped != nil && whole.Skipped() != "" {
		r.OnSkipped(whole.Skipped())
	}
	log, err := whole.Excerpt(part)
	if err != nil {
		return Stats{}, err
	}
	return log.Stats(), nil
}

// start checks the settings, and reads the file of sizes.
func (r Reader) start(paths []string) (in *reading, err error) {
	switch {
	case len(paths) == 0:
		return nil, errors.New("no log was named; give a file, or - for standard input")
	case r.ObjectSize < 0 || r.ObjectSize > formats.MaxSize:
		return nil, errors.New("the object size is out of range; give 1 to 2^50 bytes")
	case r.ObjectSize > 0 && r.SizesFile != "":
		return nil, errors.New("both an object size and a file of sizes are given; keep one")
	case r.Format != "" && r.LogFormat != "":
		return nil, errors.New("both a format and a log format are given; keep one")
	}
	in = newReading(r, paths)
	in.options = formats.Options{FormatName: r.Format, Statuses: r.Statuses}
	if err := in.options.Statuses.Check(); err != nil {
		return nil, fmt.Errorf("statuses: %w", err)
	}
	if in.options.Chosen, err = fields.ParseChoices(r.Columns); err != nil {
		return nil, err
	}
	if r.LogFormat != "" {
		if in.options.Template, err = template.Parse(r.LogFormat); err != nil {
			return nil, fmt.Errorf("log format: %w", err)
		}
	}
	if in.clock, err = clock.New(r.TimeFormat); err != nil {
		return nil, err
	}
	if r.SizesFile != "" {
		in.sizes, err = readSizes(r.SizesFile)
	}
	return in, err
}
