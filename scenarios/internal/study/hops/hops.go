// Package hops asks how far requests travel under a placement (Kangasharju, Roberts
// and Ross 2002, §3–5).
package hops

import (
	"context"
	"maps"
	"slices"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/placing"
	"github.com/cdnlab/cdnlab/surrogate/placement"
)

// Study implements [study.Study].
type Study struct{}

// Keys implements [study.Study].
func (Study) Keys() keys.Variant {
	return keys.Variant{
		Name: "hops",
		Uses: []string{
			"topology", "network.preset", "network.link_delay", "network.routing",
			"site", "workload", "origin.nodes",
			"cdn.surrogates", "cdn.siting", "cdn.storage", "cdn.placement_file", "cdn.placement", "cdn.demand",
			"cdn.learn", "cdn.save_placement", "cdn.bound", "cdn.bound_iterations",
		},
		Except: []string{"workload.flash_crowd", "workload.daily", "workload.drift"},
		Defaults: map[string]string{
			"site.generate.model":     "uniform",
			"site.generate.objects":   "1000",
			"workload.generate.model": "zipf",
			"origin.nodes":            "leaves",
			"cdn.surrogates":          "leaves",
		},
	}
}

// Describe implements [study.Study].
func (Study) Describe(points []*config.Point) results.Plan {
	plan := results.Plan{
		Headline: "relative_hops",
		Metrics: []results.Metric{
			{Name: "mean_hops", Label: "Mean hops", Better: results.Lower, Brief: true},
			{Name: "relative_hops", Label: "Hop count relative to no CDN", Better: results.Lower},
			{Name: "copies", Label: "Copies"},
		},
		Figures: []results.Figure{
			{
				Name: "relative-hops", Title: "Hops, relative to origins alone",
				Metrics: []string{"relative_hops"},
			},
		},
	}
	placing.DescribeBound(&plan, points, "hops")
	return plan
}

// Check implements [study.Study].
func (Study) Check(in *inputs.Builder, size *cost.Scale) error {
	w, err := study.CheckQuickly(in, size, newWorld)
	if err != nil {
		return err
	}
	size.CountWorkload(w.load)
	size.Surrogates, size.Origins = float64(w.surrogates), float64(len(w.origins))
	if err := placing.CheckSize(in, len(w.routers), w.load.Site.Objects(), countsDemand(in.Point)); err != nil {
		return err
	}
	if _, _, err := in.SplitForLearning(w.load); err != nil {
		return err
	}
	if s := w.instance(in); in.CDN.Placement == config.FromFile {
		_, err = placing.ReadFile(in, s)
	}
	return err
}

// Run implements [study.Study].
func (Study) Run(_ context.Context, in *inputs.Builder, files study.Files) (study.Result, error) {
	w, err := newWorld(in)
	if err != nil {
		return study.Result{}, err
	}
	learnt, judged, err := w.demands(in)
	if err != nil {
		return study.Result{}, err
	}
	s := w.instance(in)
	s.Problem.Distance = w.distances()
	truth := judged.Apply(*s.Problem)
	s.Problem = in.KnownDemand(learnt).Apply(*s.Problem)
	stored, err := placing.Place(in, s, files)
	if err != nil {
		return study.Result{}, err
	}
	metrics, err := metricsOf(truth, stored)
	if err != nil {
		return study.Result{}, err
	}
	gap, err := placing.Gap(in, truth, stored)
	maps.Copy(metrics, gap)
	assumptions := []string{
		"Clients are at the leaves, and each request goes to the nearest holder of its object. " +
			"Only hops count: there are no rates, delays or queues.",
	}
	if in.Repeat == 0 {
		assumptions = append(assumptions, in.DescribeGraph(w.routes.Graph()))
	}
	return study.Result{Run: results.Run{Metrics: metrics, Assumptions: assumptions}}, err
}

func metricsOf(p *placement.Problem, stored placement.Placement) (results.Values, error) {
	alone, err := p.Cost(make(placement.Placement, len(stored)))
	if err != nil {
		return nil, err
	}
	cost, err := p.Cost(stored)
	return results.Values{
		"mean_hops": cost, "relative_hops": cost / alone, "copies": float64(len(slices.Concat(stored...))),
	}, err
}
