package inputs

import (
	"slices"

	"github.com/cdnlab/cdnlab/netmodel/topology"
)

// OriginRouters returns the router of each origin.
func (in *Builder) OriginRouters(graph *topology.Graph) ([]int, error) {
	routers, err := in.NamedNodes(graph, "origin.nodes", "origins", in.Origin.Nodes)
	if err != nil {
		return nil, err
	}
	taken := make([]bool, graph.Nodes())
	for rng := in.Streams().Stream("origin"); len(routers) < in.Origin.Nodes.Count; {
		if router := rng.IntN(graph.Nodes()); !taken[router] {
			taken[router], routers = true, append(routers, router)
		}
	}
	return slices.Clip(routers), nil
}

// ObjectOrigins returns for each object the index of its origin.
func (in *Builder) ObjectOrigins(objects, origins int) []int {
	rng, of := in.Streams().Stream("origins of objects"), make([]int, objects)
	for k := range of {
		of[k] = rng.IntN(origins)
	}
	return of
}
