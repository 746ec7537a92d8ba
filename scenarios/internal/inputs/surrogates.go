package inputs

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/clientgen"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/surrogate/siting"
)

// NamedSurrogates returns the surrogates' routers if the settings fix them, and
// nil if siting is to choose them or none are needed.
func (in *Builder) NamedSurrogates(graph *topology.Graph) ([]int, error) {
	if strings.HasPrefix(in.CDN.Siting, "max-as-") && graph.ASes() == graph.Nodes() {
		in.Warnf("Every node of the topology is an AS of its own, so %s is max-fanout.", in.CDN.Siting)
	}
	if count := in.CDN.Surrogates.Count; in.Study == "response-time" && in.CDN.Siting == "random" &&
		count > graph.Nodes() && count <= MaxSharingSurrogates {
		return in.sharedRouters(graph.Nodes(), count), nil
	}
	return in.NamedNodes(graph, "cdn.surrogates", "surrogates", in.CDN.Surrogates)
}

// MaxSharingSurrogates is the most surrogates that may outnumber the routers.
const MaxSharingSurrogates = 10_000

// sharedRouters deals more surrogates than routers out evenly, in random order.
func (in *Builder) sharedRouters(nodes, surrogates int) []int {
	in.Warnf("There are %d surrogates on %d routers, "+
		"so some share a router, and the clients that are nearest to it.", surrogates, nodes)
	order, routers := in.Streams().Stream("siting").Perm(nodes), make([]int, surrogates)
	for i := range routers {
		routers[i] = order[i%nodes]
	}
	return routers
}

// Locate returns the router of each surrogate and of each of so many clients.
func (in *Builder) Locate(
	routes *topology.Routes, clients int,
) (surrogates []int, clientsAt []int32, err error) {
	if in.Clients.Placement == config.BesideSurrogates {
		surrogates, err = in.SurrogateSites(routes, nil)
		return surrogates, clientgen.Group(clients, surrogates, in.Streams().Stream("clients")), err
	}
	if clientsAt, err = in.clientRouters(routes.Graph(), clients); err != nil {
		return nil, nil, err
	}
	surrogates, err = in.SurrogateSites(routes, CountByRouter(routes.Graph(), clientsAt))
	return surrogates, clientsAt, err
}

// SurrogateSites returns the router of each surrogate, given the number of clients at
// each router, or nil to weigh all routers alike.
func (in *Builder) SurrogateSites(routes *topology.Routes, clients []int) ([]int, error) {
	routers, err := in.NamedSurrogates(routes.Graph())
	if err != nil || routers != nil || in.CDN.Surrogates.Count == 0 {
		return routers, err
	}
	return in.SolveSiting(in.CDN.Siting, &siting.Problem{
		Routes: routes, Count: in.CDN.Surrogates.Count, Clients: clients,
	})
}

// SolveSiting runs the method of that name, and checks its answer.
func (in *Builder) SolveSiting(name string, p *siting.Problem) ([]int, error) {
	chosen, err := in.Shared.Methods.Siting(name)
	if err != nil {
		return nil, err
	}
	routers, err := chosen.Site(p, in.Streams().Stream("siting"))
	if err != nil {
		return nil, fmt.Errorf("siting %s: %w", name, err)
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(routers)))
	if len(routers) != p.Count || len(distinct) != p.Count || distinct[0] < 0 ||
		distinct[p.Count-1] >= p.Routes.Graph().Nodes() {
		return nil, fmt.Errorf("siting %s: its answer is not %d distinct nodes of the topology", name, p.Count)
	}
	return routers, nil
}
