package streaming

import (
	"slices"

	"github.com/cdnlab/cdnlab/clientgen"
	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/streaming/playback"
	"github.com/cdnlab/cdnlab/sim"
)

// A world is a run of the streaming study, ready to be played.
type world struct {
	playback.Config
	routes *topology.Routes
	load   inputs.Workload
	bins   *study.Bins
	level  []int // by node: 0 in the core, and more down a ring's access trees
}

func newWorld(in *inputs.Builder) (*world, error) {
	routes, err := in.Routes()
	if err != nil {
		return nil, err
	}
	load, err := in.BuildWorkload()
	if err != nil {
		return nil, err
	}
	bins, err := study.NewBins(in, load)
	if err != nil {
		return nil, err
	}
	warmUp, err := study.WarmUp(in, load.Span)
	if err != nil {
		return nil, err
	}
	s, graph := &in.Streaming, routes.Graph()
	w := &world{routes: routes, load: load, bins: bins, level: make([]int, graph.Nodes()), Config: playback.Config{
		Graph: graph, Gamma: s.Gamma, Duration: sim.Time(s.Duration),
		Ties:    in.Streams().Hash("ties between routes"),
		Renting: s.Heuristic == "storage-renting", Rent: s.Alpha / float64(load.Requests), Slots: s.Slots,
		WarmUp: warmUp, End: load.Span, BinEdge: bins.Edge,
	}}
	// Only a generated ring has one-way trees: a file's links all go both ways.
	if len(in.Topology.Generate.Splits) > 0 {
		for level, nodes := range graph.RingLevels() {
			for _, node := range nodes {
				w.level[node] = level
			}
		}
	}
	if err := w.sizeLinks(in); err != nil {
		return nil, err
	}
	return w, w.populate(in)
}

func (w *world) sizeLinks(in *inputs.Builder) error {
	for _, link := range w.Graph.Links() {
		rate := keys.BitRate(link.Rate)
		streams := int64(rate / in.Streaming.BitRate)
		if streams == 0 {
			return in.Errorf("streaming.bit_rate",
				"a stream of %s does not fit the %s of the link from %s to %s; lower it, "+
					"or raise the link's rate",
				&in.Streaming.BitRate, &rate, input.Quote(w.Graph.Name(link.A)),
				input.Quote(w.Graph.Name(link.B)))
		}
		back := streams
		if w.level[link.B] > w.level[link.A] {
			back = 0
		}
		w.Capacity = append(w.Capacity, streams, back)
	}
	return nil
}

// populate puts origins, surrogates and clients on the graph.
func (w *world) populate(in *inputs.Builder) error {
	origins, err := w.origins(in)
	if err != nil {
		return err
	}
	w.Origin = in.ObjectOrigins(w.load.Site.Objects(), len(origins))
	for k, i := range w.Origin {
		w.Origin[k] = origins[i]
	}
	var others []int
	for node, count := range inputs.CountByRouter(w.Graph, origins) {
		if count == 0 {
			others = append(others, node)
		}
	}
	if w.Surrogates, err = w.choose(in, "streaming.surrogates", in.Streaming.Surrogates, others); err != nil {
		return err
	}
	if w.hasTrees() {
		others = w.Graph.Leaves()
	}
	edge, err := w.choose(in, "streaming.clients", in.Streaming.Clients, others)
	if err != nil {
		return err
	}
	if len(edge) == 0 {
		return in.Errorf("origin.nodes",
			"every router has an origin, which leaves none for clients; use fewer, or give streaming.clients")
	}
	if w.load.Clients < len(edge) {
		in.Warnf("There are %s clients for %s routers, so some routers ask for nothing.",
			input.Count(w.load.Clients), input.Count(len(edge)))
	}
	w.Clients = clientgen.Group(w.load.Clients, edge, in.Streams().Stream("clients"))
	w.load = in.Localise(w.load, w.routes, w.Clients)
	return nil
}

func (w *world) hasTrees() bool { return slices.Max(w.level) > 0 }

// origins returns the origins' routers. On a generated ring a count of them is
// spread evenly from node 0, so that a link has the same role in every repeat.
func (w *world) origins(in *inputs.Builder) ([]int, error) {
	count, ring := in.Origin.Nodes.Count, in.Topology.Generate.Nodes
	if in.Topology.Generate.Model == "ring" && count > 0 {
		if count > ring {
			return nil, in.Errorf("origin.nodes", "%d origins do not fit a ring of %d; use fewer", count, ring)
		}
		origins := make([]int, count)
		for i := range origins {
			origins[i] = i * ring / count
		}
		return origins, nil
	}
	origins, err := in.OriginRouters(w.Graph)
	if i := slices.IndexFunc(origins, func(node int) bool { return w.level[node] > 0 }); i >= 0 {
		return nil, in.Errorf("origin.nodes",
			"node %s is in an access tree, which no stream can leave; name nodes of the ring, 0 to %d",
			w.Graph.Name(origins[i]), ring-1)
	}
	return origins, err
}

// choose returns the routers that a key names, a count of the usual ones or, if
// the key is not given, all of those.
func (w *world) choose(in *inputs.Builder, key string, set config.NodeSet, usual []int) ([]int, error) {
	switch {
	case set.Count > len(usual):
		return nil, in.Errorf(key, "is %d, but there are %d routers to choose from; ask for fewer",
			set.Count, len(usual))
	case set.Count > 0:
		chosen := in.Streams().Stream(key).Perm(len(usual))[:set.Count]
		for i, j := range chosen {
			chosen[i] = usual[j]
		}
		return chosen, nil
	case set.Leaves || set.Names != nil:
		return in.NamedNodes(w.Graph, key, "routers", set)
	}
	return usual, nil
}
