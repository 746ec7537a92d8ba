// Package siting asks where servers should go (Radoslavov, Govindan and Estrin 2001, §4).
package siting

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/surrogate/siting"
)

// referenceMethod is the method that efficiency_ratio compares with.
const referenceMethod = "greedy"

// Study implements [study.Study].
type Study struct{}

// Keys implements [study.Study].
func (Study) Keys() keys.Variant {
	return keys.Variant{
		Name: "siting",
		Uses: []string{
			"topology", "network.preset", "network.link_delay", "network.routing",
			"clients.file", "clients.placement", "clients.share", "clients.strength",
			"cdn.surrogates", "cdn.siting",
		},
	}
}

// Describe implements [study.Study].
func (Study) Describe(points []*config.Point) results.Plan {
	figures := []results.Figure{
		{Name: "map", Title: "The sites that were chosen", Network: siteNetwork, Most: 4},
		{
			Name: "mean-hops", Title: "Hops from a client to its nearest surrogate",
			Metrics: []string{"mean_hops"},
		},
		{
			Name: "efficiency-ratio", Title: "Hops, relative to greedy siting",
			Metrics: []string{"efficiency_ratio"},
		},
	}
	// With one method the question is where the sites are, and with several which is best.
	if slices.ContainsFunc(points, func(p *config.Point) bool {
		return p.CDN.Siting != points[0].CDN.Siting ||
			!slices.Equal(p.CDN.Surrogates.Names, points[0].CDN.Surrogates.Names)
	}) {
		slices.Reverse(figures)
	}
	return results.Plan{
		Headline: "efficiency_ratio",
		Metrics: []results.Metric{
			{Name: "mean_hops", Label: "Mean hops to a surrogate", Better: results.Lower, Brief: true},
			{Name: "efficiency_ratio", Label: "Efficiency ratio", Better: results.Lower},
		},
		Figures: figures, Sites: siteNetwork, Tables: []string{study.SurrogatesTable},
	}
}

// Check implements [study.Study].
func (Study) Check(in *inputs.Builder, size *cost.Scale) error {
	if in.Clients.Placement == config.BesideSurrogates {
		return in.Errorf("clients.placement",
			"clients beside the surrogates are no hops away, wherever those go; "+
				"in the siting study use random, affinity, disaffinity or file")
	}
	if in.Network.Metric() == topology.Delay {
		return in.Errorf("network.routing",
			"the siting study counts hops, so its routes cannot go by delay; use hops or policy, "+
				"or the response-time study")
	}
	routes, err := in.Routes()
	if err != nil {
		return err
	}
	_, surrogateErr := in.NamedSurrogates(routes.Graph())
	listed, clientErr := in.ListedClients(routes.Graph())
	if listed != nil {
		warnIfSaturated(in, occupied(listed))
	} else if clientErr == nil {
		warnIfSaturated(in, inputs.DrawnRouters(in.Clients, routes.Graph().Nodes()))
	}
	return errors.Join(surrogateErr, clientErr, cost.CheckSiting(in, size))
}

// Run implements [study.Study].
func (Study) Run(_ context.Context, in *inputs.Builder, _ study.Files) (study.Result, error) {
	routes, err := in.Routes()
	if err != nil {
		return study.Result{}, err
	}
	clients, err := in.ClientCounts(routes.Graph())
	if err != nil {
		return study.Result{}, err
	}
	sites, hops, reference, err := meanHops(in, routes, clients)
	if err != nil {
		return study.Result{}, err
	}
	result := study.Result{Run: results.Run{
		Metrics:     results.Values{"mean_hops": hops, "efficiency_ratio": hops / reference},
		Assumptions: assumptions(in, routes.Graph()),
	}}
	if warnIfSaturated(in, occupied(clients)) {
		result.Metrics["efficiency_ratio"] = math.NaN()
	}
	recordSites(in, routes, sites, &result)
	return result, nil
}

