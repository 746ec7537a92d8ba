package scenarios

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
)

// A key is one field of the settings, as its struct tags describe it:
//
//	key      its name within its section
//	default  its value when not given, as a user would write it
//	defaults other defaults in some studies or presets: "hops=leaves cdnsim=10"
//	range    "LOW..HIGH", both allowed, in the key's own units
//	choices  "a|b", or "@list" for a list of names that the decoder is given
//	studies  "a|b": the only studies in which it applies
//	when     conditions, joined by spaces, of which one must hold for it to apply;
//	         one on a key of another study always holds
//	scope    "scenario" if it is not a setting of a run, and so cannot be swept
//	frozen   for a key added after the release, the value at which a run does what
//	         it did without the key, in its canonical text; "" if that is no value.
//	         At that value the key is left out of the run's ID
//	label    its name on a plot, if its dotted name will not do
//	doc      one line for the manual
//
// A field whose type is a struct, and not a parser, is a section.
type key struct {
	name, path string // "mss" and "network.tcp.mss"
	tag        reflect.StructTag
	typ        reflect.Type
	index      []int // within settings
	when       []condition
	parent     *key
	children   []*key // of a section
}

// A condition is written "KEY=a|b", "KEY!=a|b", "KEY=" (not given) or "KEY" (in use).
// KEY is a key of the same section, or else a dotted key from the top.
type condition struct {
	key    string
	values []string // nil for "given"
	not    bool
}

// schema is the section that holds all others.
var schema = describe(&key{typ: reflect.TypeFor[settings]()})

// describe fills in the keys of a section from the fields of its type.
func describe(section *key) *key {
	for field := range section.typ.Fields() {
		name, ok := field.Tag.Lookup("key")
		if !ok {
			continue
		}
		k := &key{
			name: name, path: join(section.path, name), tag: field.Tag, typ: field.Type,
			index: slices.Concat(section.index, field.Index), parent: section,
		}
		if k.typ.Kind() == reflect.Struct && !reflect.PointerTo(k.typ).Implements(reflect.TypeFor[valueParser]()) {
			describe(k)
		}
		section.children = append(section.children, k)
	}
	for _, k := range section.children {
		for text := range strings.FieldsSeq(k.tag.Get("when")) {
			k.when = append(k.when, section.condition(text))
		}
	}
	return section
}

func (k *key) condition(text string) condition {
	name, values, compares := strings.Cut(text, "=")
	name, not := strings.CutSuffix(name, "!")
	c := condition{key: name, not: not}
	if sibling := k.child(name); sibling != nil {
		c.key = sibling.path
	}
	if compares {
		c.values = strings.Split(values, "|")
	}
	return c
}

func (c condition) holds(value string) bool {
	if c.values == nil {
		return value != ""
	}
	return slices.Contains(c.values, value) != c.not
}

func (c condition) String() string {
	switch {
	case c.values == nil:
		return c.key + " is in use"
	case c.not:
		return c.key + " is not " + strings.Join(c.values, " or ")
	case c.values[0] == "":
		return c.key + " is not given"
	}
	return c.key + " is " + strings.Join(c.values, " or ")
}

// conditions says in words when the key applies.
func (k *key) conditions() string {
	words := make([]string, len(k.when))
	for i, c := range k.when {
		words[i] = c.String()
	}
	return strings.Join(words, ", or ")
}

// inStudy reports whether the key and the sections around it belong to a study.
func (k *key) inStudy(study string) bool {
	if names, ok := k.tag.Lookup("studies"); ok && !slices.Contains(strings.Split(names, "|"), study) {
		return false
	}
	return k.parent == nil || k.parent.inStudy(study)
}

// fallback returns the key's default in a study and under a preset, if it has one.
func (k *key) fallback(study, preset string) (string, bool) {
	for pair := range strings.FieldsSeq(k.tag.Get("defaults")) {
		if where, text, _ := strings.Cut(pair, "="); where == study || where == preset {
			return text, true
		}
	}
	return k.tag.Lookup("default")
}

func (k *key) isSection() bool { return k.children != nil }

func (k *key) perRun() bool { return k.tag.Get("scope") != "scenario" }

// entersID reports whether the key, with a value of this text, is part of a run's ID.
func (k *key) entersID(text string) bool {
	frozen, added := k.tag.Lookup("frozen")
	return k.perRun() && !(added && text == frozen)
}

func (k *key) child(name string) *key {
	for _, c := range k.children {
		if c.name == name {
			return c
		}
	}
	return nil
}

// all returns every key inside the section k, each section before its keys.
func (k *key) all() []*key {
	var keys []*key
	for _, c := range k.children {
		keys = append(append(keys, c), c.all()...)
	}
	return keys
}

// lookup finds a dotted key within the section k.
func (k *key) lookup(dotted string) (*key, error) {
	for name := range strings.SplitSeq(dotted, ".") {
		next := k.child(name)
		if next == nil {
			return nil, k.unknown(name)
		}
		k = next
	}
	return k, nil
}

// isPath reports whether a dotted key names a file.
func isPath(dotted string) bool {
	k, err := schema.lookup(dotted)
	return err == nil && k.isPath()
}

func (k *key) isPath() bool {
	return k.typ == reflect.TypeFor[filePath]() || k.typ == reflect.TypeFor[filePaths]()
}

// unknown says that k has no key of that name, and what may have been meant.
func (k *key) unknown(name string) error {
	if !k.isSection() {
		return fmt.Errorf("unknown key %q; %s takes a value and has no keys", name, k.path)
	}
	if first, _, dotted := strings.Cut(name, "."); dotted && k.child(first) != nil {
		return fmt.Errorf("unknown key %q; dotted keys are for sweep and --set, so nest it here", name)
	}
	var elsewhere, names []string
	for _, other := range schema.all() {
		if other.name == name {
			elsewhere = append(elsewhere, other.path)
		}
	}
	if elsewhere != nil {
		return fmt.Errorf("unknown key %q; did you mean %s?", name, strings.Join(elsewhere, " or "))
	}
	for _, c := range k.children {
		names = append(names, c.name)
	}
	return input.Unknown("key", name, names)
}
