package inputs

import (
	"cmp"
	"crypto/rand"

	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/webgraph"
)

// MostKept is how many topologies, sites and counts of demand are kept for other runs.
// Runs start repeat by repeat, so a few are enough.
const MostKept = 8

// Shared holds what the runs of a scenario have in common. Runs may use it
// concurrently.
type Shared struct {
	Methods Methods
	Files   Files

	routes     memo[*topology.Routes]
	sites      memo[*webgraph.Site]
	demands    memo[Demand]
	references memo[float64]
	sitings    memo[[]int]
}

// NewShared returns a Shared with nothing built yet. The caller must Close it.
func NewShared(methods Methods) *Shared {
	// Methods of no stated version must match no earlier run.
	methods.Version = cmp.Or(methods.Version, rand.Text())
	s := &Shared{Methods: methods}
	s.routes.limit, s.sites.limit, s.demands.limit = MostKept, MostKept, MostKept
	return s
}

// Builder returns the builder of one repeat of a point.
func (s *Shared) Builder(p *config.Point, repeat int) *Builder {
	return &Builder{Point: p, Repeat: repeat, Shared: s}
}

// Reference returns a number that methods are measured against, such as a lower
// bound. It is computed once for all the runs that give the same fingerprint.
func (s *Shared) Reference(fingerprint string, compute func() (float64, error)) (float64, error) {
	return s.references.get(fingerprint, compute)
}

// ReferenceSites is like [Shared.Reference] for a list of routers, which no caller may change.
func (s *Shared) ReferenceSites(fingerprint string, compute func() ([]int, error)) ([]int, error) {
	return s.sitings.get(fingerprint, compute)
}

// KeepAtMost lowers the number of each that is kept. No run
// may be under way.
func (s *Shared) KeepAtMost(values int) {
	if values < s.routes.limit {
		s.routes.limit, s.routes.entries = values, nil
		s.sites.limit, s.sites.entries = values, nil
		s.demands.limit, s.demands.entries = values, nil
	}
}

// Close releases the files. No run may be under way.
func (s *Shared) Close() { s.Files.close() }
