package dimensioning

import (
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/clientgen"
	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate/dimension"
	"github.com/cdnlab/cdnlab/webgraph"
)

// A world is a dimensioning problem, with what its demand was made from.
type world struct {
	problem    *dimension.Problem
	routes     *topology.Routes
	site       *webgraph.Site
	requests   float64
	popularity []float64 // by object; it adds up to 1
}

func newWorld(in *inputs.Builder) (*world, error) {
	routes, err := in.Routes()
	if err != nil {
		return nil, err
	}
	load, err := in.UsualWorkload()
	if err != nil {
		return nil, err
	}
	graph, s := routes.Graph(), &in.Plan
	if cells := int64(graph.Nodes()) * int64(load.Site.Objects()); cells > cost.MaxPlanCells {
		return nil, in.Errorf("plan",
			"objects times routers is %s, and a plan takes up to %s; use fewer of either",
			input.Count(cells), input.Count(cost.MaxPlanCells))
	}
	w := &world{routes: routes, site: load.Site, requests: float64(load.Requests)}
	if w.popularity, err = overallPopularity(in, load); err != nil {
		return nil, err
	}
	weights, err := askingWeights(in, graph, "plan.demand", s.Demand)
	if err != nil {
		return nil, err
	}
	w.problem = &dimension.Problem{
		Graph: graph, Alpha: s.Alpha, AccessCost: 1, MaxHops: s.MaxHops,
		MaxDelay: sim.Time(s.MaxDelay), Failures: s.Failures,
		Storage: s.Capacity.Each(graph.Nodes(), float64(load.Site.Bytes())),
	}
	var traffic float64
	for k, size := range load.Site.Sizes() {
		// A log may have empty objects, and a problem may not.
		bytes := float64(max(size, 1))
		w.problem.Objects = append(w.problem.Objects, dimension.Object{Size: bytes, BitRate: bytes})
		traffic += float64(bytes * w.popularity[k] * w.requests)
	}
	w.problem.LinkCapacity = s.LinkCapacity.Each(len(graph.Links()), traffic)
	w.problem.Demand, err = w.demand(in, w.popularity, weights)
	return w, err
}

// overallPopularity returns each object's share of the requests: the expected
// value under Zipf's law, and otherwise as counted.
func overallPopularity(in *inputs.Builder, load inputs.Workload) ([]float64, error) {
	if in.Workload.Generate.Model == "zipf" {
		return scaledTo(1, clientgen.ZipfPopularity(load.Site.Objects(), in.Workload.Generate.Exponent)), nil
	}
	counted, err := in.CountDemand(load, make([]int32, load.Clients), 1, false)
	return scaledTo(1, counted.Popularity), err
}

// scaledTo scales values in place to add up to total, unless they are all 0.
func scaledTo(total float64, values []float64) []float64 {
	var sum float64
	for _, v := range values {
		sum += v
	}
	for i, v := range values {
		if v > 0 {
			values[i] = v / sum * total
		}
	}
	return values
}

// askingWeights returns each node's share of the requests under the demand that
// the given section describes.
func askingWeights(
	in *inputs.Builder, graph *topology.Graph, section string, d config.PlanDemand,
) ([]float64, error) {
	counts := slices.Repeat([]int{1}, graph.Nodes())
	if d.File != "" {
		var err error
		if counts, err = inputs.ReadClients(string(d.File), graph); err != nil {
			return nil, in.Errorf(section+".file", "%v", err)
		}
	} else if d.At == "leaves" {
		counts = inputs.CountByRouter(graph, graph.Leaves())
	}
	weights := make([]float64, len(counts))
	for node, count := range counts {
		weights[node] = float64(count)
	}
	busy := slices.IndexFunc(counts, func(count int) bool { return count > 0 })
	if busy < 0 {
		return nil, in.Errorf("plan.demand.at", "the topology has no leaves; use all")
	}
	if d.BusyNode != "" {
		var err error
		if busy, err = in.FindNode(graph, section+".busy_node", d.BusyNode); err != nil {
			return nil, err
		}
		if d.BusyShare == 0 && section == "plan.demand" && in.Plan.Judge.BusyShare == 0 {
			in.WarnAtf(section+".busy_node", "set aside: there is no busy_share")
		}
	}
	if d.BusyShare > 0 {
		weights[busy] = 0
		scaledTo(1-float64(d.BusyShare), weights)[busy] = float64(d.BusyShare)
	}
	return scaledTo(1, weights), nil
}

// demand returns the requests for each object at each node.
func (w *world) demand(in *inputs.Builder, popularity, weights []float64) ([][]float64, error) {
	tastes, regionOf := [][]float64{popularity}, make([]int32, len(weights))
	if in.Workload.Generate.Regions > 0 {
		var regional clientgen.Regional
		regional, regionOf = in.Regions(w.routes, len(popularity))
		tastes = make([][]float64, regional.Regions)
		for region := range tastes {
			var err error
			if tastes[region], err = regional.Popularity(popularity, region); err != nil {
				return nil, err
			}
		}
	}
	demand := make([][]float64, len(popularity))
	for k := range demand {
		demand[k] = make([]float64, len(weights))
		for node, weight := range weights {
			demand[k][node] = w.requests * weight * tastes[regionOf[node]][k]
		}
	}
	return demand, nil
}

// predict returns the costs by equations 35 and 31 of Wauters et al. for objects
// of the mean size, or NaN if the demand is not by Zipf's law.
func (w *world) predict(in *inputs.Builder) (transport, storage float64) {
	g := in.Workload.Generate
	if g.Model != "zipf" || g.Regions > 0 {
		return math.NaN(), math.NaN()
	}
	rules := dimension.Rules{
		Nodes: w.problem.Graph.Nodes(), Objects: w.site.Objects(), Requests: w.requests,
		Exponent: g.Exponent, Alpha: in.Plan.Alpha,
	}
	size := float64(w.site.Bytes()) / float64(w.site.Objects())
	return size * (w.requests + rules.Transport()), size * rules.Storage()
}
