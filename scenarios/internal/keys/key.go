package keys

import (
	"reflect"
	"slices"
	"strings"
	"sync"
)

// A Key is one field of the settings, as its struct tags describe it:
//
//	key       its name within its section
//	default   its value when not given, as a user would write it
//	presets   its defaults under presets: "cdnsim=10"
//	range     "LOW..HIGH", both allowed, in the key's own units
//	choices   "a|b", or "@list" for one of [Schema.Lists]
//	kind      the word for one of its choices in an error, if not "value"
//	when      conditions, joined by spaces, of which one must hold for it to apply;
//	          one on a key that the variant does not use always holds
//	excludes  a key of the same section that cannot be given with it
//	scope     "scenario" if it is not a setting of a run, and so cannot be swept
//	frozen    for a key added after the release, the value at which a run does what
//	          it did without the key, in its canonical text; "" if that is no value.
//	          At that value the key is left out of the run's ID
//	label     its name on a plot, if its dotted name will not do
//	doc       one line for the manual
//
// A field whose type is a struct, and not a [Value], is a section.
type Key struct {
	Name, Path string // "mss" and "network.tcp.mss"
	Tag        reflect.StructTag
	When       []Condition
	Children   []*Key // of a section

	typ    reflect.Type
	index  []int // of the field within the settings
	parent *Key
	bounds func() ([2]float64, error) // of its range, read once for all points
	rival  *Key                       // the key that it excludes, or that excludes it

	otherNames []string // folded
}

// Describe returns the section that holds all the keys of a struct of settings.
func Describe[Settings any]() *Key {
	root := &Key{typ: reflect.TypeFor[Settings]()}
	root.addChildren()
	return root
}

// addChildren fills in the keys of a section from the fields of its type.
func (k *Key) addChildren() {
	for field := range k.typ.Fields() {
		name, ok := field.Tag.Lookup("key")
		if !ok {
			continue
		}
		child := &Key{
			Name: name, Path: Join(k.Path, name), Tag: field.Tag,
			typ: field.Type, index: slices.Concat(k.index, field.Index), parent: k,
		}
		child.bounds = sync.OnceValues(child.parseRange)
		if _, isValue := child.blank().(Value); child.typ.Kind() == reflect.Struct && !isValue {
			child.addChildren()
		}
		k.Children = append(k.Children, child)
	}
	for _, child := range k.Children {
		for text := range strings.FieldsSeq(child.Tag.Get("when")) {
			child.When = append(child.When, k.parseCondition(text))
		}
		if rival := k.Child(child.Tag.Get("excludes")); rival != nil {
			child.rival, rival.rival = rival, child
		}
	}
}

// blank returns a pointer to a zero value of the key's type.
func (k *Key) blank() any { return reflect.New(k.typ).Interface() }

// IsSection reports whether the key holds other keys in place of a value.
func (k *Key) IsSection() bool { return k.Children != nil }

// IsPath reports whether the key names files.
func (k *Key) IsPath() bool {
	return k.typ == reflect.TypeFor[FilePath]() || k.typ == reflect.TypeFor[FilePaths]()
}

// PerRun reports whether the key is a setting of a run, and so can be swept.
func (k *Key) PerRun() bool { return k.Tag.Get("scope") != "scenario" }

// EntersID reports whether the key, with a value of this text, is part of a run's ID.
func (k *Key) EntersID(text string) bool {
	frozen, added := k.Tag.Lookup("frozen")
	return k.PerRun() && (!added || text != frozen)
}

// Child returns the key of that name in the section k, or nil.
func (k *Key) Child(name string) *Key {
	for _, c := range k.Children {
		if c.Name == name {
			return c
		}
	}
	return nil
}

// All returns every key inside the section k, each section before its keys.
func (k *Key) All() []*Key {
	var keys []*Key
	for _, c := range k.Children {
		keys = append(append(keys, c), c.All()...)
	}
	return keys
}

// Lookup finds a dotted key within the section k.
func (k *Key) Lookup(dotted string) (*Key, error) {
	for name := range strings.SplitSeq(dotted, ".") {
		next := k.Child(name)
		if next == nil {
			return nil, k.unknown(name)
		}
		k = next
	}
	return k, nil
}

// Canonical writes a valid value of the key in the form that equal values share.
func (k *Key) Canonical(n *Node) string {
	if !k.IsSection() {
		text, _ := parseInto(k.blank(), n)
		return text
	}
	var parts []string
	for _, child := range k.Children {
		if value := n.Child(child.Name); value != nil {
			parts = append(parts, child.Name+": "+child.Canonical(value))
		}
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// YAML writes the key's canonical text so that it reads back the same.
func (k *Key) YAML(text string) string {
	switch {
	case k.IsPath():
		return quotedPaths(text)
	case k.typ.Kind() == reflect.String:
		return Quoted(text)
	}
	return text
}

// Join returns the dotted key of name within section.
func Join(section, name string) string {
	if section == "" {
		return name
	}
	return section + "." + name
}

// Parent returns the section that holds a dotted key.
func Parent(key string) string { return key[:max(strings.LastIndexByte(key, '.'), 0)] }

// Within reports whether key is section or lies inside it.
func Within(key, section string) bool {
	rest, ok := strings.CutPrefix(key, section)
	return ok && (rest == "" || rest[0] == '.')
}

// WithinAny reports whether key lies within one of the sections.
func WithinAny(key string, sections []string) bool {
	return slices.ContainsFunc(sections, func(section string) bool { return Within(key, section) })
}
