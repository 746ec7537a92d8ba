package surrogate

import (
	"context"
	"fmt"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate/internal/directory"
	"github.com/cdnlab/cdnlab/traces"
)

// cdn is the state of one run.
type cdn struct {
	Config
	engine  *sim.Engine
	net     netmodel.Network
	observe func(Outcome) // may be nil
	watched EventKind     // those that Watch is told of
	chance  sim.Hash
	err     error // the first that has stopped the run

	dispatcher *dispatcher
	directory  *directory.Directory // the dispatcher's

	servers    []server
	surrogates []server // the first of the servers
	clients    []netmodel.Host
	linksDown  map[int]int // by link, the failures that hold it down

	requests    pool[request]
	fetches     pool[fetch]
	exchanges   pool[exchange]
	connections pool[connection]
	idle        idleConnections

	bytesSent    int64 // of objects, by all servers, in the warm-up too
	warmUpTotals Totals

	arrivals
}

// Run plays the requests on a network that runs on the given engine. It calls observe,
// unless that is nil, once for each request, when it ends. It returns when the network
// is quiet, with the totals of each surrogate and then of each origin.
//
// If requests is a [traces.WaitingSource], it is told of the end of each.
func Run(
	ctx context.Context, engine *sim.Engine, net netmodel.Network, cfg Config,
	requests traces.Source, observe func(Outcome),
) ([]Totals, error) {
	c, err := newCDN(engine, net, cfg, observe)
	if err != nil {
		return nil, err
	}
	if err := c.run(ctx, requests); err != nil {
		return nil, err
	}
	return c.totals()
}

func newCDN(engine *sim.Engine, net netmodel.Network, cfg Config, observe func(Outcome)) (*cdn, error) {
	if err := cfg.validate(); err != nil {
		return nil, err
	}
	c := &cdn{
		Config: cfg, engine: engine, net: net,
		observe: observe, watched: cfg.watchedKinds(), chance: cfg.chance(),
		linksDown: map[int]int{}, idle: idleConnections{},
	}
	d, err := newDispatcher(&c.Config, engine.Now)
	if err != nil {
		return nil, err
	}
	c.dispatcher, c.directory = d, d.directory
	if err := c.attach(); err != nil {
		return nil, err
	}
	c.scheduleChanges()
	return c, nil
}

// attach puts the hosts on the network. Clients come first, so that their
// identities do not depend on the number of servers.
func (c *cdn) attach() error {
	c.clients = make([]netmodel.Host, len(c.Clients))
	for i, router := range c.Clients {
		host, err := c.net.Attach(int(router), c.ClientAccess)
		if err != nil {
			return fmt.Errorf("client %d: %w", i, err)
		}
		c.clients[i] = host
	}
	for i, router := range c.Layout.servers() {
		host, err := c.net.Attach(router, c.access(i))
		if err != nil {
			return fmt.Errorf("server %d: %w", i, err)
		}
		c.servers = append(c.servers, server{
			Server: c.directory.Server(i), Limits: c.limits(i), cdn: c, index: i, host: host,
		})
	}
	c.surrogates = c.servers[:len(c.Surrogates)]
	for i := range c.surrogates {
		s := &c.surrogates[i]
		s.fetching = map[int32]*fetch{}
		s.publishTimer.Init(sim.NewKey(classPublish, uint64(i)), sim.HandlerFunc(s.publish))
	}
	return nil
}

func (c *cdn) run(ctx context.Context, requests traces.Source) error {
	c.startArrivals(requests)
	if c.err != nil {
		return c.err
	}
	if err := c.engine.Run(ctx); err != nil {
		return err
	}
	return c.err
}

// fail stops the run with an error.
func (c *cdn) fail(err error) {
	if c.err == nil {
		c.err = err
	}
	c.engine.Halt()
}
