package responsetime

import (
	"cmp"
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/placing"
	"github.com/cdnlab/cdnlab/surrogate"
	"github.com/cdnlab/cdnlab/surrogate/placement"
	"github.com/cdnlab/cdnlab/webgraph"
)

// placementBound has the columns of cdn.bound, which push finds before the run.
var placementBound = measurement{
	describe: func(plan *results.Plan, points []*config.Point) {
		placing.DescribeBound(plan, points, results.Seconds)
	},
	start: func(*simulation) study.Collector { return nil },
}

// push places objects in empty stores by what a workload asks of each surrogate,
// and returns the columns of cdn.bound.
func push(
	in *inputs.Builder, cdn *surrogate.Config, load inputs.Workload, files study.Files,
) (results.Values, error) {
	instance := newInstance(in, &cdn.Layout, load.Site, cdn.Stores)
	homes, err := cdn.Homes()
	if err != nil {
		return nil, err
	}
	learnt, err := in.LearnDemand(load, homes, len(instance.Problem.Capacity))
	if err != nil {
		return nil, err
	}
	idle := learnt.Apply(*instance.Problem)
	if idle.Distance, idle.PerByte, err = cdn.Costs(in.Network.TCP.Model(), nil); err != nil {
		return nil, err
	}
	if !in.CDN.Cooperates() {
		keepApart(idle, len(cdn.Stores))
	}
	instance.Problem = idle
	if in.CDN.ByLatency() {
		idle.PerByte = nil
	} else if in.CDN.Costs == "loaded" {
		if instance.Problem, err = underLoad(in, cdn, *idle, learnt.Span); err != nil {
			return nil, err
		}
	}
	stored, err := placing.Place(in, instance, files)
	if err != nil {
		return nil, err
	}
	for i := range cdn.Stores {
		fill(in, &cdn.Stores[i], instance, i, stored[i])
	}
	if in.CDN.Demand != "regional" {
		idle.LocalPopularity = nil // so that all methods are judged by one demand
	}
	return placing.Gap(in, idle, stored)
}

// newInstance returns the placement problem of a layout, without costs or demand.
// Its nodes are the surrogates, then the origins.
func newInstance(
	in *inputs.Builder, layout *surrogate.Layout, site *webgraph.Site, stores []surrogate.Store,
) *placing.Instance {
	p := &placement.Problem{
		Capacity: make([]int64, len(stores)+len(layout.Origins)), Size: site.Sizes(),
		Origin: slices.Clone(layout.Origin),
	}
	for i, store := range stores {
		forCache := int64(math.Round(float64(in.CDN.CacheShare) * float64(store.CacheBytes)))
		p.Capacity[i] = max(store.CacheBytes-forCache, 0)
	}
	for k := range p.Origin {
		p.Origin[k] += len(stores)
	}
	return &placing.Instance{
		Problem: p, Routers: inputs.RouterNames(layout.Routes.Graph(), layout.Surrogates), Site: site,
	}
}

// keepApart makes a peer's copy no cheaper than any origin's, for surrogates that
// do not ask each other.
func keepApart(p *placement.Problem, surrogates int) {
	for i := range surrogates {
		distance, perByte := slices.Max(p.Distance[i][surrogates:]), slices.Max(p.PerByte[i][surrogates:])
		for j := range surrogates {
			if j != i {
				p.Distance[i][j], p.PerByte[i][j] = distance, perByte
			}
		}
	}
}

// fill puts pushed objects in an empty store, and leaves its cache what remains.
func fill(in *inputs.Builder, store *surrogate.Store, instance *placing.Instance, index int, objects []int) {
	evictable := in.CDN.Pushed == "evictable"
	for _, k := range objects {
		if pinned, given := instance.Pinned[placing.Replica{Surrogate: index, Object: k}]; pinned ||
			!given && !evictable {
			store.Pinned = append(store.Pinned, k)
		} else {
			store.Preloaded = append(store.Preloaded, k)
		}
	}
	// The most popular go in last, so that they are not the first to be evicted.
	slices.SortStableFunc(store.Preloaded, func(a, b int) int {
		return cmp.Compare(instance.Problem.Popularity[a], instance.Problem.Popularity[b])
	})
	if evictable {
		store.CacheBytes -= instance.Bytes(store.Pinned)
	} else {
		store.CacheBytes += instance.Bytes(store.Preloaded) - instance.Problem.Capacity[index]
	}
}
