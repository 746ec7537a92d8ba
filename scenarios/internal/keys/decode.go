package keys

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
)

// A decoder reads one tree of nodes into one struct of settings.
type decoder struct {
	*Schema
	Decoded
	settings any               // a pointer to the struct
	texts    map[string]string // the canonical text of each key that has a value
	variant  Variant           // once its key has been read
}

// Decode reads and checks every key, into the struct that settings points to. A
// key that does not apply is checked too, then left at its zero value, so that it
// can reach no result.
func (s *Schema) Decode(root *Node, settings any) (Decoded, error) {
	d := decoder{
		Schema: s, settings: settings, texts: map[string]string{},
		Decoded: Decoded{
			places: map[string]Place{}, atDefault: map[string]bool{}, whole: Place{Source: root.At.Source},
		},
	}
	if err := d.readSection(s.Root, root); err != nil {
		return Decoded{}, err
	}
	for _, k := range d.resolve(s.Root) {
		d.field(k).SetZero()
	}
	return d.Decoded, nil
}

// Check reports whether n is a value that the key, which is not a section, takes.
func (s *Schema) Check(k *Key, n *Node) error {
	_, err := s.parse(k, k.blank(), n)
	return err
}

func (d *decoder) field(k *Key) reflect.Value {
	return reflect.ValueOf(d.settings).Elem().FieldByIndex(k.index)
}

// readSection reads the mapping n, which is nil if the section was not given.
func (d *decoder) readSection(section *Key, n *Node) error {
	if err := checkEntries(section, n); err != nil {
		return err
	}
	for _, k := range section.Children {
		given := n.Find(k.Name)
		read := d.readValue
		if k.IsSection() {
			read = d.readSection
		}
		if given != nil && k.IsSection() {
			d.places[k.Path] = given.At
		} else if given != nil {
			d.places[k.Path] = given.Value.At
		}
		if err := read(k, n.Child(k.Name)); err != nil {
			return err
		}
	}
	return nil
}

func checkEntries(section *Key, n *Node) error {
	if n == nil || n.Kind == NullNode {
		return nil
	}
	if n.Kind != MappingNode {
		if advice := adviceOnPair(n.Text); advice != "" {
			return n.At.Errorf(section.Path, "%s", advice)
		}
		first := section.Children[0]
		return n.At.Errorf(section.Path, "expected keys with values, such as {%s: ...}", first.Name)
	}
	for _, e := range n.Entries {
		k := section.Child(e.Name)
		if k == nil {
			return e.At.Errorf(section.Path, "%v", section.unknown(e.Name))
		}
		if other, excludes := k.Tag.Lookup("excludes"); excludes && n.Find(other) != nil {
			return e.At.Errorf(section.Path, "has both %s and %s; keep one", k.Name, other)
		}
	}
	return nil
}

// readValue reads n, or the key's default if n is nil.
func (d *decoder) readValue(k *Key, n *Node) error {
	written, hasDefault := d.defaultOf(k)
	usual := &Node{Kind: ScalarNode, Text: written}
	if n == nil && !hasDefault {
		return nil
	}
	text, err := d.parse(k, d.field(k).Addr().Interface(), cmp.Or(n, usual))
	if err != nil {
		return err
	}
	if n != nil && hasDefault && text == k.Canonical(usual) {
		d.atDefault[k.Path] = true
	}
	d.texts[k.Path] = text
	if k.Path == d.VariantKey {
		// The key's choices are the variants' names, so one of them matches.
		d.variant = d.Variants[slices.IndexFunc(d.Variants, func(v Variant) bool { return v.Name == text })]
	}
	return nil
}

func (d *decoder) defaultOf(k *Key) (string, bool) {
	if derive := d.Derived[k.Path]; derive != nil {
		return derive(d.settings), true
	}
	if text, ok := d.variant.Defaults[k.Path]; ok {
		return text, true
	}
	for preset, text := range k.presetDefaults {
		if preset == d.texts[d.PresetKey] {
			return text, true
		}
	}
	return k.Tag.Lookup("default")
}

// parse reads n into what to points to, checks it against the key's range and
// choices, and returns its canonical text.
func (s *Schema) parse(k *Key, to any, n *Node) (string, error) {
	text, err := parseInto(to, n)
	if err == nil {
		err = k.checkRange(to, n.Text)
	}
	if choices := s.Choices(k); err == nil && choices != nil && !slices.Contains(choices, text) {
		err = input.Unknown(cmp.Or(k.Tag.Get("kind"), "value"), text, choices)
	}
	if err == nil {
		return text, nil
	}
	if hint := s.belongs(k, n); hint != "" {
		return "", n.At.Errorf(k.Path, "%v (%s)", err, hint)
	}
	return "", n.At.Errorf(k.Path, "%v", err)
}

func (k *Key) checkRange(value any, written string) error {
	low, high, ok := strings.Cut(k.Tag.Get("range"), "..")
	if !ok {
		return nil
	}
	bounds, err := k.bounds()
	if m := magnitude(value); err == nil && (m < bounds[0] || m > bounds[1]) {
		err = fmt.Errorf("%s is out of range; give a value from %s to %s", written, low, high)
	}
	return err
}

// parseRange reads the ends of the key's range.
func (k *Key) parseRange() (bounds [2]float64, err error) {
	for i, text := range strings.SplitN(k.Tag.Get("range"), "..", 2) {
		bound := k.blank()
		if _, err := parseInto(bound, &Node{Kind: ScalarNode, Text: text}); err != nil {
			return bounds, err
		}
		bounds[i] = magnitude(bound)
	}
	return bounds, nil
}

// resolve lists the keys of a section as resolved or as set aside, and returns
// those that do not apply, whether they were given or not.
func (d *decoder) resolve(section *Key) (idle []*Key) {
	for _, k := range section.Children {
		text, hasValue := d.texts[k.Path]
		switch reason := d.whyIdle(k); {
		case reason != "":
			idle = append(idle, k)
			if _, given := d.places[k.Path]; given {
				d.SetAside = append(d.SetAside, Setting{k, reason})
			}
		case k.IsSection():
			idle = append(idle, d.resolve(k)...)
		case hasValue:
			d.Resolved = append(d.Resolved, Setting{k, text})
		}
	}
	return idle
}

// whyIdle says why a key does not apply, or returns "" if it does.
func (d *decoder) whyIdle(k *Key) string {
	if !d.variant.UsesKey(k) {
		return "the " + d.variant.Name + " " + d.VariantKey + " does not use it"
	}
	if k.When == nil || slices.ContainsFunc(k.When, d.holds) {
		return ""
	}
	subject, _ := d.Root.Lookup(k.When[0].Key)
	if reason := d.whyIdle(subject); reason != "" {
		return reason
	}
	return "it applies only when " + k.conditions()
}

// holds reports whether a condition is met. None is met by an idle key.
func (d *decoder) holds(c Condition) bool {
	subject, _ := d.Root.Lookup(c.Key)
	if !d.variant.UsesKey(subject) {
		return true
	}
	value := d.texts[c.Key]
	if varied, ok := d.field(subject).Addr().Interface().(Varied); ok {
		value = varied.Form()
	}
	return d.whyIdle(subject) == "" && c.holds(value)
}
