package plan

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// resolvedYAML writes the scenario with every default that applies at any point
// filled in and every path absolute. Loading it gives the same points.
func resolvedYAML(points []*config.Point, axes []axis) []byte {
	texts, varies := map[*keys.Key]string{}, map[*keys.Key]bool{}
	placementSwept := slices.ContainsFunc(axes, func(a axis) bool { return keys.Within("cdn.placement", a.key) })
	for _, p := range points {
		for _, s := range p.Resolved {
			if p.PolicyByPlacement && placementSwept && s.Key.Path == "cdn.policy" {
				continue // the sweep says so, and the other points have the policy as it was written
			}
			if text, seen := texts[s.Key]; seen && text != s.Text {
				varies[s.Key] = true // a default that follows a swept key
			}
			texts[s.Key] = s.Text
		}
	}
	maps.DeleteFunc(texts, func(k *keys.Key, _ string) bool {
		return varies[k] || slices.ContainsFunc(axes, func(a axis) bool { return keys.Within(k.Path, a.key) })
	})
	out := []byte(sectionYAML(config.Root, texts, ""))
	if len(axes) > 0 {
		out = append(out, "sweep:\n"...)
	}
	for _, a := range axes {
		out = fmt.Appendf(out, "  %s: %s\n", a.key, a.valuesYAML())
	}
	return out
}

// resolvedScalar writes a value of a dotted key, with any path made absolute.
func resolvedScalar(key string, scalar *keys.Node) string {
	if config.IsPath(key) {
		return keys.Quoted(scalar.At.Absolute(scalar.Text))
	}
	return keys.Quoted(scalar.Text)
}

func sectionYAML(section *keys.Key, texts map[*keys.Key]string, indent string) string {
	var out strings.Builder
	for _, k := range section.Children {
		if text, ok := texts[k]; ok {
			fmt.Fprintf(&out, "%s%s: %s\n", indent, k.Name, k.YAML(text))
		} else if body := sectionYAML(k, texts, indent+"  "); body != "" {
			fmt.Fprintf(&out, "%s%s:\n%s", indent, k.Name, body)
		}
	}
	return out.String()
}

// setAsideWarnings names the keys that, as written, apply at no point.
func setAsideWarnings(points []*config.Point) []string {
	type written struct {
		key string
		at  keys.Place
	}
	applies := map[written]bool{}
	for _, p := range points {
		for _, s := range p.Resolved {
			for key := s.Key.Path; key != ""; key = keys.Parent(key) {
				if at, given := p.Given(key); given {
					applies[written{key, at}] = true
				}
			}
		}
	}
	var warnings []string
	warned := map[*keys.Key]bool{}
	for _, p := range points {
		for _, s := range p.SetAside {
			path := s.Key.Path
			if at, _ := p.Given(path); !warned[s.Key] && !applies[written{path, at}] {
				warned[s.Key] = true
				warnings = append(warnings, p.Errorf(path, "set aside: %s", s.Text).Error())
			}
		}
	}
	return warnings
}
