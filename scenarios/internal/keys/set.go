package keys

import (
	"reflect"
	"slices"
	"strings"
)

// setPrefix starts the source of a place on the command line.
const setPrefix = "--set "

// InSet reports whether the place is in a --set.
func (p Place) InSet() bool { return strings.HasPrefix(p.Source, setPrefix) }

// An Assignment is one --set KEY=VALUE.
type Assignment struct {
	Key   string // dotted; it need not exist
	Value *Node
}

// ParseAssignment reads KEY=VALUE for the root k, with paths relative to dir. It
// refuses a key that excludes one of the earlier assignments.
//
// A value is YAML, but unquoted text for a title or a path is taken whole, so
// that a colon or a # in it stays text.
func (k *Key) ParseAssignment(text, dir string, earlier []Assignment) (Assignment, error) {
	name, value, ok := strings.Cut(text, "=")
	at := Place{Source: setPrefix + name, Dir: dir}
	if !ok {
		return Assignment{}, at.Errorf("", "expected KEY=VALUE, as in --set cdn.storage=5%%")
	}
	for _, other := range earlier {
		if rival := k.rivalAround(name, other.Key); rival != nil {
			first := rival
			if _, excludes := first.Tag.Lookup("excludes"); !excludes {
				first = rival.rival
			}
			return Assignment{}, at.Errorf("", "conflicts with --set %s; give a %s or %s, not both",
				other.Key, first.Name, first.rival.Name)
		}
	}
	assigned, err := k.Lookup(name)
	isText := err == nil && assigned.typ.Kind() == reflect.String && assigned.Tag.Get("choices") == ""
	if isText && strings.IndexAny(value, `"'[`) != 0 {
		return Assignment{name, &Node{Kind: ScalarNode, At: at, Text: value}}, nil
	}
	n, err := ParseYAML(value, at)
	return Assignment{name, n}, err
}

// Displaces reports whether giving one dotted key of the root k a value discards
// that of the other.
func (k *Key) Displaces(key, other string) bool {
	return Within(other, key) || k.rivalAround(key, other) != nil
}

// rivalAround returns the key around other that is excluded by one around key, or nil.
func (k *Key) rivalAround(key, other string) *Key {
	for name := range strings.SplitSeq(key, ".") {
		k = k.Child(name)
		if k == nil {
			return nil
		}
		if k.rival != nil && Within(other, k.rival.Path) {
			return k.rival
		}
	}
	return nil
}

// With returns a copy of n, the value of the section k, in which a key within k
// has the given value. Keys that this excludes are removed. n may be nil.
func (k *Key) With(n *Node, key *Key, value *Node) *Node {
	if key == k {
		return value
	}
	if n == nil || n.Kind == NullNode {
		n = &Node{Kind: MappingNode, At: value.At}
	}
	next := key
	for next.parent != k {
		next = next.parent
	}
	changed := *n
	changed.Entries = slices.DeleteFunc(slices.Clone(n.Entries), func(e Entry) bool {
		return next.rival != nil && e.Name == next.rival.Name
	})
	inner := next.With(n.Child(next.Name), key, value)
	if old := changed.Find(next.Name); old != nil {
		old.Value = inner
	} else {
		changed.Entries = append(changed.Entries, Entry{next.Name, value.At, inner})
	}
	return &changed
}
