package keys

import (
	"slices"
	"strings"
)

// A Schema is a tree of keys, with what their tags cannot say.
type Schema struct {
	Root *Key
	// Lists holds the names behind each choices:"@list".
	Lists map[string][]string
	// The value of the key VariantKey names one of the Variants, and that of
	// PresetKey a preset. Each must come before the keys whose defaults it sets.
	VariantKey, PresetKey string
	Variants              []Variant
	// Derived gives the defaults that follow from earlier keys, by dotted key.
	// Each function is handed the settings as far as they have been read.
	Derived map[string]func(settings any) string
}

// A Variant is a kind of scenario, which uses some of the keys. A key of the
// whole scenario, one that cannot be swept, is used by all variants.
type Variant struct {
	Name string
	// Uses lists dotted keys and sections, and Except those within them to leave out.
	Uses, Except []string
	// Defaults replace those of the keys' tags, by dotted key.
	Defaults map[string]string
}

// UsesKey reports whether the variant uses a key or, of a section, any part.
func (v Variant) UsesKey(k *Key) bool {
	if k.parent == nil || !k.PerRun() {
		return true
	}
	overlaps := func(used string) bool { return Within(k.Path, used) || Within(used, k.Path) }
	return slices.ContainsFunc(v.Uses, overlaps) && !WithinAny(k.Path, v.Except)
}

// variantsUsing returns the names of the variants that use a key.
func (s *Schema) variantsUsing(k *Key) (names []string) {
	for _, v := range s.Variants {
		if v.UsesKey(k) {
			names = append(names, v.Name)
		}
	}
	return names
}

// Choices returns the values that a key may have, or nil if they are not listed.
func (s *Schema) Choices(k *Key) []string {
	choices, ok := k.Tag.Lookup("choices")
	if list, named := strings.CutPrefix(choices, "@"); named {
		return s.Lists[list]
	} else if ok {
		return strings.Split(choices, "|")
	}
	return nil
}

// presetDefaults yields each preset that has a default for the key, with that default.
func (k *Key) presetDefaults(yield func(preset, text string) bool) {
	for pair := range strings.FieldsSeq(k.Tag.Get("presets")) {
		if preset, text, _ := strings.Cut(pair, "="); !yield(preset, text) {
			return
		}
	}
}
