package plan

import (
	"slices"

	"github.com/cdnlab/cdnlab/scenarios/internal/config"
)

// placesByDefault reports whether a point pushes objects by il2p only because it
// names no method.
func placesByDefault(p *config.Point) bool {
	_, named := p.Given("cdn.placement")
	return p.Study == "response-time" && p.CDN.Placement == "il2p" && !named
}

// defaultPlacementAdvice tells a user who named no placement what they got. It is a
// warning where the sweep compares that CDN with none, and otherwise a note.
func (s *Scenario) defaultPlacementAdvice() (notes, warnings []string) {
	if !slices.ContainsFunc(s.Points, placesByDefault) {
		return nil, nil
	}
	advice := []string{"cdn.placement is il2p because no method is named. It fills surrogates with large " +
		"objects, and is often slower than no CDN; try gain-per-byte, with cdn.relay: true."}
	if slices.ContainsFunc(s.Points, func(p *config.Point) bool { return !p.CDN.Exists() }) {
		return nil, advice
	}
	return advice, nil
}

// Notes tell of what a user may not expect, though nothing is amiss.
func (s *Scenario) Notes() []string {
	notes, _ := s.defaultPlacementAdvice()
	return notes
}
