package cost

import (
	"github.com/cdnlab/cdnlab/internal/limits"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
)

// Searches reports whether a siting method searches the graph from every router.
func Searches(siting string) bool { return siting == "greedy" || siting == "swap" }

// CheckSiting refuses a method that the topology is too large for, and counts it.
func CheckSiting(in *inputs.Builder, size *Scale) error {
	routes, err := in.Routes()
	if err != nil {
		return err
	}
	size.CountGraph(routes.Graph())
	switch err := limits.Searched(routes.Graph().Nodes()); {
	case err != nil && in.Study == "siting":
		return in.Errorf(GraphKey(in),
			"the siting study compares every method with greedy, and %v in another study", err)
	case err != nil && Searches(in.CDN.Siting):
		return in.Errorf("cdn.siting", "%s: %v", in.CDN.Siting, err)
	}
	return nil
}

// ClientsTerm is that of choosing the routers that clients are at.
func ClientsTerm(in *inputs.Builder, size *Scale) Term {
	part := Term{Key: "clients.placement", What: "the clients' routers", Bytes: 24 * size.Nodes}
	if in.Clients.ByAffinity() {
		part.Seconds = float64(in.Clients.Share) * size.Nodes * 1.3 * size.sweep()
	}
	return part
}

// SitingTerm is that of a method, with clients at so many routers.
func SitingTerm(in *inputs.Builder, size *Scale, method string, clients float64) Term {
	part := Term{Key: "cdn.siting", What: "the distances from clients to every router"}
	if !Searches(method) {
		return part
	}
	const tableBytes = limits.SitingTableBytes
	table, passes := size.Nodes*clients, If(method == "swap", 8.0, 4.0)
	// The rows that the table has no room for are searched again in every pass.
	again := passes * max(1-tableBytes/max(table, 1), 0)
	part.Seconds = size.Nodes*(1+again)*Distances(in, size) + passes*table*2*Ns
	part.Bytes = 1.5 * min(table, tableBytes)
	return part
}

// Distances is the seconds that it takes to measure all routes to one router.
func Distances(in *inputs.Builder, size *Scale) float64 {
	return If(in.Network.Metric() == topology.Hops, size.sweep(), size.Search())
}
