package scenarios

import (
	"maps"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
)

// A Flag is a scenario key that [GenerateTopology] or [GenerateSite] takes.
type Flag struct {
	Name    string // the key's last part, with hyphens: "mean-degree"
	Default string // empty if there is none, or if it follows from other flags
	Usage   string
}

// flagKeys returns the keys within the given ones, by the names of their flags.
func flagKeys(sections []string) map[string]*keys.Key {
	byName := map[string]*keys.Key{}
	for _, k := range config.Root.All() {
		if !k.IsSection() &&
			slices.ContainsFunc(sections, func(s string) bool { return keys.Within(k.Path, s) }) {
			byName[strings.ReplaceAll(k.Name, "_", "-")] = k
		}
	}
	return byName
}

func flags(sections []string) []Flag {
	var list []Flag
	schema := plan.BuiltInSchema()
	byName := flagKeys(sections)
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		k := byName[name]
		usage := k.Tag.Get("doc")
		if choices := schema.Choices(k); choices != nil {
			usage = "One of " + strings.Join(choices, ", ") + ". " + usage
		}
		if k.When != nil {
			scope := " For "
			if k.When[0].Not {
				scope = " Not for "
			}
			usage += scope + strings.Join(k.When[0].Values, " or ") + "."
		}
		list = append(list, Flag{Name: name, Default: k.Tag.Get("default"), Usage: usage})
	}
	return list
}

// flagBuilder returns the first repeat of the scenario that flags describe.
func flagBuilder(sections []string, values map[string]string) (*inputs.Builder, error) {
	byName, root := flagKeys(sections), &keys.Node{Kind: keys.MappingNode, At: keys.Place{Source: "generate"}}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if byName[name] == nil {
			return nil, input.Unknown("flag", name, slices.Sorted(maps.Keys(byName)))
		}
		value := &keys.Node{Kind: keys.ScalarNode, At: keys.Place{Source: "--" + name}, Text: values[name]}
		root = config.Root.With(root, byName[name], value)
	}
	p, err := plan.BuiltInSchema().Point(root)
	if err != nil {
		return nil, err
	}
	if len(p.SetAside) > 0 {
		return nil, p.Errorf(p.SetAside[0].Key.Path, "%s; leave it out", p.SetAside[0].Text)
	}
	return &inputs.Builder{Point: p}, nil
}
