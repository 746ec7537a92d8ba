package responsetime

import (
	"math"

	"github.com/cdnlab/cdnlab/internal/portable"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate"
)

var serverTotals = measurement{
	metrics: []results.Metric{
		{
			Name: "origin_offload", Label: "Origin offload", Unit: results.Ratio, Better: results.Higher,
			Signed: true,
		},
		{Name: "cdn_utility", Label: "CDN utility", Better: results.Higher},
		{Name: "shared_fetches", Label: "Shared fetches"},
		{Name: "refusals", Label: "Refusals"},
		{Name: "retries", Label: "Retries"},
		{Name: "false_positives", Label: "False positives"},
		{Name: "stale_claims", Label: "Stale claims"},
		{Name: "missed_copies", Label: "Missed copies"},
		{Name: "catalog_bytes", Label: "Catalog bytes"},
	},
	start: func(s *simulation) study.Collector {
		return &serverCollector{warmUp: s.cdn.WarmUp, surrogates: len(s.cdn.Surrogates)}
	},
}

// A serverCollector adds up the work of the servers.
type serverCollector struct {
	onDone
	tally
	warmUp          sim.Time
	surrogates      int
	shared, retries float64
}

func (c *serverCollector) Observe(e *surrogate.Event) {
	o := &e.Outcome
	if o.Request.Time < c.warmUp {
		return
	}
	c.add(o)
	c.retries += float64(o.Retries)
	if o.Shared {
		c.shared++
	}
}

func (c *serverCollector) Collect(end *study.Ending, result *study.Result) {
	values := result.Metrics
	values["shared_fetches"], values["retries"] = c.shared, c.retries
	var utilities, fromOrigins float64
	for i, s := range end.Servers {
		values["refusals"] += float64(s.Refusals)
		values["false_positives"] += float64(s.FalsePositives)
		values["stale_claims"] += float64(s.StaleClaims)
		values["missed_copies"] += float64(s.MissedCopies)
		values["catalog_bytes"] += float64(s.CatalogBytes)
		if i < c.surrogates {
			utilities += float64(utility(s))
		} else {
			fromOrigins += float64(s.BytesSent)
		}
	}
	values["cdn_utility"] = utilities / float64(c.surrogates)
	values["origin_offload"] = 1 - fromOrigins/c.delivered()
}

// utility is CDNsim's measure of a surrogate: 1 if it only sends, 1/2 if it
// fetches as much as it sends, and 0 if it sends nothing.
func utility(s surrogate.Totals) float64 {
	return 2 / math.Pi * portable.Atan2(float64(s.BytesSent), float64(s.BytesFetched))
}
