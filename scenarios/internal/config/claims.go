package config

import (
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// Claims stands for the claims in the schema. They are read once for the
// whole sweep, by package plan, and not at each point.
type Claims struct{ Sweep }

// JSONSchema implements [keys.Value].
func (*Claims) JSONSchema() *keys.JSONSchema {
	values := &keys.JSONSchema{Type: "array", MinItems: 2}
	s := keys.ListSchema(keys.Properties{
		keys.TextSchema().As("claim", "The claim in words."),
		keys.TextSchema().As("metric", "The column that it is about; by default the study's main one."),
		byRunKey(values).As("order", "A swept key and its values, from the lowest metric to the highest."),
		byRunKey(values).As("ratio",
			"A swept key and two values: the metric at the first over that at the second."),
		byRunKey(keys.OneOf("rises", "falls")).As("trend",
			"A swept key, and whether the metric rises or falls along it."),
		(&keys.JSONSchema{Type: "array", MinItems: 2}).As("between",
			"The range of the ratio or, with no ratio, of the metric."),
		byRunKey(&keys.JSONSchema{}).As("where", "Keys with the values at which the claim is judged."),
		keys.BoolSchema().As("pooled",
			"Whether it is judged once over all the other swept keys, not at each of their values."),
	}, "claim")
	s.Type = []string{"array", "null"}
	return s
}
