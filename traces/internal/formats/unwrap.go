package formats

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
	"github.com/cdnlab/cdnlab/traces/internal/jsonline"
)

// Limits on the search for the lines within a file.
const (
	maxWrappers = 3   // round one line
	maxTrials   = 100 // of ways to unwrap it
)

// A wrapper is something that holds each line of a log, as Docker's JSON does.
type wrapper struct {
	about string
	// start returns a function that takes the line out, or returns false. What it
	// returns is valid until its next call.
	start func() func(outer []byte) ([]byte, bool)
}

// unwrap returns the lines within a text.
func (s *sample) unwrap(text *input.Text) lineSource {
	source := textLines(text)
	if s.records != nil {
		source = recordLines(text, s.records)
	}
	for _, w := range s.wrappers {
		outer, takeOut := source, w.start()
		source = func(l *line) error {
			for {
				if err := outer(l); err != nil || l.broken {
					return err
				}
				inner, ok := takeOut(l.text)
				l.text, l.broken, l.unended = inner, !ok, l.unended && !ok
				if !ok || !isBlank(inner) {
					return nil
				}
			}
		}
	}
	return source
}

// recordLines gives each of the records of a JSON text as a line.
func recordLines(text *input.Text, keys []string) lineSource {
	records := jsonline.NewRecords(text.Rest(), keys)
	return func(l *line) (err error) {
		*l = line{}
		switch l.text, err = records.Next(); {
		case errors.Is(err, jsonline.ErrCutShort):
			l.broken, l.unended = true, true
			return nil
		case err != nil && !errors.Is(err, io.EOF):
			return &input.Error{Path: text.Name(), Msg: err.Error()}
		}
		return err
	}
}

// unwrapped returns the sample of the lines that hold the requests, which is s itself
// unless something is round them.
func (s *sample) unwrapped() *sample {
	trials := maxTrials
	candidates := []*sample{s}
	if s.startsAsJSON() {
		// A first line that is not a whole object shows one text over many lines.
		if records := s.recordSamples(); jsonline.IsObject(jsonObject(s.lines[0])) || string(bytes.TrimSpace(s.lines[0])) == "[" {
			candidates = append(candidates, records...)
		} else {
			candidates = slices.Concat(records, candidates)
		}
	} else if len(s.wrappersRound()) == 0 {
		return s
	}
	for _, c := range candidates {
		if found := c.readable(&trials); found != nil {
			return found
		}
	}
	// None can be read, so take the one that will explain that best.
	best := slices.MaxFunc(candidates, func(a, b *sample) int { return cmp.Compare(a.wholeObjects(), b.wholeObjects()) })
	for _, w := range best.wrappersRound() {
		if inner := best.within(w); inner.mayHoldRequests() {
			return inner
		}
	}
	return best
}

// readable returns s, or the lines within its lines, if they can be read. JSON that has
// neither a size nor a status may be only what a collector of logs has added.
func (s *sample) readable(trials *int) *sample {
	if *trials--; *trials < 0 {
		return nil
	}
	format, _ := s.format()
	// Any three words could be a line of bare columns.
	reads := format != nil && format.parser != nil && (!format.Plain || s.FormatName != "") && s.has(format.parser)
	if reads && format != jsonFormat {
		return s
	}
	if reads {
		if l, _ := s.keyedLayout(splitJSON()); l.Has(fields.Size) || l.Has(fields.Status) {
			return s
		}
	}
	if len(s.wrappers) < maxWrappers {
		for _, w := range s.wrappersRound() {
			if found := s.within(w).readable(trials); found != nil {
				return found
			}
		}
	}
	if reads {
		return s
	}
	return nil
}

func (s *sample) wholeObjects() (n int) {
	for _, line := range s.lines {
		n += count(jsonline.IsObject(jsonObject(line)))
	}
	return n
}

func (s *sample) mayHoldRequests() bool {
	return slices.ContainsFunc(s.probe(), func(line []byte) bool { return bytes.Contains(line, []byte("GET")) })
}

// with returns a sample of other lines from the same file.
func (s *sample) with(lines [][]byte) *sample {
	other := *s
	other.lines, other.decimal = lines, '.'
	other.separator = input.DetectSeparator(other.probe())
	return &other
}

