package config

import (
	"fmt"

	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

const maxChosenFigures = 50

// Figures holds the list as it stands. Its entries are read by package plan, which
// can give each error a place of its own.
type Figures struct {
	List *keys.Node
}

// Parse implements [keys.Value].
func (v *Figures) Parse(n *keys.Node) error {
	if n.Kind != keys.ListNode || len(n.Items) > maxChosenFigures {
		return fmt.Errorf(
			"expected a list of up to %d figures, such as [{y: hit_ratio, x: cdn.storage}]", maxChosenFigures)
	}
	v.List = n
	return nil
}

func (v *Figures) String() string {
	if v.List == nil {
		return "[]"
	}
	return keys.FlowText(v.List)
}

// JSONSchema implements [keys.Value].
func (*Figures) JSONSchema() *keys.JSONSchema {
	names := func() *keys.JSONSchema {
		return &keys.JSONSchema{Type: []string{"string", "array"}, Items: keys.TextSchema()}
	}
	s := keys.ListSchema(keys.Properties{
		keys.TextSchema().As("name",
			"The name of its files; by default its first y. One of the study's own figures may be named."),
		keys.TextSchema().As("title", "Its heading."),
		keys.TextSchema().As("x", "The swept key along the x-axis."),
		names().As("y", "A column of summary.csv, or a list of them."),
		keys.TextSchema().As("series", "The swept key with a line or bar for each value."),
		names().As("panels", "The swept keys with a panel for each value."),
		byRunKey(&keys.JSONSchema{}).As("at", "Swept keys, each held at one value."),
		keys.TextSchema().As("best",
			"Makes a map of the value of this swept key that is best, by each y, in each cell."),
		keys.TextSchema().As("rows", "The swept key with a row of that map for each value."),
		(&keys.JSONSchema{Type: "object", Others: byRunKey(&keys.JSONSchema{})}).As("mark",
			"A label, with the swept keys and values of the map's cells to frame."),
	})
	s.Items.Type = []string{"object", "string"}
	return s
}
