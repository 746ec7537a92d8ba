// Package jsonline reads the records of a log in JSON, and the fields of each, without
// building them.
package jsonline

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// maxPath bounds the length of a field's name, with those of the objects around it.
const maxPath = 512

// lenient are the options for what servers write, which is not always valid.
var lenient = []jsontext.Options{jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true)}

// A Walker visits the fields of objects. Its zero value is ready for use.
type Walker struct {
	decoder jsontext.Decoder
	buffer  bytes.Buffer
	path    []byte

	enters func(path []byte) bool // nil to enter every object
	visit  func(path []byte, start, end int)
}

// Walk visits each string, number or word outside arrays, as it is written, under its
// path. It returns false if text is not one object.
func (w *Walker) Walk(text []byte, visit func(path, value []byte)) bool {
	text = withValidEscapes(text)
	return w.walk(text, func(path []byte, start, end int) {
		if text[start] != '[' && text[start] != '{' && len(path) <= maxPath {
			visit(path, text[start:end])
		}
	})
}

// IsObject reports whether text is one whole object.
func IsObject(text []byte) bool { return new(Walker).Walk(text, func(_, _ []byte) {}) }

// walk visits the place in text of each value that it does not enter.
func (w *Walker) walk(text []byte, visit func(path []byte, start, end int)) bool {
	w.buffer = *bytes.NewBuffer(text)
	w.decoder.Reset(&w.buffer, lenient...)
	w.path, w.visit = w.path[:0], visit
	return w.decoder.PeekKind() == '{' && w.object(1) && len(bytes.TrimSpace(text[w.decoder.InputOffset():])) == 0
}

func (w *Walker) object(depth int) bool {
	d, outer := &w.decoder, len(w.path)
	if _, err := d.ReadToken(); err != nil {
		return false
	}
	for d.PeekKind() == '"' {
		name, err := d.ReadValue()
		if err != nil {
			return false
		}
		w.path = append(w.path[:outer], name[1:len(name)-1]...)
		if d.PeekKind() == '{' && depth < fields.MaxNesting && (w.enters == nil || w.enters(w.path)) {
			if w.path = append(w.path, '.'); !w.object(depth + 1) {
				return false
			}
			continue
		}
		value, err := d.ReadValue()
		if err != nil {
			return false
		}
		end := int(d.InputOffset())
		w.visit(w.path, end-len(value), end)
	}
	_, err := d.ReadToken()
	return err == nil
}

// withValidEscapes doubles the backslash of each \x22, which nginx writes unless it is told
// that a log is JSON. Such text then stands as it does in nginx's other logs.
func withValidEscapes(text []byte) []byte {
	if !bytes.Contains(text, []byte(`\x`)) {
		return text
	}
	valid := make([]byte, 0, len(text)+16)
	for i := 0; i < len(text); i++ {
		if valid = append(valid, text[i]); text[i] == '\\' && i+1 < len(text) {
			if i++; text[i] == 'x' {
				valid = append(valid, '\\')
			}
			valid = append(valid, text[i])
		}
	}
	return valid
}

// AppendText appends what a value says: a string without its quotes and escapes, and
// nothing for null.
func AppendText(to, value []byte) []byte {
	switch {
	case len(value) == 0 || string(value) == "null":
		return to
	case value[0] != '"':
		return append(to, value...)
	}
	text, _ := jsontext.AppendUnquote(to, withValidEscapes(value)) // as much as is valid
	return text
}

// Cell returns a value as the cell of a table, in buffer if it has to be rewritten. Arrays
// and objects are empty. Line ends are escaped as in a URL, since no name may hold one.
func Cell(buffer *[]byte, value []byte) []byte {
	switch {
	case len(value) == 0 || value[0] == '[' || value[0] == '{' || string(value) == "null":
		return nil
	case value[0] != '"':
		return value
	case bytes.IndexByte(value, '\\') < 0:
		return bytes.TrimSpace(value[1 : len(value)-1])
	}
	*buffer = AppendText((*buffer)[:0], value)
	text := bytes.TrimSpace(*buffer)
	if !slices.ContainsFunc(text, func(c byte) bool { return c < ' ' }) {
		return text
	}
	var cell []byte
	for _, c := range text {
		if c < ' ' {
			cell = fmt.Appendf(cell, "%%%02X", c)
		} else {
			cell = append(cell, c)
		}
	}
	return cell
}

// OnOneLine turns the line ends of text into blanks, in place.
func OnOneLine(text []byte) []byte {
	for i, c := range text {
		if c == '\n' || c == '\r' {
			text[i] = ' '
		}
	}
	return text
}
