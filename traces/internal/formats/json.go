package formats

import (
	"bytes"
	"errors"
	"regexp"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/jsonline"
)

var errNotJSONLine = flaw{errors.New("the line is not one whole JSON object; correct it or, " +
	"if the server writes it so, " + giveLogFormat)}

// jsonObject returns the object on a line, which may be an element of an array.
func jsonObject(line []byte) []byte {
	if len(line) > 0 && line[0] == '{' && line[len(line)-1] == '}' {
		return line
	}
	return bytes.Trim(line, " \t,[]")
}

func opensObject(text []byte) bool {
	rest, opens := bytes.CutPrefix(text, []byte("{"))
	rest = bytes.TrimLeft(rest, " \t")
	return opens && (len(rest) == 0 || rest[0] == '"')
}

// cutJSON parts a line's object from any prefix.
func cutJSON(line []byte) (prefix, object []byte) {
	if object = jsonObject(line); opensObject(object) {
		return nil, object
	}
	for at, c := range line[:min(len(line), maxPrefixBytes)] {
		if c == '{' && opensObject(line[at:]) {
			return line[:at], bytes.TrimRight(line[at:], " \t]")
		}
	}
	return nil, object
}

// startsAsJSON reports whether an object comes soon, or the file is an array of strings.
func (s *sample) startsAsJSON() bool {
	first := s.lines[:min(len(s.lines), maxTitle+1)]
	return slices.ContainsFunc(first, func(line []byte) bool { return opensObject(jsonObject(line)) }) ||
		arrayOfStrings.Match(bytes.Join(first[:min(len(first), 2)], nil))
}

var arrayOfStrings = regexp.MustCompile(`^\[\s*"`)

func fitsPrefixedJSON(s *sample) bool {
	endsAsObject := func(line []byte) bool { return bytes.HasSuffix(bytes.TrimRight(line, " \t]"), []byte("}")) }
	return slices.ContainsFunc(s.probe(), endsAsObject) && s.mostSplit(splitJSON())
}

// splitJSON returns a splitter that names a nested field by its path, such as request.uri.
func splitJSON() pairSplitter {
	var walker jsonline.Walker
	var cell []byte
	return func(line []byte, visit func(name, value []byte)) ([]byte, bool) {
		prefix, object := cutJSON(line)
		return prefix, walker.Walk(object, func(path, value []byte) { visit(path, jsonline.Cell(&cell, value)) })
	}
}

// jsonParser reads an object from each line.
func jsonParser(f *File) (lineParser, error) {
	l, err := f.sample.keyedLayout(splitJSON())
	if err != nil {
		return lacking(err, errNotJSONLine, splitJSON()), nil
	}
	var names []string
	var columns []int
	for _, i := range l.Column {
		if i >= 0 && !slices.Contains(columns, i) {
			names, columns = append(names, l.Names[i]), append(columns, i)
		}
	}
	rows, row := newRowParser(f, l, '.'), make(input.Row, len(l.Names))
	picker, cells := jsonline.NewPicker(names), make([][]byte, len(names))
	prefixTime := slices.Index(names, prefixTimeName)
	return func(line []byte, e *Entry) (Reason, error) {
		prefix, object := cutJSON(line)
		if len(object) == 0 {
			return noEntry, nil
		}
		values, ok := picker.Pick(object)
		if !ok {
			return Malformed, errNotJSONLine
		}
		for k, value := range values {
			row[columns[k]] = jsonline.Cell(&cells[k], value)
		}
		if f.notePrefix(prefix); prefixTime >= 0 {
			row[columns[prefixTime]] = timeIn(prefix)
		}
		why, err := rows.parse(row, e)
		e.Open = false
		return why, err
	}, nil
}
