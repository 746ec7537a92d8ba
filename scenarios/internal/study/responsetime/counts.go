package responsetime

import (
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/surrogate"
)

var requestCounts = measurement{
	metrics: []results.Metric{
		{Name: "requests", Label: "Requests"},
		{Name: "completed", Label: "Completed"},
		{Name: "aborted", Label: "Aborted requests", Better: results.Lower, Brief: true},
	},
	start: func(s *simulation) study.Collector { return &countCollector{measuredTally{warmUp: s.cdn.WarmUp}} },
}

type countCollector struct{ measuredTally }

func (c *countCollector) Collect(_ *study.Ending, result *study.Result) {
	result.Metrics["requests"] = c.requests()
	result.Metrics["completed"] = c.completed()
	result.Metrics["aborted"] = c.count[surrogate.Aborted]
}
