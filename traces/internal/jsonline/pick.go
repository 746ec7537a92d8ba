package jsonline

import (
	"bytes"
	"slices"
	"strings"
)

// Limits on what a Picker remembers.
const (
	maxSteps     = 4096
	maxStepsFrom = 16 // one field
	maxGap       = 2 * maxPath
)

// A Picker takes a few fields from each of many objects.
//
// A server writes nearly every line with the same names in the same order. So a Picker
// remembers the text that has stood between each field's value and the next, and where a
// line has only such text, it compares that and passes over the values. This is about three
// times as fast as the decoder, which reads every other line and so teaches it more.
type Picker struct {
	walker Walker
	names  []string
	values [][]byte

	start  field
	fields map[string]*field // by path
	steps  int
}

// A field is a place in an object that has been seen.
type field struct {
	picked  int  // its place among the names, or -1
	entered bool // if it is an object, some of the names are within it
	steps   []step
}

// A step is text that has followed a field's value, and the field whose value came next,
// or nil at the end of the object.
type step struct {
	gap  string
	next *field
}

// NewPicker returns one for the fields with the given paths.
func NewPicker(names []string) *Picker {
	p := &Picker{names: names, values: make([][]byte, len(names)), fields: map[string]*field{}}
	p.walker.enters = func(path []byte) bool {
		return slices.ContainsFunc(names, func(name string) bool {
			return len(name) > len(path) && name[len(path)] == '.' && strings.HasPrefix(name, string(path))
		})
	}
	return p
}

// Pick returns the value of each field as it is written, or nil for one that is absent. It
// returns false if text is not an object. The result is valid until the next call.
func (p *Picker) Pick(text []byte) (values [][]byte, ok bool) {
	return p.values, p.follow(text) || p.learn(withValidEscapes(text))
}

// follow reads text if it takes only known steps.
func (p *Picker) follow(text []byte) bool {
	clear(p.values)
	for f := &p.start; ; {
		i := 0
		for i < len(f.steps) && !f.steps[i].starts(text) {
			i++
		}
		if i == len(f.steps) {
			return false
		}
		text, f = text[len(f.steps[i].gap):], f.steps[i].next
		if f == nil {
			return true
		}
		n := valueLength(text)
		if n <= 0 {
			return false
		}
		if f.picked >= 0 {
			p.values[f.picked] = text[:n]
		}
		text = text[n:]
	}
}

// starts reports whether text takes the step. It does not if the next value is an object
// that has to be entered, as where one line has null and another has fields.
func (s *step) starts(text []byte) bool {
	n := len(s.gap)
	if len(text) < n || string(text[:n]) != s.gap {
		return false
	}
	if s.next == nil {
		return len(text) == n
	}
	return len(text) > n && (text[n] != '{' || !s.next.entered)
}

// learn reads text with the decoder, and remembers its steps.
func (p *Picker) learn(text []byte) bool {
	type taken struct {
		from *field
		step
	}
	var steps []taken
	clear(p.values)
	last, at := &p.start, 0
	ok := p.walker.walk(text, func(path []byte, start, end int) {
		f := p.fieldAt(path)
		if f.picked >= 0 {
			p.values[f.picked] = text[start:end]
		}
		if p.steps < maxSteps {
			steps = append(steps, taken{last, step{string(text[at:start]), f}})
		}
		last, at = f, end
	})
	if ok && p.steps < maxSteps {
		for _, s := range append(steps, taken{last, step{string(text[at:]), nil}}) {
			if len(s.from.steps) < maxStepsFrom && len(s.gap) <= maxGap && !slices.Contains(s.from.steps, s.step) {
				s.from.steps = append(s.from.steps, s.step)
				p.steps++
			}
		}
	}
	return ok
}

func (p *Picker) fieldAt(path []byte) *field {
	f := p.fields[string(path)]
	if f == nil {
		f = &field{picked: slices.Index(p.names, string(path)), entered: p.walker.enters(path)}
		if len(p.fields) < maxSteps && len(path) <= maxPath {
			p.fields[string(path)] = f
		}
	}
	return f
}

// valueLength measures the value at the start of text, or returns 0 if it does not end.
// It checks no more than it must to find that end.
func valueLength(text []byte) int {
	switch text[0] {
	case '"':
		return stringLength(text)
	case '{', '[':
		return nestedLength(text)
	}
	n := 0
	for n < len(text) && text[n] > '"' && text[n] != ',' && text[n] != '}' && text[n] != ':' {
		n++
	}
	return n
}

func stringLength(text []byte) int {
	for end := 1; ; end++ {
		n := bytes.IndexByte(text[end:], '"')
		if n < 0 {
			return 0
		}
		end += n
		backslashes := 0
		for text[end-1-backslashes] == '\\' {
			backslashes++
		}
		if backslashes%2 == 0 {
			return end + 1
		}
	}
}

func nestedLength(text []byte) int {
	for at, depth := 0, 0; at < len(text); at++ {
		switch text[at] {
		case '"':
			n := stringLength(text[at:])
			if n == 0 {
				return 0
			}
			at += n - 1
		case '{', '[':
			depth++
		case '}', ']':
			if depth--; depth == 0 {
				return at + 1
			}
		}
	}
	return 0
}
