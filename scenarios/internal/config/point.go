package config

import (
	"cmp"

	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// A Point is the settings of one point of a sweep, and where each was written.
type Point struct {
	Settings
	keys.Decoded
	Choices []int // for each swept key, the index of its value
	// SweptAt has the place of each swept key. All points share it.
	SweptAt map[string]keys.Place
	// Exceeded lists the swept keys of which another point has a greater value.
	Exceeded []string
	// PolicyByPlacement says that cdn.policy is origin-only because cdn.placement is.
	PolicyByPlacement bool
}

// Method names what a point's study compares, if it has such a thing.
func (p *Point) Method() string {
	return cmp.Or(p.CDN.Placement, p.CDN.Cache, p.Plan.Method, p.Streaming.Heuristic, p.CDN.Siting,
		p.CDN.Policy)
}
