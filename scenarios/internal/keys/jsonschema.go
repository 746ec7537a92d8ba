package keys

import (
	"bytes"
	"encoding/json"
	"fmt"
)

// A JSONSchema describes one value.
type JSONSchema struct {
	Draft       string      `json:"$schema,omitempty"`
	Ref         string      `json:"$ref,omitempty"`
	Title       string      `json:"title,omitempty"`
	Description string      `json:"description,omitempty"`
	Type        any         `json:"type,omitempty"` // a name, or several
	Default     any         `json:"default,omitempty"`
	Enum        []any       `json:"enum,omitempty"`
	Examples    []any       `json:"examples,omitempty"`
	Pattern     string      `json:"pattern,omitempty"`
	Minimum     json.Number `json:"minimum,omitempty"`
	Maximum     json.Number `json:"maximum,omitempty"`
	Items       *JSONSchema `json:"items,omitempty"`
	MinItems    int         `json:"minItems,omitempty"`
	MinNames    int         `json:"minProperties,omitempty"`
	Required    []string    `json:"required,omitempty"`
	Properties  Properties  `json:"properties,omitempty"`
	Others      any         `json:"additionalProperties,omitempty"` // false, or their schema
	Names       *JSONSchema `json:"propertyNames,omitempty"`
	Definitions Properties  `json:"definitions,omitempty"`

	// Reference has the parts of a key's description, which the manual sets in columns.
	Reference struct{ Meaning, Defaults, Allowed string } `json:"-"`
}

// Properties are a mapping's keys, in order.
type Properties []Property

// A Property is one key of a mapping.
type Property struct {
	Name string
	*JSONSchema
}

// Names returns the keys' names.
func (list Properties) Names() []string {
	names := make([]string, len(list))
	for i, p := range list {
		names[i] = p.Name
	}
	return names
}

// MarshalJSON keeps the order, which a map would lose.
func (list Properties) MarshalJSON() ([]byte, error) {
	pairs := make([][]byte, len(list))
	for i, p := range list {
		value, err := json.Marshal(p.JSONSchema)
		if err != nil {
			return nil, err
		}
		pairs[i] = fmt.Appendf(nil, "%q:%s", p.Name, value)
	}
	return fmt.Appendf(nil, "{%s}", bytes.Join(pairs, []byte(","))), nil
}

// numeral matches the start of a number that YAML takes for text: 100_000, 2ms.
const numeral = `^[-+]?\.?[0-9]`

// jsonValue returns what a YAML reader makes of text: a number, a truth value or text.
func jsonValue(text string) any {
	if json.Valid([]byte(text)) {
		return json.RawMessage(text)
	}
	return text
}

// OneOf allows only the given values.
func OneOf(choices ...string) *JSONSchema {
	s := &JSONSchema{}
	for _, choice := range choices {
		s.Enum = append(s.Enum, jsonValue(choice))
	}
	return s
}

// BoolSchema also allows yes, no, on, off, 1 and 0.
func BoolSchema() *JSONSchema {
	return &JSONSchema{Type: []string{"boolean", "string", "integer"}, Examples: []any{true, false}}
}

// QuantitySchema allows a number with its unit, or a bare 0.
func QuantitySchema() *JSONSchema {
	return &JSONSchema{Type: []string{"string", "number"}, Pattern: numeral, Maximum: "0"}
}

// TextSchema allows any single value, since a name may look like a number.
func TextSchema() *JSONSchema { return &JSONSchema{Type: []string{"string", "number", "boolean"}} }

// OneOrListSchema allows a single value, or a list of them.
func OneOrListSchema() *JSONSchema {
	return &JSONSchema{Type: []string{"number", "string", "array"}, Items: TextSchema()}
}

// ListSchema allows a list of mappings with the given keys.
func ListSchema(keys Properties, required ...string) *JSONSchema {
	return &JSONSchema{
		Type: "array", Items: &JSONSchema{Type: "object", Properties: keys, Required: required, Others: false},
	}
}

// As returns s as a key of a mapping.
func (s *JSONSchema) As(name, description string) Property {
	s.Description = description
	return Property{name, s}
}
