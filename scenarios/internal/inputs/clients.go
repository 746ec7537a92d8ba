package inputs

import (
	"math"
	"math/rand/v2"

	"github.com/cdnlab/cdnlab/clientgen"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
)

// clientRouters returns the router of each of a workload's clients, under any
// placement but beside-surrogates.
func (in *Builder) clientRouters(graph *topology.Graph, clients int) ([]int32, error) {
	rng := in.Streams().Stream("clients")
	if in.Clients.Placement == "file" {
		counts, err := in.ListedClients(graph)
		return clientgen.Apportion(clients, counts, rng), err
	}
	routers, err := drawRouters(in.Clients, graph, rng)
	if in.Clients.Placement == "random" {
		return clientgen.Scatter(clients, routers, rng), err
	}
	return clientgen.Group(clients, routers, rng), err
}

// ClientCounts returns the number of clients at each router, where there is no
// workload to say how many there are.
func (in *Builder) ClientCounts(graph *topology.Graph) ([]int, error) {
	if in.Clients.Placement == "file" {
		return in.ListedClients(graph)
	}
	routers, err := drawRouters(in.Clients, graph, in.Streams().Stream("clients"))
	return CountByRouter(graph, routers), err
}

// DrawnRouters returns how many of so many routers are drawn to have clients.
func DrawnRouters(c config.Clients, nodes int) int {
	return max(1, int(math.Round(float64(c.Share)*float64(nodes))))
}

// drawRouters draws the share of the routers that clients are at.
func drawRouters(c config.Clients, graph *topology.Graph, rng *rand.Rand) ([]int, error) {
	count := DrawnRouters(c, graph.Nodes())
	switch {
	case c.Placement == "affinity":
		return clientgen.Affinity(graph, count, c.Strength, rng)
	case c.Placement == "disaffinity":
		return clientgen.Affinity(graph, count, -c.Strength, rng)
	case count < graph.Nodes():
		return rng.Perm(graph.Nodes())[:count], nil
	}
	all := make([]int, count)
	for router := range all {
		all[router] = router
	}
	return all, nil
}

// ListedClients returns the number of clients that clients.file puts at each
// router, or nil under another placement.
func (in *Builder) ListedClients(graph *topology.Graph) ([]int, error) {
	if in.Clients.Placement != "file" {
		return nil, nil
	}
	if in.Clients.File == "" {
		return nil, in.Errorf("clients.placement", "is file, but there is no clients.file; name one")
	}
	counts, err := ReadClients(string(in.Clients.File), graph)
	if err != nil {
		return nil, in.Errorf("clients.file", "%v", err)
	}
	return counts, nil
}
