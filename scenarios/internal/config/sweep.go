package config

import (
	"errors"
	"strings"

	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// Sweep stands for the sweep in the schema. Package plan takes the sweep out of a
// scenario before its keys are decoded.
type Sweep struct{}

// Parse implements [keys.Value].
func (*Sweep) Parse(*keys.Node) error { return errors.New("cannot be given here") }

func (*Sweep) String() string { return "" }

// JSONSchema allows a list of values, or a mapping from names to values, for each dotted
// key that belongs to a run.
func (*Sweep) JSONSchema() *keys.JSONSchema {
	s := &keys.JSONSchema{Type: []string{"object", "null"}, Others: false}
	for _, path := range runKeyPaths() {
		value := &keys.JSONSchema{Ref: "#/properties/" + strings.ReplaceAll(path, ".", "/properties/")}
		values := &keys.JSONSchema{
			Type: []string{"array", "object"}, MinItems: 1, Items: value, MinNames: 1, Others: value,
		}
		s.Properties = append(s.Properties, keys.Property{Name: path, JSONSchema: values})
	}
	return s
}

// runKeys names the definition that lists the dotted keys of a run.
const runKeys = "runKey"

// byRunKey allows a mapping from the keys that can be swept to a kind of value.
func byRunKey(value *keys.JSONSchema) *keys.JSONSchema {
	return &keys.JSONSchema{
		Type: "object", Names: &keys.JSONSchema{Ref: "#/definitions/" + runKeys}, Others: value,
	}
}

func runKeyPaths() (paths []string) {
	for _, k := range Root.All() {
		if k.PerRun() {
			paths = append(paths, k.Path)
		}
	}
	return paths
}
