package keys

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
)

// A Place is where the user wrote something: in a file, or in a --set.
type Place struct {
	Source       string // a file's name, or "--set KEY"
	Line, Column int
	Dir          string // what relative paths start from
}

// Errorf returns an error about a key, which may be empty, at this place.
func (p Place) Errorf(key, format string, args ...any) error {
	message := fmt.Sprintf(format, args...)
	if key != "" && p.Source != setPrefix+key {
		message = key + ": " + message
	}
	return &input.Error{Path: p.Source, Line: p.Line, Column: p.Column, Msg: message}
}

// A Kind is the shape of a [Node].
type Kind int

// The kinds of node. A null is a key with nothing after it.
const (
	NullNode Kind = iota
	ScalarNode
	ListNode
	MappingNode
)

// A Node is a piece of a scenario as written, before any key has a meaning.
// Nodes are never changed, so the points of a sweep share them.
type Node struct {
	Kind    Kind
	At      Place
	Text    string  // of a scalar
	Items   []*Node // of a list
	Entries []Entry // of a mapping, in the order written
}

// An Entry is one key of a mapping, with its value.
type Entry struct {
	Name  string
	At    Place
	Value *Node
}

// Find returns the named entry of a mapping, or nil. n may be nil.
func (n *Node) Find(name string) *Entry {
	if n == nil {
		return nil
	}
	for i := range n.Entries {
		if n.Entries[i].Name == name {
			return &n.Entries[i]
		}
	}
	return nil
}

// Child returns the named value of a mapping, or nil.
func (n *Node) Child(name string) *Node {
	if e := n.Find(name); e != nil {
		return e.Value
	}
	return nil
}

// Without returns the mapping n less the named entry.
func (n *Node) Without(name string) *Node {
	rest := *n
	rest.Entries = slices.DeleteFunc(slices.Clone(n.Entries), func(e Entry) bool { return e.Name == name })
	return &rest
}

// Flow writes n on one line, with each scalar as write gives it. write is told
// the scalar's dotted key, given that n is the value of key.
func (n *Node) Flow(key string, write func(key string, scalar *Node) string) string {
	var parts []string
	switch n.Kind {
	case ScalarNode:
		return write(key, n)
	case ListNode:
		for _, item := range n.Items {
			parts = append(parts, item.Flow(key, write))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	default:
		for _, e := range n.Entries {
			parts = append(parts, Quoted(e.Name)+": "+e.Value.Flow(Join(key, e.Name), write))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	}
}

var plainScalar = regexp.MustCompile(`^[\w/]([\w ./%+-]*[\w%])?$`)

// Quoted returns text as a YAML scalar.
func Quoted(text string) string {
	if plainScalar.MatchString(text) && !strings.EqualFold(text, "null") {
		return text
	}
	return strconv.Quote(text)
}

// Scalar returns the text of a node that must be a single value.
func (n *Node) Scalar() (string, error) {
	switch n.Kind {
	case ScalarNode:
		return n.Text, nil
	case NullNode:
		return "", errors.New("has no value; give one, or leave the key out for its default")
	case ListNode:
		return "", errors.New("takes one value, not a list; to compare several, list them under sweep")
	}
	return "", errors.New("takes one value, not a mapping")
}

// FlowText writes a node on one line, so that it reads back the same.
func FlowText(n *Node) string {
	return n.Flow("", func(_ string, scalar *Node) string { return Quoted(scalar.Text) })
}
