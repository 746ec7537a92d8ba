package config

import (
	"maps"
	"slices"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/traces"
	"github.com/cdnlab/cdnlab/webgraph"
)

// A Schema reads scenarios, given the studies and the names of methods to choose from.
type Schema struct {
	keys.Schema
	// ownOriginOnly says that a user's own placement has the name OriginOnly.
	ownOriginOnly bool
}

// NewSchema returns the schema of some studies. lists holds the names behind each
// choices:"@list" that depends on a user's own methods.
func NewSchema(studies []keys.Variant, lists map[string][]string) *Schema {
	s := keys.Schema{
		Root: Root, VariantKey: "study", PresetKey: "network.preset",
		Lists: map[string][]string{
			"format":   traces.Formats(),
			"topology": topology.Formats(),
			"site":     webgraph.Formats(),
			"cc":       netmodel.CongestionControls(),
		},
		Derived: map[string]func(any) string{},
	}
	maps.Copy(s.Lists, lists)
	own := slices.Contains(lists["placement"], OriginOnly)
	if !own {
		s.Lists["placement"] = append(slices.Clip(lists["placement"]), OriginOnly)
	}
	for _, study := range studies {
		study.Uses = append([]string{"seed"}, study.Uses...)
		s.Variants = append(s.Variants, study)
		s.Lists["study"] = append(s.Lists["study"], study.Name)
	}
	slices.Sort(s.Lists["study"])
	for key, derive := range derivedDefaults {
		s.Derived[key] = func(settings any) string { return derive(settings.(*Settings)) }
	}
	return &Schema{s, own}
}

// Point reads and checks every key of a scenario that has no sweep and no claims.
func (s *Schema) Point(root *keys.Node) (*Point, error) {
	p := &Point{}
	var err error
	if p.Decoded, err = s.Decode(root, &p.Settings); err != nil {
		return nil, err
	}
	if p.CDN.Placement == OriginOnly && p.Uses("cdn.policy") && !s.ownOriginOnly {
		return s.withoutCDN(root)
	}
	return p, nil
}

// withoutCDN reads a scenario whose placement is origin-only as one with that policy.
// The two then have the same runs, whatever they say of surrogates.
func (s *Schema) withoutCDN(root *keys.Node) (*Point, error) {
	policy, _ := Root.Lookup("cdn.policy")
	p, err := s.Point(Root.With(root, policy, root.Child("cdn").Child("placement")))
	if err == nil {
		p.SetAside = slices.DeleteFunc(p.SetAside, func(s keys.Setting) bool { return s.Key.Path == "cdn.placement" })
		p.PolicyByPlacement = true
	}
	return p, err
}

// Document returns the JSON Schema (draft 7) of a whole scenario.
func (s *Schema) Document() *keys.JSONSchema {
	root := s.JSONSchema(Root)
	root.Draft, root.Title, root.Type = "http://json-schema.org/draft-07/schema#", "cdnlab scenario", "object"
	root.Definitions = keys.Properties{{Name: runKeys, JSONSchema: keys.OneOf(runKeyPaths()...)}}
	return root
}
