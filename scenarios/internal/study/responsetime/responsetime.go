// Package responsetime asks how long users wait, from a request to its last byte. It
// simulates the CDN on a network, while the collectors of collectors.go watch.
package responsetime

import (
	"context"

	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/placing"
)

// Study implements [study.Study].
type Study struct{}

// Keys implements [study.Study].
func (Study) Keys() keys.Variant {
	return keys.Variant{
		Name: "response-time",
		Uses: []string{
			"topology", "network", "site", "workload", "clients", "origin", "cdn", "failures", "measure",
		},
	}
}

// Describe implements [study.Study].
func (Study) Describe(points []*config.Point) results.Plan {
	plan := results.Plan{Headline: "mean_response_s", Caveat: "aborted", Figures: mainFigures()}
	for _, m := range measurements {
		plan.Metrics = append(plan.Metrics, m.metrics...)
		if m.describe != nil {
			m.describe(&plan, points)
		}
	}
	return plan
}

// mainFigures are those that every scenario of the study has.
func mainFigures() []results.Figure {
	return []results.Figure{
		{Name: "mean-response-time", Title: "Mean response time", Metrics: []string{"mean_response_s"}},
		{
			Name: "response-time-distribution", Title: "Distribution of response times", Curve: "response",
			CurveX: results.Metric{Label: "Response time", Unit: results.Seconds},
			CurveY: results.Metric{Label: "Requests completed", Unit: results.Ratio},
		},
		{
			Name: "hit-ratios", Title: "Hit ratios",
			Metrics: []string{"hit_ratio", "local_hit_ratio", "byte_hit_ratio", "local_byte_hit_ratio"},
		},
		{
			Name: "response-time-parts", Title: "Where response time goes", Stacked: true,
			Metrics: []string{"mean_connecting_s", "mean_waiting_s", "mean_transfer_s"},
			CurveY:  results.Metric{Label: "Mean response time", Unit: results.Seconds},
		},
	}
}

// Check implements [study.Study].
func (Study) Check(in *inputs.Builder, size *cost.Scale) error {
	s, err := study.CheckQuickly(in, size, newSimulation)
	if err != nil {
		return err
	}
	servers := len(s.cdn.Surrogates) + len(s.cdn.Origins)
	if err := placing.CheckSize(in, servers, s.load.Site.Objects(), in.CDN.KnowsLocalDemand()); err != nil {
		return err
	}
	if in.CDN.Placement == config.FromFile {
		if _, err := placing.ReadFile(in,
			newInstance(in, &s.cdn.Layout, s.load.Site, s.cdn.Stores)); err != nil {
			return err
		}
	}
	// A failure that names a node may find it in one repeat and not in the next.
	for repeat := 1; in.Failures.ByName() && repeat < in.Repeats; repeat++ {
		if _, err := newSimulation(in.Shared.Builder(in.Point, repeat)); err != nil {
			return err
		}
	}
	if err := s.measureScale(size); err != nil {
		return err
	}
	return s.checkBytes(size)
}

// Run implements [study.Study].
func (Study) Run(ctx context.Context, in *inputs.Builder, files study.Files) (study.Result, error) {
	s, err := newSimulation(in)
	if err != nil {
		return study.Result{}, err
	}
	result, err := s.run(ctx, files)
	if result.Metrics["aborted"] > 0 {
		in.Warnf("Some requests were aborted. Response times and hit ratios cover only those that " +
			"completed, so read them beside the aborted column.")
	}
	result.Assumptions = assumptions(in, s.cdn.Routes.Graph())
	return result, err
}

func assumptions(in *inputs.Builder, graph *topology.Graph) []string {
	assumptions := []string{"Name lookup and TLS take no time, and the network carries no other traffic."}
	assume := func(applies bool, text string) {
		if applies {
			assumptions = append(assumptions, text)
		}
	}
	assume(in.Clients.KeepAlive == 0, "Every request and every fetch opens its own TCP connection.")
	assume(in.CDN.Pushes(), "Pushed objects are placed before the first request, at no cost. "+
		"The origin offload leaves them out, and pushed_bytes has their size.")
	assume(in.CDN.Pushes() && in.CDN.Learn == 0 && !in.Measure.PlaysPart(),
		"Placement methods know how often each object will be asked for in that very run; "+
			"cdn.learn takes that knowledge away.")
	assume(in.Measure.PlaysPart(), "Only the first "+in.Measure.Play.String()+
		" of the workload's span is played (measure.play). Any placement learns from all of it.")
	assume(in.CDN.Exists() && !in.CDN.Relay,
		"On a miss a surrogate fetches the whole object before it sends the first byte.")
	assume(in.CDN.Cache != "" && in.Measure.WarmUp == 0 && in.CDN.Learn == 0,
		"Caches are measured from a cold start; measure.warm_up leaves that out.")
	assume(in.CDN.Learn > 0,
		"The first "+in.CDN.Learn.String()+" of the requests (cdn.learn) are not measured. "+
			"Any placement learns from them, and they warm any caches.")
	assume(len(in.Failures) > 0,
		"Routes change the moment that a link fails or recovers. "+
			"A surrogate that recovers has its pinned objects and an empty cache.")
	assume(in.Workload.File != "",
		"A log's clients are put on the topology by "+
			"clients.placement. Each request with status 200 fetches its object whole, at the largest size logged for it.")
	assume(in.Workload.Statuses.HasParts(),
		"A request with another status gets the bytes that were logged for it. On a miss, a surrogate "+
			"that is to cache the object fetches all of it, and any other only those bytes.")
	assume(in.Repeat == 0, in.DescribeGraph(graph))
	return assumptions
}
