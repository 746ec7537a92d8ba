package formats

import (
	"bytes"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// sampleBytes is how much of a file, once unpacked, decides its format.
const sampleBytes = 256 << 10

// A sample is the start of a file, with what else tells of its format.
type sample struct {
	*Options
	head      []byte   // valid only until the file is read on
	lines     [][]byte // those that are whole and not blank, unwrapped, if it is text
	firstLine int      // the number of lines[0]

	// records has the keys under which one JSON text holds the entries. It is nil for a
	// file of lines, and empty for an array.
	records  []string
	wrappers []wrapper // round each line, from the outside in

	// As a table it would have these.
	separator input.Separator
	decimal   input.Decimal
}

func newSample(head []byte, options *Options) *sample {
	s := &sample{Options: options, head: head, separator: input.Blanks}
	text, err := input.NewText("", bytes.NewReader(head))
	if err != nil {
		return s
	}
	defer text.Close()
	table := input.NewTable(text, "#")
	s.separator, s.decimal = table.Separator, table.Decimal
	if text.Line() == 1 { // Excel's "sep=" counts as a title
		s.lines, s.firstLine = [][]byte{[]byte("sep")}, 1
	}
	for text.Scan() {
		cut := text.Unended() && len(head) == sampleBytes && len(s.lines) > 0
		if isBlank(text.Bytes()) || cut {
			continue
		}
		if s.lines = append(s.lines, bytes.Clone(text.Bytes())); len(s.lines) == 1 {
			s.firstLine = text.Line()
		}
	}
	return s
}

// trial returns a file on which a parser can be tried, and leave no trace.
func (s *sample) trial() *File {
	f := &File{Options: *s.Options, sample: s, clock: new(clock.Clock)}
	f.clock.Rehearse()
	return f
}

// probe returns a few lines from all over the sample, for tests that take long.
func (s *sample) probe() [][]byte {
	const few = 40
	if len(s.lines) <= few {
		return s.lines
	}
	lines := make([][]byte, few)
	for i := range lines {
		lines[i] = s.lines[i*len(s.lines)/few]
	}
	return lines
}

// parses counts the lines that a format's parser can read, up to a limit.
func (s *sample) parses(parser func(*File) (lineParser, error), lines [][]byte, limit int) (n int) {
	parse, err := parser(s.trial())
	if err != nil {
		return 0
	}
	var e Entry
	for _, line := range lines {
		if why, _ := parse(line, &e); why != Malformed && why != noEntry {
			if n++; n == limit {
				break
			}
		}
	}
	return n
}

// has reports whether any line of the sample parses.
func (s *sample) has(parser func(*File) (lineParser, error)) bool {
	return s.parses(parser, s.lines, 1) > 0
}

// rows splits the first of the lines from the given one on, less the comments.
func (s *sample) rows(from int, separator input.Separator) (rows []input.Row) {
	for _, line := range s.lines[from:] {
		if isComment(line) {
			continue
		}
		if rows = append(rows, separator.Split(nil, line)); len(rows) == fields.MostRows {
			break
		}
	}
	return rows
}

func isComment(line []byte) bool { return bytes.HasPrefix(bytes.TrimLeft(line, " \t"), []byte("#")) }

// isBlank is true also of the empty rows that spreadsheets write.
func isBlank(line []byte) bool {
	return len(line) == 0 || (line[0] <= ',' || line[0] == ';') && len(bytes.Trim(line, " \t,;\"\f\x1a")) == 0
}

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
