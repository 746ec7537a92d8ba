package responsetime

import (
	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate"
)

// newLayout puts the run's servers and clients on the topology.
func newLayout(in *inputs.Builder, routes *topology.Routes, load inputs.Workload) (surrogate.Layout, error) {
	origins, err := in.OriginRouters(routes.Graph())
	if err != nil {
		return surrogate.Layout{}, err
	}
	surrogates, clients, err := in.Locate(routes, load.Clients)
	if err != nil {
		return surrogate.Layout{}, err
	}
	layout := surrogate.Layout{
		Routes: routes, Origins: origins, OriginAccess: in.Origin.Access.Link(),
		Clients: clients, ClientAccess: config.ServerAccess(in.Clients.Access).Link(),
		Sizes: load.Site.Sizes(), Origin: in.ObjectOrigins(load.Site.Objects(), len(origins)),
	}
	if in.CDN.Exists() {
		layout.Surrogates, layout.ServerAccess = surrogates, in.CDN.Access.Link()
	}
	return layout, nil
}

// newCDN returns the run's CDN, with nothing stored yet.
func newCDN(
	in *inputs.Builder, routes *topology.Routes, load inputs.Workload,
) (cdn surrogate.Config, err error) {
	c, clients := &in.CDN, &in.Clients
	cdn = surrogate.Config{
		FalsePositiveRate: float64(c.Catalog.FalsePositiveRate), CatalogInterval: sim.Time(c.Catalog.Interval),
		Relay: c.Relay, ShareFetches: c.ShareFetches, SecondRequest: c.Admission == "second-request",
		Lifetime: sim.Time(c.Lifetime), KeepAlive: sim.Time(clients.KeepAlive),
		Detection:       sim.Time(c.Detection),
		SurrogateLimits: c.Limits.Model(), OriginLimits: in.Origin.Limits.Model(),
		Patience: surrogate.Patience{
			Timeout: sim.Time(clients.Timeout), Retries: clients.Retries,
			Wait: sim.Time(clients.RetryWait), Growth: clients.RetryGrowth,
		},
		Streams: in.Streams(),
	}
	if err := setRouting(in, &cdn); err != nil {
		return cdn, err
	}
	if cdn.Layout, err = newLayout(in, routes, load); err == nil {
		cdn.Failures, err = findFailures(in, &cdn.Layout)
	}
	return cdn, err
}

// setRouting gives the CDN the strategies that cdn.redirect and cdn.misses name.
func setRouting(in *inputs.Builder, cdn *surrogate.Config) (err error) {
	if in.CDN.Exists() {
		if cdn.RedirectBy, err = in.Shared.Methods.Routing(in.CDN.Redirect); err != nil {
			return err
		}
	}
	if !in.CDN.Cooperates() {
		cdn.Misses = surrogate.ToOrigin
		return nil
	}
	cdn.MissesBy, err = in.Shared.Methods.Routing(in.CDN.Misses)
	return err
}

// newNetwork returns an idle network on the given engine.
func newNetwork(in *inputs.Builder, engine *sim.Engine, routes *topology.Routes) (netmodel.Network, error) {
	if err := in.Network.TCP.Model().Validate(); err != nil {
		return nil, in.Errorf("network.tcp", "%v", err)
	}
	network, err := netmodel.New(netmodel.Model(in.Network.Model), engine, netmodel.Config{
		Routes: routes, Queue: in.Network.Queue, Loss: float64(in.Network.Loss),
		TCP: in.Network.TCP.Model(), Streams: in.Streams(), Silence: sim.Time(in.Clients.Timeout) / 4,
	})
	if err != nil {
		return nil, in.Errorf("network", "%v", err)
	}
	return network, nil
}
