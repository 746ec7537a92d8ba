package responsetime

import (
	"maps"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate"
)

var responseTimes = measurement{
	metrics: []results.Metric{
		{Name: "mean_response_s", Label: "Mean response time", Unit: results.Seconds, Better: results.Lower},
		{Name: "p50_response_s", Label: "Median response time", Unit: results.Seconds, Better: results.Lower},
		{
			Name: "p95_response_s", Label: "95th percentile", Unit: results.Seconds,
			Better: results.Lower, Brief: true,
		},
		{Name: "p99_response_s", Label: "99th percentile", Unit: results.Seconds, Better: results.Lower},
		{Name: "mean_connecting_s", Label: "Connecting", Unit: results.Seconds},
		{Name: "mean_waiting_s", Label: "Fetching upstream or queueing", Unit: results.Seconds},
		{Name: "mean_transfer_s", Label: "Transfer", Unit: results.Seconds},
	},
	start: func(s *simulation) study.Collector { return &timeCollector{warmUp: s.cdn.WarmUp} },
}

// A timeCollector watches the requests that start after the warm-up and complete.
type timeCollector struct {
	onDone
	warmUp    sim.Time
	responses results.Distribution
	completed float64
	// Sums, in seconds.
	response, connecting, waiting float64
}

func (c *timeCollector) Observe(e *surrogate.Event) {
	o := &e.Outcome
	if o.Request.Time < c.warmUp || o.Served == surrogate.Aborted {
		return
	}
	c.responses.Add(o.Response.Seconds())
	c.completed++
	c.response += o.Response.Seconds()
	c.connecting += o.Connecting.Seconds()
	c.waiting += o.Waiting.Seconds()
}

func (c *timeCollector) Collect(_ *study.Ending, result *study.Result) {
	maps.Copy(result.Metrics, results.Values{
		"mean_response_s":   c.responses.Mean(),
		"p50_response_s":    c.responses.Quantile(0.50),
		"p95_response_s":    c.responses.Quantile(0.95),
		"p99_response_s":    c.responses.Quantile(0.99),
		"mean_connecting_s": c.connecting / c.completed,
		"mean_waiting_s":    c.waiting / c.completed,
		"mean_transfer_s":   (c.response - c.connecting - c.waiting) / c.completed,
	})
	result.Curves["response"] = c.responses.Curve()
}
