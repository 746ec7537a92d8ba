package responsetime

import (
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate"
)

// elapsedTime is the mean that also counts the requests that were aborted.
var elapsedTime = measurement{
	metrics: []results.Metric{{
		Name: "mean_elapsed_s", Label: "Mean time of all requests", Unit: results.Seconds,
		Better: results.Lower, Beside: "mean_response_s",
	}},
	start: func(s *simulation) study.Collector { return &elapsedCollector{warmUp: s.cdn.WarmUp} },
}

// An elapsedCollector times each request until it completes or is given up.
type elapsedCollector struct {
	onDone
	warmUp            sim.Time
	requests, seconds float64
}

func (c *elapsedCollector) Observe(e *surrogate.Event) {
	if e.Outcome.Request.Time >= c.warmUp {
		c.requests++
		c.seconds += e.Outcome.Response.Seconds()
	}
}

func (c *elapsedCollector) Collect(_ *study.Ending, result *study.Result) {
	result.Metrics["mean_elapsed_s"] = c.seconds / c.requests
}
