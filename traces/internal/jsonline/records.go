package jsonline

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/digits"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// maxDepth bounds the arrays and objects round a record.
const maxDepth = 100

var (
	// ErrCutShort is the last that Records gives of a text that ends early.
	ErrCutShort = errors.New("the JSON is cut short")
	errTooLong  = fmt.Errorf("a record is longer than %s bytes; check that this is the right file", input.Count(input.MaxLine))
)

// Records reads the objects and strings that JSON texts hold under some keys, within any
// arrays. It keeps one record in memory at a time.
type Records struct {
	decoder *jsontext.Decoder
	meter   meter
	keys    []string
	open    []level
	record  []byte
	ended   bool
}

// A level is an open array or object, and how many of the keys lead to it.
type level struct {
	object  bool
	matched int
}

// A meter fails once its allowance is spent, so that the decoder cannot gather a value of any size.
type meter struct {
	io.Reader
	left int
}

func (m *meter) Read(p []byte) (int, error) {
	if m.left <= 0 {
		return 0, errTooLong
	}
	n, err := m.Reader.Read(p[:min(len(p), m.left)])
	m.left -= n
	return n, err
}

// NewRecords reads r, in which any number of texts may follow one another.
func NewRecords(r io.Reader, keys []string) *Records {
	records := &Records{meter: meter{Reader: r}, keys: keys, open: []level{{}}}
	records.decoder = jsontext.NewDecoder(&records.meter, lenient...)
	return records
}

// Next returns the next record on one line, or io.EOF. It is valid until the next call.
func (r *Records) Next() ([]byte, error) {
	for !r.ended {
		found, err := r.advance()
		if err != nil {
			r.ended = true
			return nil, r.explain(err)
		}
		if found {
			return r.record, nil
		}
	}
	return nil, io.EOF
}

func (r *Records) explain(err error) error {
	syntax, isSyntax := errors.AsType[*jsontext.SyntacticError](err)
	switch {
	case errors.Is(err, errTooLong):
		return errTooLong
	case errors.Is(err, io.ErrUnexpectedEOF):
		return ErrCutShort
	case isSyntax:
		return fmt.Errorf("the JSON is broken after %s bytes (%.100s); correct it, or write each request on a line of its own",
			input.Count(syntax.ByteOffset), syntax.Err.Error())
	}
	return err
}

// unmatched is the count of matched keys within what cannot hold records.
const unmatched = -1

// advance reads one token or one record, and reports whether it was a record.
func (r *Records) advance() (found bool, err error) {
	d, top := r.decoder, r.open[len(r.open)-1]
	r.meter.left = input.MaxLine
	kind, matched := d.PeekKind(), top.matched
	if top.object && kind == '"' {
		name, err := d.ReadToken()
		if err != nil {
			return false, err
		}
		if matched != unmatched && name.String() == r.keys[matched] {
			matched++
		} else {
			matched = unmatched
		}
		kind = d.PeekKind()
	}
	if matched == len(r.keys) && (kind == '{' || kind == '"') {
		return r.readRecord()
	}
	if _, err := d.ReadToken(); err != nil {
		return false, err
	}
	switch kind {
	case '{', '[':
		if r.open = append(r.open, level{kind == '{', matched}); len(r.open) > maxDepth {
			return false, fmt.Errorf("the JSON is nested more than %d deep; check that this is the right file", maxDepth)
		}
	case '}', ']':
		r.open = r.open[:len(r.open)-1]
	}
	return false, nil
}

// readRecord passes over a string of digits, which is the time that Loki pairs with a line.
func (r *Records) readRecord() (found bool, err error) {
	value, err := r.decoder.ReadValue()
	if err == nil && len(value) > input.MaxLine {
		err = errTooLong
	}
	if err != nil {
		return false, err
	}
	r.record = bytes.TrimSpace(OnOneLine(AppendText(r.record[:0], value)))
	return !digits.All(r.record), nil
}

// Places lists the keys under which the start of a JSON text has an array of objects or
// strings, after the empty list for the texts themselves.
func Places(head []byte) [][]string {
	const most = 20
	places := [][]string{{}}
	d := jsontext.NewDecoder(bytes.NewReader(head), lenient...)
	var keys []string // of each open object, the latest
	for len(places) < most && d.StackDepth() < maxDepth {
		outer, length := d.StackIndex(d.StackDepth())
		token, err := d.ReadToken()
		if err != nil {
			break
		}
		kind := token.Kind()
		isNew := !slices.ContainsFunc(places, func(place []string) bool { return slices.Equal(place, keys) })
		if outer == '[' && (kind == '{' || kind == '"') && isNew && len(keys) <= fields.MaxNesting {
			places = append(places, slices.Clone(keys))
		}
		switch {
		case kind == '{':
			keys = append(keys, "")
		case kind == '}':
			keys = keys[:len(keys)-1]
		case outer == '{' && length%2 == 0:
			keys[len(keys)-1] = token.String()
		}
	}
	return places
}
