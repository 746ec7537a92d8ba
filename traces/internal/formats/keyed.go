package formats

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// A pairSplitter visits the names and values of a line on which each field has its name.
// It returns what stands before them, and false if the line is not of that form.
type pairSplitter func(line []byte, visit func(name, value []byte)) (prefix []byte, ok bool)

// A keyedLine is the fields of one line of a sample.
type keyedLine struct {
	names  []string
	values input.Row
}

var errNoFields = errors.New("the start of the file has no fields; check that this is the right file, and its format")

// keyedLayout settles the fields from the lines that have most of what we need, since
// servers mix other messages into the same log.
func (s *sample) keyedLayout(split pairSplitter) (fields.Layout, error) {
	const maxShapes = 20
	lines := s.keyedLines(split)
	var shapes []string
	byShape := map[string][]keyedLine{}
	for _, line := range lines {
		shape := strings.Join(line.names, ",")
		if byShape[shape] == nil {
			shapes = append(shapes, shape)
		}
		byShape[shape] = append(byShape[shape], line)
	}
	slices.SortStableFunc(shapes, func(a, b string) int { return len(byShape[b]) - len(byShape[a]) })
	var best fields.Layout
	var commonestLack error
	for _, shape := range shapes[:min(len(shapes), maxShapes)] {
		l, err := s.Chosen.Find(tabulate(byShape[shape]))
		if err != nil && commonestLack == nil {
			commonestLack = err
		} else if err == nil && l.Found > best.Found {
			best = l
		}
	}
	if best.Found == 0 {
		return best, cmp.Or[error](commonestLack, errNoFields)
	}
	// Requests may differ in their other fields. Those of the best come first, so that
	// their numbers stay.
	requests := slices.Clone(byShape[strings.Join(best.Names, ",")])
	for _, line := range lines {
		if slices.Contains(line.names, best.Names[best.Column[fields.Object]]) && !slices.Equal(line.names, best.Names) {
			requests = append(requests, line)
		}
	}
	if len(requests) > fields.MostRows { // keep some of the others
		requests = slices.Delete(requests, fields.MostRows/2, len(requests)-fields.MostRows/2)
	}
	return s.Chosen.Find(tabulate(requests))
}

func (s *sample) keyedLines(split pairSplitter) (lines []keyedLine) {
	for _, text := range s.lines {
		var line keyedLine
		add := func(name, value []byte) {
			if len(line.names) < maxColumns {
				line.names, line.values = append(line.names, string(name)), append(line.values, bytes.Clone(value))
			}
		}
		prefix, ok := split(text, add)
		if at := timeIn(prefix); at != nil {
			add([]byte(prefixTimeName), at)
		}
		if ok && line.names != nil {
			lines = append(lines, line)
		}
	}
	return lines
}

// tabulate makes a table of the first lines, with a column for each name that any has.
func tabulate(lines []keyedLine) (names []string, rows []input.Row) {
	columns := map[string]int{}
	for _, line := range lines[:min(len(lines), fields.MostRows)] {
		var row input.Row
		for k, name := range line.names {
			i, known := columns[name]
			if !known && len(names) == maxColumns {
				continue
			} else if !known {
				i, columns[name], names = len(names), len(names), append(names, name)
			}
			row = append(row, make(input.Row, max(i+1-len(row), 0))...)
			row[i] = line.values[k]
		}
		rows = append(rows, row)
	}
	return names, rows
}

// keyedFormat returns the format of the lines that split can read.
func keyedFormat(name, title, example string, split pairSplitter) *Format {
	errForm := flaw{errors.New("the line does not have " + title + "; write it like " + example)}
	parser := func(f *File) (lineParser, error) {
		l, err := f.sample.keyedLayout(split)
		if err != nil {
			return lacking(err, errForm, split), nil
		}
		rows, row := newRowParser(f, l, '.'), make(input.Row, len(l.Names))
		columns := map[string]int{}
		for _, i := range l.Column {
			if i >= 0 {
				columns[l.Names[i]] = i
			}
		}
		keep := func(name, value []byte) {
			if i, used := columns[string(name)]; used {
				row[i] = value
			}
		}
		prefixColumn, prefixTimed := columns[prefixTimeName]
		return func(line []byte, e *Entry) (Reason, error) {
			clear(row)
			prefix, ok := split(line, keep)
			if !ok {
				return Malformed, errForm
			}
			if f.notePrefix(prefix); prefixTimed {
				row[prefixColumn] = timeIn(prefix)
			}
			why, err := rows.parse(row, e)
			size := rows.cell(row, fields.Size)
			e.Open = len(size) > 0 && bytes.HasSuffix(line, size)
			return why, err
		}, nil
	}
	fits := func(s *sample) bool { return s.mostSplit(split) }
	return &Format{Name: name, Title: title, example: example, fits: fits, parser: parser, OtherSizes: chooseSize}
}

// mostSplit reports whether a good part of the lines have names and values.
func (s *sample) mostSplit(split pairSplitter) bool {
	probe, n := s.probe(), 0
	for _, line := range probe {
		_, ok := split(line, func(_, _ []byte) {})
		n += count(ok)
	}
	return n > 0 && 4*n >= len(probe)
}

// lacking returns a parser that says what the fields lack, at the first line that has any.
func lacking(lack, errForm error, split pairSplitter) lineParser {
	return func(line []byte, _ *Entry) (Reason, error) {
		if _, ok := split(line, func(_, _ []byte) {}); !ok {
			return Malformed, errForm
		}
		return Malformed, lack
	}
}

// fewestPairs tell a line of fields from a sentence that holds one.
const fewestPairs = 3

// splitLogfmt reads pairs such as `status=200 path="/a b"`, as Heroku and many programs in Go
// write them.
func splitLogfmt(line []byte, visit func(name, value []byte)) (prefix []byte, ok bool) {
	pairs := 0
	for rest := bytes.TrimLeft(line, " \t"); len(rest) > 0; {
		start := len(line) - len(rest)
		var name, value []byte
		if name, value, rest = cutWord(rest); name == nil {
			continue
		}
		if pairs++; pairs == 1 {
			prefix = line[:start]
		}
		visit(name, value)
	}
	return prefix, pairs >= fewestPairs
}

// cutWord splits text after its first word, which may be in quotes, and may have a name and
// "=" before it.
func cutWord(text []byte) (name, value, rest []byte) {
	if n := nameLength(text); n > 0 && n < len(text) && text[n] == '=' {
		name, text = text[:n], text[n+1:]
	}
	if len(text) > 0 && text[0] == '"' {
		for end := 1; end < len(text); end++ {
			if text[end] == '"' {
				return name, text[1:end], bytes.TrimLeft(text[end+1:], " \t")
			}
			end += count(text[end] == '\\')
		}
	}
	value, rest = cutColumn(text)
	return name, value, rest
}

func nameLength(text []byte) int {
	for i, c := range text {
		isLetter := c|' ' >= 'a' && c|' ' <= 'z'
		if !isLetter && (i == 0 || c != '_' && c != '.' && c != '-' && (c < '0' || c > '9')) {
			return i
		}
	}
	return len(text)
}

// splitLTSV reads fields of label:value with tabs between.
func splitLTSV(line []byte, visit func(name, value []byte)) (prefix []byte, ok bool) {
	pairs := 0
	for field := range bytes.SplitSeq(bytes.TrimRight(line, "\t"), []byte("\t")) {
		n := nameLength(field)
		if n == 0 || n == len(field) || field[n] != ':' {
			return nil, false
		}
		pairs++
		visit(field[:n], field[n+1:])
	}
	return nil, pairs >= fewestPairs
}
