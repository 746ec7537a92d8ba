package responsetime

import (
	"maps"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/surrogate"
)

var hitRatios = measurement{
	metrics: []results.Metric{
		{Name: "local_hits", Label: "Local hits"},
		{Name: "peer_hits", Label: "Peer hits"},
		{Name: "origin_fetches", Label: "Origin fetches"},
		{Name: "hit_ratio", Label: "Hit ratio", Unit: results.Ratio, Better: results.Higher, Brief: true},
		{Name: "local_hit_ratio", Label: "Local hit ratio", Unit: results.Ratio, Better: results.Higher},
		{Name: "byte_hit_ratio", Label: "Byte hit ratio", Unit: results.Ratio, Better: results.Higher},
		{
			Name: "local_byte_hit_ratio", Label: "Local byte hit ratio", Unit: results.Ratio,
			Better: results.Higher,
		},
	},
	start: func(s *simulation) study.Collector { return &hitCollector{measuredTally{warmUp: s.cdn.WarmUp}} },
}

type hitCollector struct{ measuredTally }

func (c *hitCollector) Collect(_ *study.Ending, result *study.Result) {
	const local, peer = surrogate.Local, surrogate.Peer
	maps.Copy(result.Metrics, results.Values{
		"local_hits":           c.count[local],
		"peer_hits":            c.count[peer],
		"origin_fetches":       c.count[surrogate.Origin],
		"hit_ratio":            c.hits() / c.completed(),
		"local_hit_ratio":      c.count[local] / c.completed(),
		"byte_hit_ratio":       (c.bytes[local] + c.bytes[peer]) / c.delivered(),
		"local_byte_hit_ratio": c.bytes[local] / c.delivered(),
	})
}
