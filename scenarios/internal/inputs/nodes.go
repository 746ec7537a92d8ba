package inputs

import (
	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
)

// NamedNodes returns the routers that the value of a key fixes. If it is a
// count, it checks that the graph has that many and returns nil.
func (in *Builder) NamedNodes(graph *topology.Graph, key, things string, set config.NodeSet) ([]int, error) {
	if set.Count > graph.Nodes() {
		return nil, in.Errorf(key,
			"%s %s, but the topology has %s connected nodes; use fewer %[2]s or a larger topology",
			input.Count(set.Count), things, input.Count(graph.Nodes()))
	}
	var routers []int
	if set.Leaves {
		routers = graph.Leaves()
		if len(routers) == 0 {
			return nil, in.Errorf(key, "the topology has no leaves; give a count or a list of nodes")
		}
	}
	for _, name := range set.Names {
		router, err := in.FindNode(graph, key, name)
		if err != nil {
			return nil, err
		}
		routers = append(routers, router)
	}
	return routers, nil
}

// RouterNames returns the name of each router.
func RouterNames(graph *topology.Graph, routers []int) []string {
	names := make([]string, len(routers))
	for i, router := range routers {
		names[i] = graph.Name(router)
	}
	return names
}

// CountByRouter returns how often each router is listed.
func CountByRouter[T int | int32](graph *topology.Graph, routers []T) []int {
	counts := make([]int, graph.Nodes())
	for _, router := range routers {
		counts[router]++
	}
	return counts
}

// FindNode returns the router that the value of a key names.
func (in *Builder) FindNode(graph *topology.Graph, key, name string) (int, error) {
	node, ok := graph.Find(name)
	if !ok {
		part := "largest component"
		if in.Topology.Core {
			part = "core"
		}
		return 0, in.Errorf(key, "the topology's %s has no node %s; its names run from %q to %q",
			part, input.Quote(name), graph.Name(0), graph.Name(graph.Nodes()-1))
	}
	return node, nil
}
