package responsetime

import (
	"slices"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
)

// originLoad is the work that origins did, and what pushing moved before the run.
var originLoad = measurement{
	metrics: []results.Metric{
		{Name: "origin_requests", Label: "Requests at origins", Better: results.Lower},
		{Name: "origin_bytes", Label: "Sent by origins", Unit: results.Bytes, Better: results.Lower},
		{Name: "pushed_bytes", Label: "Pushed beforehand", Unit: results.Bytes, Beside: "origin_offload"},
	},
	describe: func(plan *results.Plan, points []*config.Point) {
		if slices.ContainsFunc(points, func(p *config.Point) bool { return p.CDN.Pushes() }) {
			plan.Figures = append(plan.Figures, results.Figure{
				Name: "origin-offload", Title: "Origin offload, and the pushed bytes that it leaves out",
				Metrics: []string{"origin_offload", "origin_bytes", "pushed_bytes"},
			})
		}
	},
	start: func(s *simulation) study.Collector {
		return atEnd(func(end *study.Ending, result *study.Result) {
			var requests, bytes, pushed float64
			for _, origin := range end.Servers[len(s.cdn.Surrogates):] {
				requests += float64(origin.Requests)
				bytes += float64(origin.BytesSent)
			}
			for _, store := range s.cdn.Stores {
				for _, k := range slices.Concat(store.Pinned, store.Preloaded) {
					pushed += float64(s.cdn.Sizes[k])
				}
			}
			values := result.Metrics
			values["origin_requests"], values["origin_bytes"], values["pushed_bytes"] = requests, bytes, pushed
		})
	},
}
