package inputs

import (
	"errors"
	"math/rand/v2"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/sim"
)

// Routes returns the run's routes, over a connected graph whose links all
// have a delay and, in a study that sends packets, a rate.
func (in *Builder) Routes() (*topology.Routes, error) {
	var graph *topology.Graph
	if path := in.Topology.File; path != "" {
		file, err := in.Shared.Files.Graph(in.Topology)
		if err != nil {
			return nil, in.Errorf("topology.file", "%v", err)
		}
		for _, warning := range file.Warnings {
			in.Warnf("%s: %s", path, warning)
		}
		whole := file.Graph
		graph = file.Largest
		if graph.Nodes() < whole.Nodes() {
			in.Warnf("%s: not connected; using its largest component, "+
				"which leaves out %s of its %s nodes and %s of its %s links", path,
				input.Count(whole.Nodes()-graph.Nodes()), input.Count(whole.Nodes()),
				input.Count(len(whole.Links())-len(graph.Links())), input.Count(len(whole.Links())))
		}
		in.warnOfDefaults(graph)
	}
	routes, err := in.Shared.routes.get(in.RoutesKey(), func() (*topology.Routes, error) {
		graph, err := in.Graph(graph)
		if err != nil {
			return nil, err
		}
		complete := graph.WithDefaults(int64(in.Network.LinkRate), sim.Time(in.Network.LinkDelay))
		return topology.NewRoutes(complete, in.Network.Metric()), nil
	})
	switch {
	case errors.Is(err, errNoCore):
		return nil, in.Errorf("topology.core", "%v", err)
	case err != nil:
		return nil, in.Errorf("topology.generate", "%v", err)
	}
	if g := routes.Graph(); in.Network.Metric() == topology.Policy && g.ASes() == g.Nodes() {
		in.Warnf("network.routing: every router of this topology is its own AS, " +
			"so policy routes have the fewest hops")
	}
	in.warnOfRoutesByHops(routes.Graph())
	return routes, nil
}

// Graph returns the graph from the run's file or, if that is nil, a generated
// one, pruned if the run asks for the core.
func (in *Builder) Graph(fromFile *topology.Graph) (graph *topology.Graph, err error) {
	graph = fromFile
	if graph == nil {
		if graph, err = generateGraph(in.Topology.Generate, in.Streams().Stream("topology")); err != nil {
			return nil, err
		}
	}
	if in.Topology.Core {
		graph = graph.Core()
		if graph.Nodes() < 2 {
			return nil, errNoCore
		}
	}
	return graph, nil
}

func generateGraph(g config.TopologyGenerator, rng *rand.Rand) (*topology.Graph, error) {
	switch g.Model {
	case "ring":
		return topology.Ring{Nodes: g.Nodes, Splits: g.Splits}.Generate()
	case "random":
		return topology.Random{Nodes: g.Nodes, MeanDegree: g.MeanDegree}.Generate(rng)
	case "power-law":
		return topology.PowerLaw{Nodes: g.Nodes, MeanDegree: g.MeanDegree}.Generate(rng)
	case "transit-stub":
		return topology.TransitStub{
			Nodes: g.Nodes, MeanDegree: g.MeanDegree, TransitNodes: g.TransitNodes, Stubs: g.Stubs,
			StubNodes: g.StubNodes,
		}.Generate(rng)
	case "two-level":
		return topology.TwoLevel{Nodes: g.Nodes, MeanDegree: g.MeanDegree, ASes: g.ASes}.Generate(rng)
	}
	return topology.Waxman{
		Nodes: g.Nodes, MeanDegree: g.MeanDegree, Reach: g.Reach, DelayAcross: sim.Time(g.DelayAcross),
	}.Generate(rng)
}

var errNoCore = errors.New("the topology is a tree, so it has no core; do without core, or give it more links")
