package cost

import (
	"cmp"
	"math"

	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/sim"
)

// A Scale holds the counts on which a run's work depends. They are first taken
// from the settings and the files, and a study's check then corrects those that
// it can measure.
type Scale struct {
	Nodes, Links, Leaves       float64
	onRing                     float64 // the nodes of a ring without its access trees; 0 for other graphs
	failures                   float64 // that a plan must survive
	Objects, siteLinks, bytes  float64 // of the site
	Clients, Requests, Seconds float64 // of the workload
	Surrogates, Origins        float64

	RequestBytes float64 // the mean size of what is asked for
	// Mean hops from a client to its surrogate, and between any two routers.
	Near, Far float64
}

// GuessScale reads the run's files, and generates nothing.
func GuessScale(in *inputs.Builder) (*Scale, error) {
	size := &Scale{failures: float64(in.Plan.Failures)}
	if !in.Uses("topology") {
		return size, nil
	}
	if g := in.Topology.Generate; in.Topology.File == "" {
		size.Nodes = float64(g.Nodes)
		level := size.Nodes
		for _, split := range g.Splits {
			level = min(level*float64(split), math.MaxInt32)
			size.Nodes += level
		}
		size.Links, size.Leaves = size.Nodes*max(g.MeanDegree/2, 1), size.Nodes/3
		size.Far = If(g.Model == "ring", float64(g.Nodes)/4, math.Log(size.Nodes))
		size.Near = size.Far / 2
		size.onRing = If(g.Model == "ring", float64(g.Nodes), 0)
	} else if file, err := in.Shared.Files.Graph(in.Topology); err == nil {
		size.CountGraph(file.Largest)
	} else {
		return nil, in.Errorf("topology.file", "%v", err)
	}
	size.Surrogates, size.Origins = size.count(in.CDN.Surrogates), size.count(in.Origin.Nodes)
	return size, guessWorkload(in, size)
}

func (size *Scale) count(set config.NodeSet) float64 {
	return If(set.Leaves, size.Leaves, float64(set.Count+len(set.Names)))
}

func guessWorkload(in *inputs.Builder, size *Scale) error {
	site, load := in.Site.Generate, in.Workload.Generate
	size.Objects, size.siteLinks = float64(site.Objects), float64(site.Links)
	size.bytes = cmp.Or(float64(site.TotalSize+in.Site.TotalSize),
		size.Objects*max(float64(site.MinSize+site.MaxSize)/2, 1))
	size.Clients, size.Requests = float64(load.Clients), float64(load.Requests)
	size.Seconds = sim.Time(load.Window).Seconds()
	switch {
	case in.Workload.File != "":
		load, err := in.UsualWorkload()
		if err != nil {
			return err
		}
		size.CountWorkload(load)
	case in.Site.File != "":
		file, err := in.Shared.Files.Site(in.Site)
		if err != nil {
			return in.Errorf("site.file", "%v", err)
		}
		size.Objects, size.siteLinks = float64(file.Site.Objects()), float64(file.Site.Stats().Links)
	}
	size.RequestBytes = size.bytes / max(size.Objects, 1)
	return nil
}

// CountGraph takes the counts of a topology that has been built.
func (size *Scale) CountGraph(graph *topology.Graph) {
	size.Nodes, size.Links = float64(graph.Nodes()), float64(len(graph.Links()))
	size.Leaves = float64(len(graph.Leaves()))
	if size.Links <= size.Nodes {
		if levels := graph.RingLevels(); levels != nil {
			size.onRing = float64(len(levels[0]))
		}
	}
	const samples = 4
	routes, total := topology.NewRoutes(graph, topology.Hops), int64(0)
	for i := range samples {
		for _, hops := range routes.Distances(nil, (2*i+1)*graph.Nodes()/(2*samples)) {
			total += hops
		}
	}
	size.Far = float64(total) / samples / size.Nodes
	size.Near = size.Far
}

// CountWorkload takes the counts of a workload that has been built.
func (size *Scale) CountWorkload(load inputs.Workload) {
	size.Objects, size.bytes = float64(load.Site.Objects()), float64(load.Site.Bytes())
	size.Clients, size.Requests, size.Seconds = float64(load.Clients), float64(load.Requests), load.Span.Seconds()
}

// Search is the seconds that it takes to find all routes to one router.
func (size *Scale) Search() float64 {
	return (size.Nodes + size.Links) * math.Log2(size.Nodes+2) * 8 * Ns
}

// sweep is the seconds that it takes only to count all hops to one router.
func (size *Scale) sweep() float64 { return (size.Nodes + size.Links) * 7 * Ns }
