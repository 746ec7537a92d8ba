package keys

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// JSONSchema describes a key or a section, for editors and the manual.
func (s *Schema) JSONSchema(k *Key) *JSONSchema {
	if k.IsSection() {
		section := &JSONSchema{
			Type: []string{"object", "null"}, Others: false, Description: k.Tag.Get("doc") + s.appliesWhen(k),
		}
		for _, child := range k.Children {
			section.Properties = append(section.Properties, Property{child.Name, s.JSONSchema(child)})
		}
		return section
	}
	described := s.valueSchema(k)
	parts := &described.Reference
	parts.Meaning, parts.Defaults = s.meaning(k), strings.Join(s.defaults(k), "; ")
	described.Description = parts.Meaning
	if bounds := k.Tag.Get("range"); bounds != "" {
		parts.Allowed = strings.Replace(bounds, "..", " to ", 1)
		described.Description += " From " + parts.Allowed + "."
	}
	if choices := s.Choices(k); choices != nil {
		parts.Allowed = "`" + strings.Join(choices, "`, `") + "`"
	}
	if text := k.Tag.Get("default"); text != "" {
		described.Default = jsonValue(text)
	}
	if parts.Defaults != "" {
		described.Description += " Default: " + strings.ReplaceAll(parts.Defaults, "`", "") + "."
	}
	return described
}

// valueSchema describes what may be written for a key.
func (s *Schema) valueSchema(k *Key) *JSONSchema {
	if choices := s.Choices(k); choices != nil {
		return OneOf(choices...)
	}
	switch v := k.blank().(type) {
	case Value:
		return v.JSONSchema()
	case *int, *int64:
		return k.numberSchema("integer")
	case *float64:
		return k.numberSchema("number")
	case *bool:
		return BoolSchema()
	case *string:
		return TextSchema()
	}
	panic(fmt.Sprintf("keys: the type of %s, %v, must implement Value", k.Path, k.typ))
}

func (k *Key) numberSchema(kind string) *JSONSchema {
	s := &JSONSchema{Type: []string{kind, "string"}, Pattern: numeral}
	low, high, _ := strings.Cut(k.Tag.Get("range"), "..")
	if json.Valid([]byte(low)) && json.Valid([]byte(high)) {
		s.Minimum, s.Maximum = json.Number(low), json.Number(high)
	}
	return s
}

// defaults lists a key's own default, then those of variants and presets.
func (s *Schema) defaults(k *Key) (texts []string) {
	if text := k.Tag.Get("default"); text != "" {
		texts = append(texts, "`"+text+"`")
	}
	for _, v := range s.Variants {
		if text, ok := v.Defaults[k.Path]; ok {
			texts = append(texts, fmt.Sprintf("`%s` in %s", text, v.Name))
		}
	}
	for preset, text := range k.presetDefaults {
		texts = append(texts, fmt.Sprintf("`%s` in %s", text, preset))
	}
	return texts
}

// meaning says what a key does and when it applies. A top section says the latter
// for all its keys, and a section that a key excludes has it said by that key.
func (s *Schema) meaning(k *Key) string {
	inherited := ""
	for section := k.parent; k.When == nil && section.Path != "" &&
		section.parent.Path != ""; section = section.parent {
		if section.rival == nil {
			inherited = s.appliesWhen(section) + inherited
		}
	}
	return k.Tag.Get("doc") + inherited + s.appliesWhen(k)
}

// appliesWhen names the variants that use a key, if they are not all those that
// use its section, and its conditions.
func (s *Schema) appliesWhen(k *Key) (text string) {
	if names := s.variantsUsing(k); k.parent != nil && !slices.Equal(names, s.variantsUsing(k.parent)) {
		text = " For " + strings.Join(names, ", ") + "."
	}
	if k.When != nil {
		return text + " Applies when " + k.conditions() + "."
	}
	return text
}
