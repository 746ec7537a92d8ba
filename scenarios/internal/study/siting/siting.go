// Package siting asks where servers should go (Radoslavov, Govindan and Estrin 2001, §4).
package siting

import (
	"context"
	"errors"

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
func (Study) Describe([]*config.Point) results.Plan {
	return results.Plan{
		Headline: "efficiency_ratio",
		Metrics: []results.Metric{
			{Name: "mean_hops", Label: "Mean hops to a surrogate", Better: results.Lower, Brief: true},
			{Name: "efficiency_ratio", Label: "Efficiency ratio", Better: results.Lower},
		},
		Figures: []results.Figure{
			{
				Name: "efficiency-ratio", Title: "Hops, relative to greedy siting",
				Metrics: []string{"efficiency_ratio"},
			},
			{
				Name: "mean-hops", Title: "Hops from a client to its nearest surrogate",
				Metrics: []string{"mean_hops"},
			},
		},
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
	_, clientErr := in.ListedClients(routes.Graph())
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
	hops, reference, err := meanHops(in, routes, clients)
	if err != nil {
		return study.Result{}, err
	}
	if reference == 0 {
		in.Warnf("Where greedy puts a surrogate at every client's router, " +
			"efficiency_ratio is undefined and left empty.")
	}
	return study.Result{Run: results.Run{
		Metrics:     results.Values{"mean_hops": hops, "efficiency_ratio": hops / reference},
		Assumptions: assumptions(in, routes.Graph()),
	}}, nil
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

// meanHops returns the clients' mean hops to the run's surrogates, and to
// as many that greedy sites.
func meanHops(in *inputs.Builder, routes *topology.Routes, clients []int) (hops, reference float64, err error) {
	p := &siting.Problem{Routes: routes, Count: in.CDN.Surrogates.Count, Clients: clients}
	if in.CDN.Siting == referenceMethod {
		reference, err = referenceHops(in, p)
		return reference, reference, err
	}
	sites, err := in.SurrogateSites(routes, clients)
	if err != nil {
		return 0, 0, err
	}
	p.Count = len(sites)
	if hops, err = p.Cost(sites); err == nil {
		reference, err = referenceHops(in, p)
	}
	return hops, reference, err
}

// referenceHops is computed once for all the runs that differ only in method.
func referenceHops(in *inputs.Builder, p *siting.Problem) (float64, error) {
	return in.Shared.Reference(in.FingerprintWithout("cdn.siting"), func() (float64, error) {
		sites, err := in.SolveSiting(referenceMethod, p)
		if err != nil {
			return 0, err
		}
		return p.Cost(sites)
	})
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
