package study

import (
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/results/report"
)

// DrawPart gives a network the chosen routers and links of a graph, in their order. It
// returns the index in n of each of those routers.
func DrawPart(n *report.Network, graph *topology.Graph, routers, links []bool) (index []int) {
	index = make([]int, len(routers))
	for router, drawn := range routers {
		if drawn {
			index[router] = len(n.Nodes)
			n.Nodes = append(n.Nodes, report.Node{Name: graph.Name(router)})
		}
	}
	for i, l := range graph.Links() {
		if links[i] {
			n.Links = append(n.Links, report.Link{A: index[l.A], B: index[l.B]})
		}
	}
	return index
}