// within returns the sample of the lines that a wrapper holds.
func (s *sample) within(w wrapper) *sample {
	var lines [][]byte
	takeOut := w.start()
	for _, outer := range s.lines {
		if inner, ok := takeOut(outer); ok && !isBlank(inner) {
			lines = append(lines, bytes.Clone(inner))
		}
	}
	inner := s.with(lines)
	inner.wrappers = append(slices.Clip(s.wrappers), w)
	return inner
}

// recordSamples returns a sample for each place in a JSON text that could hold the records.
func (s *sample) recordSamples() (samples []*sample) {
	text := bytes.Join(s.lines, []byte("\n"))
	for _, keys := range jsonline.Places(text) {
		var lines [][]byte
		records := jsonline.NewRecords(bytes.NewReader(text), keys)
		record, err := records.Next()
		for ; err == nil; record, err = records.Next() {
			lines = append(lines, bytes.Clone(record))
		}
		if len(lines) > 0 {
			other := s.with(lines)
			other.records, other.firstLine = keys, 0
			samples = append(samples, other)
		}
	}
	return samples
}

// wrappersRound lists what could be round the lines of s, the likeliest first.
func (s *sample) wrappersRound() []wrapper {
	if s.startsAsJSON() || fitsPrefixedJSON(s) {
		return s.jsonWrappers()
	}
	return s.cellWrappers()
}

// jsonWrappers returns one for each of the longest strings that have several words. Each comes
// again with the outer object's time as a prefix, for lines that have none of their own.
func (s *sample) jsonWrappers() (wrappers []wrapper) {
	const most = 4
	var names []string
	lengths, timeName := map[string]int{}, ""
	split := splitJSON()
	for _, line := range s.probe() {
		split(line, func(name, value []byte) {
			if timeName == "" && fields.IsMoment(value) {
				timeName = string(name)
			} else if bytes.ContainsAny(value, " |{") || bytes.Contains(value, []byte("%09")) {
				if lengths[string(name)] == 0 {
					names = append(names, string(name))
				}
				lengths[string(name)] += len(value)
			}
		})
	}
	slices.SortStableFunc(names, func(a, b string) int { return lengths[b] - lengths[a] })
	for _, name := range names[:min(len(names), most)] {
		wrappers = append(wrappers, fieldWrapper(name))
		if timeName != "" && timeName != name {
			wrappers = append(wrappers, fieldWrapper(timeName, name))
		}
	}
	return wrappers
}

// fieldWrapper takes the line from fields of a JSON object, with blanks between.
func fieldWrapper(names ...string) wrapper {
	return wrapper{"within the field " + input.Quote(names[len(names)-1]), func() func([]byte) ([]byte, bool) {
		picker := jsonline.NewPicker(names)
		var inner []byte
		return func(outer []byte) ([]byte, bool) {
			_, object := cutJSON(outer)
			values, ok := picker.Pick(object)
			if !ok || values[len(values)-1] == nil {
				return nil, false
			}
			inner = inner[:0]
			for _, value := range values {
				inner = append(jsonline.AppendText(inner, value), ' ')
			}
			return bytes.TrimSpace(jsonline.OnOneLine(inner)), true
		}
	}}
}

// cellWrappers returns one if a spreadsheet or a query has put each line in a cell of a
// table, which shows in the quotes that it has doubled.
func (s *sample) cellWrappers() []wrapper {
	if len(s.lines) == 0 {
		return nil
	}
	last := s.lines[len(s.lines)-1]
	if !bytes.Contains(last, []byte(`""`)) {
		return nil
	}
	for _, separator := range []input.Separator{',', ';', '\t'} {
		column := slices.IndexFunc(separator.Split(nil, last), func(cell []byte) bool {
			return bytes.Contains(cell, []byte(`"`)) && !bytes.Contains(last, cell)
		})
		if column >= 0 {
			return []wrapper{cellWrapper(separator, column)}
		}
	}
	return nil
}

func cellWrapper(separator input.Separator, column int) wrapper {
	return wrapper{"within column " + strconv.Itoa(column+1), func() func([]byte) ([]byte, bool) {
		var row input.Row
		started := false
		return func(outer []byte) ([]byte, bool) {
			if started = started || bytes.Contains(outer, []byte(`""`)); !started {
				return nil, true // a title or a header
			}
			row = separator.Split(row, outer)
			return row.Field(column), column < len(row)
		}
	}}
}
