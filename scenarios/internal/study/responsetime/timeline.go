package responsetime

import (
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/surrogate"
)

var timeline = measurement{
	describe: describeTimeline,
	start:    func(s *simulation) study.Collector { return &timelineCollector{in: s.in, edges: s.bins} },
}

// A series is one quantity of a timeline, given a bin and its seconds.
type series struct {
	results.Metric
	of func(b *timeBin, seconds float64) float64
}

var timelineSeries = []series{
	{results.Metric{Name: "request_rate", Label: "Requests", Unit: results.PerSecond},
		func(b *timeBin, seconds float64) float64 { return b.requests() / seconds }},
	{results.Metric{Name: "mean_response_s", Label: "Mean response", Unit: results.Seconds},
		func(b *timeBin, _ float64) float64 { return b.meanResponse() }},
	{results.Metric{Name: "aborted_ratio", Label: "Aborted", Unit: results.Ratio},
		func(b *timeBin, _ float64) float64 { return b.count[surrogate.Aborted] / b.requests() }},
	{results.Metric{Name: "hit_ratio", Label: "Hits, of all requests", Unit: results.Ratio},
		func(b *timeBin, _ float64) float64 { return b.hits() / b.requests() }},
	{results.Metric{Name: "local_hit_ratio", Label: "Local hits, of all requests", Unit: results.Ratio},
		func(b *timeBin, _ float64) float64 { return b.count[surrogate.Local] / b.requests() }},
	{results.Metric{Name: "origin_rate", Label: "Origin load", Unit: results.PerSecond},
		func(b *timeBin, seconds float64) float64 { return b.originLoad / seconds }},
}

// describeTimeline adds the timeline's figure, if anything changes over time. It leads
// only where something happens; caches that warm up are seldom the question.
func describeTimeline(plan *results.Plan, points []*config.Point) {
	anyUses := func(keys ...string) bool {
		return slices.ContainsFunc(points, func(p *config.Point) bool { return slices.ContainsFunc(keys, p.Uses) })
	}
	figure := results.Figure{Name: "timeline", Title: "Over time"}
	for _, s := range timelineSeries {
		figure.Timeline = append(figure.Timeline, s.Metric)
	}
	switch {
	case anyUses("failures", "workload.flash_crowd", "workload.daily", "workload.drift"):
		plan.Figures = slices.Insert(plan.Figures, 0, figure)
	case anyUses("measure.interval", "cdn.cache"):
		plan.Figures = append(plan.Figures, figure)
	}
}

// A timelineCollector tallies requests, those of the warm-up too, by the moment at
// which they start.
type timelineCollector struct {
	onDone
	in    *inputs.Builder
	edges *study.Bins
	bins  []timeBin
}

type timeBin struct {
	tally
	originLoad float64 // requests that an origin answered
}

func (c *timelineCollector) Observe(e *surrogate.Event) {
	o := &e.Outcome
	i := c.edges.Index(o.Request.Time)
	c.bins = append(c.bins, make([]timeBin, max(i+1-len(c.bins), 0))...)
	c.bins[i].add(o)
	if o.Served == surrogate.Origin && !o.Shared {
		c.bins[i].originLoad++
	}
}

// Collect gives each series a point at the middle of each bin in which it is defined.
func (c *timelineCollector) Collect(_ *study.Ending, result *study.Result) {
	for _, s := range timelineSeries {
		var curve results.Curve
		for i := range c.bins {
			if y := s.of(&c.bins[i], c.edges.Seconds(i)); !math.IsNaN(y) {
				curve.X = append(curve.X, c.edges.Middle(i))
				curve.Y = append(curve.Y, y)
			}
		}
		result.Curves[s.Name] = curve
	}
	c.edges.Record(c.in, len(c.bins), result)
}
