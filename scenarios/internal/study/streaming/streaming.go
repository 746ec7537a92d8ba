// Package streaming asks what self-organising caches do to link load (Wauters et al.
// 2006, §6–7).
package streaming

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/streaming/playback"
)

// Study implements [study.Study].
type Study struct{}

// Keys implements [study.Study].
func (Study) Keys() keys.Variant {
	return keys.Variant{
		Name: "streaming",
		Uses: []string{
			"topology", "network.link_rate", "site", "workload", "origin.nodes",
			"measure.warm_up", "measure.interval", "measure.tables", "streaming",
		},
		Defaults: map[string]string{
			"topology.generate.model":    "ring",
			"topology.generate.nodes":    "8",
			"site.generate.model":        "unit",
			"site.generate.objects":      "500",
			"workload.generate.model":    "zipf",
			"workload.generate.requests": "10000",
			"workload.generate.exponent": "0.7",
			"workload.generate.window":   "2000min",
			"network.link_rate":          "1Gbit/s",
		},
	}
}

// The loads that are both columns and series of the timeline.
var (
	meanLinkLoad = results.Metric{
		Name: "mean_link_load", Label: "Mean link load", Unit: "streams", Better: results.Lower,
	}
	linkLoadStddev = results.Metric{
		Name: "link_load_stddev", Label: "Deviation of link load", Unit: "streams",
		Better: results.Lower, Brief: true,
	}
	maxLinkLoad = results.Metric{
		Name: "max_link_load", Label: "Busiest link", Unit: "streams", Better: results.Lower,
	}
	originStreams = results.Metric{
		Name: "origin_streams", Label: "Origin load", Unit: "streams", Better: results.Lower, Brief: true,
	}
)

func copiesAtLevel(level int) results.Metric {
	if level == 0 {
		return results.Metric{Name: "copies_level_0", Label: "Copies in the core"}
	}
	return results.Metric{
		Name: fmt.Sprintf("copies_level_%d", level), Label: fmt.Sprintf("Copies at access level %d", level),
	}
}

// Describe implements [study.Study].
func (Study) Describe(points []*config.Point) results.Plan {
	var copies []results.Metric
	for _, p := range points {
		for len(copies) <= len(p.Topology.Generate.Splits) {
			copies = append(copies, copiesAtLevel(len(copies)))
		}
	}
	loads := []results.Metric{meanLinkLoad, linkLoadStddev, maxLinkLoad, originStreams}
	plan := results.Plan{
		Headline: meanLinkLoad.Name, Caveat: "refused",
		Metrics: slices.Concat(loads, []results.Metric{
			{
				Name: "relative_load", Label: "Network load, relative to no CDN", Unit: results.Ratio,
				Better: results.Lower, Unbounded: true,
			},
			{
				Name: "origin_share", Label: "Streams from the origin", Unit: results.Ratio,
				Better: results.Lower,
			},
			{Name: "requests", Label: "Requests"},
			{Name: "refused", Label: "Refused requests", Better: results.Lower},
			{Name: "transport_cost", Label: "Transport cost", Better: results.Lower},
			{Name: "storage_cost", Label: "Storage cost"},
			{Name: "total_cost", Label: "Total cost", Better: results.Lower, Brief: true},
		}, copies),
		Figures: []results.Figure{
			{
				Name: "link-load", Title: "Load on the core's links",
				Metrics: []string{meanLinkLoad.Name, linkLoadStddev.Name},
			},
			{
				Name: "relief", Title: "Network and origin load",
				Metrics: []string{"relative_load", "origin_share"},
			},
			{
				Name: "links", Title: "Load on each link of the core", Curve: "links",
				CurveX: results.Metric{Name: "rank", Label: "Link, from the busiest"},
				CurveY: results.Metric{Name: "streams", Label: "Load", Unit: "streams"},
			},
			{
				Name: "timeline", Title: "Over time",
				Timeline: slices.Concat(loads,
					copies, []results.Metric{{Name: "refused_ratio", Label: "Refused", Unit: results.Ratio}}),
			},
		},
	}
	if slices.ContainsFunc(points, func(p *config.Point) bool { return p.Streaming.Optimum != "none" }) {
		plan.Headline = "excess_cost"
		plan.Metrics = append(plan.Metrics,
			results.Metric{Name: "optimal_cost", Label: "Static optimum"},
			results.Metric{
				Name: "excess_cost", Label: "Cost above the static optimum", Unit: results.Ratio,
				Better: results.Lower, Signed: true, Unbounded: true,
			})
		plan.Figures = slices.Insert(plan.Figures,
			0, results.Figure{
				Name: "excess-cost", Title: "Cost above the static optimum", Metrics: []string{"excess_cost"},
			})
	}
	if slices.ContainsFunc(points, func(p *config.Point) bool { return p.Measure.Tables }) {
		plan.Tables = []string{study.LinksTable, study.SurrogatesTable}
	}
	return plan
}

// Check implements [study.Study].
func (Study) Check(in *inputs.Builder, size *cost.Scale) error {
	w, err := newWorld(in)
	if err != nil {
		return err
	}
	size.CountGraph(w.Graph)
	size.CountWorkload(w.load)
	return w.checkOptimum(in)
}

// Run implements [study.Study].
func (Study) Run(ctx context.Context, in *inputs.Builder, _ study.Files) (study.Result, error) {
	w, err := newWorld(in)
	if err != nil {
		return study.Result{}, err
	}
	requests, err := w.load.Open()
	if err != nil {
		return study.Result{}, err
	}
	m := newMeter(w)
	w.Bin, w.Request = m.addBin, m.addRequest
	load, err := playback.Play(ctx, &w.Config, requests)
	if err != nil {
		return study.Result{}, err
	}
	result := study.Result{Run: results.Run{
		Metrics: m.metrics(load, in.Streaming.Alpha), Curves: m.curves,
		Events: append(study.WarmUpEvents(w.WarmUp), w.load.Events...), Assumptions: w.assumptions(in),
	}}
	w.bins.Record(in, m.binsEnded, &result)
	result.Curves["links"] = m.rankedLinks(load)
	if in.Measure.Tables {
		result.Tables = []study.Table{
			{Name: study.LinksTable, Table: m.linkTable(load)},
			{Name: study.SurrogatesTable, Table: m.surrogateTable(load)},
		}
	}
	excess, err := w.excess(ctx, in, result.Metrics)
	maps.Copy(result.Metrics, excess)
	return result, err
}

func (w *world) assumptions(in *inputs.Builder) []string {
	texts := []string{
		"Every object takes one slot of storage, whatever its size, " +
			"and plays equally long at the same rate. There are no packets or delays.",
	}
	if w.WarmUp == 0 {
		texts = append(texts,
			"Links and surrogates are measured from an empty start; measure.warm_up leaves that out.")
	}
	if w.hasTrees() {
		texts = append(texts,
			"Streams only go down the access trees. The loads are those of the ring's links; "+
				"links.csv has the others.")
	}
	if in.Repeat == 0 {
		texts = append(texts, in.DescribeGraph(w.Graph))
	}
	return texts
}
