package traces

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/traces/internal/fields"
	"github.com/cdnlab/cdnlab/traces/internal/formats"
)

// A source is an open file of a known format.
type source struct {
	*reading
	file *formats.File

	requests  int64
	narrowest int // the least width among them
}

func newSource(in *reading, path string, r io.Reader) (*source, error) {
	options := in.options
	if in.sizes != nil {
		options.Listed = in.sizes.has
	}
	file, err := formats.Open(pathName(path), r, options)
	if err != nil {
		return nil, err
	}
	s := &source{reading: in, file: file}
	if err = s.findWebsite(path); err == nil {
		err = file.Start(in.clock)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return s, nil
}

// each visits the entries that are requests, and tallies all.
func (s *source) each(visit func(record) error) error {
	before := s.tally
	noClient := s.options.Chosen.Ignores(fields.Client)
	s.index.oneHost = s.options.Chosen.Ignores(fields.Host)
	for e := new(formats.Entry); ; {
		why, err := s.file.Next(e)
		if errors.Is(err, io.EOF) {
			return s.finish(before)
		} else if err != nil {
			return err
		}
		if noClient {
			e.Client = nil
		}
		if s.sizes != nil { // whose names must be found as they are written
			e.Host, e.Verbatim = nil, true
		}
		if e.Unended && (why == formats.Malformed || why == formats.NotSkipped && s.looksCut(e)) {
			why = formats.CutShort
		}
		if s.tally.add(why, s); why != formats.NotSkipped {
			continue
		}
		if s.requests++; s.requests == 1 || e.Width < s.narrowest {
			s.narrowest = e.Width
		}
		if err := s.add(e, visit); err != nil {
			return err
		}
	}
}

// add visits the requests that an entry stands for.
func (s *source) add(e *formats.Entry, visit func(record) error) error {
	if err := s.settleSize(e); err != nil {
		return s.file.Placed(err)
	}
	if s.readAs == "" {
		s.readAs = s.describe(e)
	}
	for range 1 + e.Copies {
		r, err := s.index.add(e)
		if err != nil {
			return s.file.Placed(err)
		}
		if err := visit(r); err != nil {
			return err
		}
	}
	return nil
}

// looksCut judges a last line that parses but has no line end, which editors
// leave as often as a full disk does. It was cut if it stops in a field that we
// use while all others go on, or at the first digits of its object's size.
func (s *source) looksCut(e *formats.Entry) bool {
	if !e.Open {
		return false
	}
	size, seen := s.index.sizeOf(e)
	startsSize := seen && size > e.Size && strings.HasPrefix(strconv.FormatInt(size, 10), strconv.FormatInt(e.Size, 10))
	if s.requests > 0 && e.Width < s.narrowest || startsSize {
		return true
	}
	if !seen || size != e.Size {
		s.assume("%s has no line end, and is taken to be whole", s.place())
	}
	return false
}

// place words where the last entry stands, with its file if the log has others.
func (s *source) place() string {
	if len(s.paths) == 1 {
		return s.file.Place()
	}
	return s.file.Place() + " of " + s.file.Path
}

// settleSize puts the size that the user gave in place of the one logged. A reply that
// has less than its object keeps its own.
func (s *source) settleSize(e *formats.Entry) (err error) {
	given := s.ObjectSize
	switch {
	case s.sizes != nil:
		given, err = s.sizes.of(e.Target)
	case given > 0:
	case e.Size != formats.AbsentSize:
		return nil
	case s.sizesOptional:
		if s.sizeless = true; s.index.requests == 0 {
			s.assume("there are no sizes, so no bytes are counted; a run needs a file of sizes or an object size")
		}
	default:
		return fmt.Errorf("read as %s, which has no sizes here; give a file of sizes or one size for all "+
			"(--sizes-file or --object-size; workload.sizes_file or workload.object_size in a scenario)%s",
			s.file.Format.Title, s.file.Format.OtherSizes)
	}
	switch e.Total = given; {
	case e.Status == 304 && e.Size == formats.AbsentSize:
		e.Size = 0
	case e.Status == 200 || e.Size == formats.AbsentSize || e.Size > given:
		e.Size = given
	}
	return err
}

// finish refuses a file in which no line parses, given the tally before it.
func (s *source) finish(before tally) error {
	switch lines := s.tally.lines - before.lines; {
	case lines == 0:
		s.assume("%s has no requests", s.file.Path)
		return nil
	case s.tally.unread()-before.unread() == lines:
		return s.file.Unreadable()
	}
	if name := s.file.Format.Name; !slices.Contains(s.formats, name) {
		s.formats = append(s.formats, name)
	}
	if s.file.Columns != nil {
		s.columns = s.file.Columns
	}
	s.exact = s.exact || s.file.Exact
	for _, note := range slices.Concat(s.file.Assumed, s.clock.Assumed()) {
		s.assume("%s", note)
	}
	for _, doubt := range s.file.Doubts {
		formats.AddOnce(&s.doubts, doubt)
	}
	return nil
}
