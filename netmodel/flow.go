package netmodel

import (
	"cmp"

	"github.com/cdnlab/cdnlab/netmodel/internal/tcp"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
)

// flowNetwork is the flow-level Network.
type flowNetwork struct {
	wiring
	sharing
	tcp             tcp.Config
	lossHash        sim.Hash
	silence         sim.Time
	scratchForecast tcp.Forecast
	conns           []*flowConn // open or spare
	spareConns      []*flowConn
}

func newFlow(engine *sim.Engine, cfg Config, specs []Access) *flowNetwork {
	n := &flowNetwork{
		wiring: newWiring(cfg, specs), tcp: cfg.TCP.config(), lossHash: cfg.Streams.Hash("loss"),
		silence: cmp.Or(max(cfg.Silence, 0), sim.Second),
	}
	n.engine, n.segment = engine, float64(cfg.TCP.MSS+tcp.HeaderBytes)
	n.links = make([]flowLink, 2*len(specs))
	n.reallocation.Init(sim.NewKey(classLink, 0), sim.HandlerFunc(n.reallocate))
	for arc := range n.links {
		n.links[arc].reset(specs[arc/2])
	}
	return n
}

func (n *flowNetwork) Counters() Counters {
	return Counters{Open: int64(len(n.conns) - len(n.spareConns))}
}

// Traffic includes what the pieces under way have sent. It leaves them as they are, since
// to bring them up to date would round their times differently.
func (n *flowNetwork) Traffic(arc topology.Arc) Traffic {
	bytes := n.links[arc].bytes
	for _, f := range n.links[arc].flows {
		data, _ := f.uncounted()
		addBytes(&bytes, data)
	}
	for _, f := range n.links[arc^1].flows {
		_, acks := f.uncounted()
		addBytes(&bytes, acks)
	}
	return Traffic{Bytes: bytes}
}

func (n *flowNetwork) ResetCounters() {
	for _, c := range n.conns {
		for side := range c.flows {
			c.flows[side].count()
		}
	}
	for l := range n.links {
		n.links[l].bytes = 0
	}
}

func (n *flowNetwork) Dial(id uint64, client, server Host, h Handler) Conn {
	c := take(&n.spareConns)
	if c.net == nil {
		n.conns = append(n.conns, c)
	}
	c.flowConnState = flowConnState{net: n, id: id, handler: h, hosts: [2]Host{client, server}}
	c.progress, _ = h.(ProgressHandler)
	c.timer.Init(sim.NewKey(classHandshake, id), c)
	for side, host := range c.hosts {
		c.flows[side].reset(c, Side(side))
		if n.plug(host) {
			n.setUpPort(&n.hosts[host])
		}
	}
	c.route(n.path(c.flows[Client].links[:0], client, server))
	c.sendSYN()
	return c
}

func (n *flowNetwork) setUpPort(h *host) {
	if int(h.port) == len(n.links) {
		n.links = append(n.links, flowLink{}, flowLink{})
	}
	n.links[h.port].reset(n.accesses[h.access])
	n.links[h.port+1].reset(n.accesses[h.access])
}

func (n *flowNetwork) Reroute(routes *topology.Routes) {
	n.routes = routes
	for _, c := range n.conns {
		if c.handler != nil {
			c.reroute()
		}
	}
}

func (n *flowNetwork) SetDown(id Host, down bool) {
	n.hosts[id].down = down
	if !down {
		return
	}
	for _, c := range n.conns {
		switch {
		case c.handler == nil:
		case c.hosts[Client] == id:
			c.fail()
		case c.hosts[Server] == id && c.accepted:
			c.crash()
		}
	}
}
