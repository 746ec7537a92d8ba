package responsetime

import (
	"math"

	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
)

// checkBytes refuses a workload that would plainly overflow the counts of bytes.
func (s *simulation) checkBytes(size *cost.Scale) error {
	if size.Requests*size.RequestBytes < math.MaxInt64 {
		return nil
	}
	return s.in.Errorf(cost.LoadKey(s.in, "requests"),
		"the requests add up to more than 2^63 bytes, which is too much to count; "+
			"make fewer requests, or the objects smaller")
}

// checkLinkBytes refuses a finished run in which a link's count has reached its limit.
func (s *simulation) checkLinkBytes() error {
	graph := s.cdn.Routes.Graph()
	for arc := range 2 * len(graph.Links()) {
		if s.network.Traffic(topology.Arc(arc)).Bytes == math.MaxInt64 {
			link := graph.Links()[arc/2]
			return s.in.Errorf(cost.LoadKey(s.in, "requests"),
				"the link between %s and %s carries more than 2^63 bytes with their headers, "+
					"which is too much to count; make fewer requests, or the objects smaller",
				graph.Name(link.A), graph.Name(link.B))
		}
	}
	return nil
}