// occupied counts the routers that have clients.
func occupied(clients []int) (routers int) {
	for _, count := range clients {
		routers += min(count, 1)
	}
	return routers
}

// warnIfSaturated reports whether each of so many routers with clients could have a site.
// The best is then 0 hops, and a ratio to what greedy leaves says nothing of a method.
func warnIfSaturated(in *inputs.Builder, routers int) bool {
	if siteCount(in.Point) < routers {
		return false
	}
	more := "raise clients.share"
	if in.Clients.Placement == "file" {
		more = "list more routers in clients.file"
	}
	in.Warnf("cdn.surrogates: the clients are at only %s, so with as many sites or more each "+
		"can have one at 0 hops, and efficiency_ratio is left empty; take fewer sites, or %s",
		input.Plural(routers, "router"), more)
	return true
}

func siteCount(p *config.Point) int { return max(p.CDN.Surrogates.Count, len(p.CDN.Surrogates.Names)) }

// MaySaturate reports whether a point may have as many sites as routers with clients.
func MaySaturate(p *config.Point) bool {
	return p.Topology.File != "" || p.Topology.Core || p.Clients.Placement == "file" ||
		siteCount(p) >= inputs.DrawnRouters(p.Clients, p.Topology.Generate.Nodes)
}

// Estimate implements [study.Study].
func (Study) Estimate(in *inputs.Builder, size *cost.Scale) (w cost.Work) {
	clients := size.Nodes * cost.If(in.Clients.Share > 0, float64(in.Clients.Share), 1)
	reference := cost.SitingTerm(in, size, referenceMethod, clients)
	reference.Key, reference.Shared = cost.GraphKey(in), in.FingerprintWithout("cdn.siting")
	w.Add(cost.InputTerms(in, size)...)
	w.Add(cost.ClientsTerm(in, size),
		reference, cost.Term{Key: "cdn.surrogates", Seconds: size.Surrogates * cost.Distances(in, size)})
	if in.CDN.Siting != referenceMethod {
		w.Add(cost.SitingTerm(in, size, in.CDN.Siting, clients))
	}
	return w
}

// meanHops returns the run's sites, and the clients' mean hops to them and to as many
// that greedy sites.
func meanHops(
	in *inputs.Builder, routes *topology.Routes, clients []int,
) (sites []int, hops, reference float64, err error) {
	p := &siting.Problem{Routes: routes, Count: in.CDN.Surrogates.Count, Clients: clients}
	if in.CDN.Siting == referenceMethod {
		sites, reference, err = referenceSites(in, p)
		return sites, reference, reference, err
	}
	if sites, err = in.SurrogateSites(routes, clients); err != nil {
		return nil, 0, 0, err
	}
	p.Count = len(sites)
	if hops, err = p.Cost(sites); err == nil {
		_, reference, err = referenceSites(in, p)
	}
	return sites, hops, reference, err
}

// referenceSites returns greedy's sites and their mean hops. They are computed once for
// all the runs that differ only in method.
func referenceSites(in *inputs.Builder, p *siting.Problem) (sites []int, hops float64, err error) {
	key := in.FingerprintWithout("cdn.siting")
	sites, err = in.Shared.ReferenceSites(key, func() ([]int, error) { return in.SolveSiting(referenceMethod, p) })
	if err == nil {
		hops, err = in.Shared.Reference(key, func() (float64, error) { return p.Cost(sites) })
	}
	return sites, hops, err
}

func assumptions(in *inputs.Builder, graph *topology.Graph) []string {
	assumptions := []string{
		"Every surrogate holds everything and serves any number of clients, and each client uses " +
			"the one fewest hops away. Only hops count: there are no rates, delays or queues.",
		"Greedy and swap know where the very clients that are measured are. " +
			"The other built-in methods see only the topology.",
	}
	if in.Topology.File == "" {
		assumptions = append(assumptions, "The topology is generated, not a measured map of the Internet.")
	}
	if in.Repeat == 0 {
		assumptions = append(assumptions, in.DescribeGraph(graph))
	}
	return assumptions
}
