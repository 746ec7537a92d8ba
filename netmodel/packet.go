package netmodel

import (
	"github.com/cdnlab/cdnlab/netmodel/internal/tcp"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
)

// packetNetwork is the packet-level Network.
type packetNetwork struct {
	engine     *sim.Engine
	counters   Counters
	playing    uint32 // the packet whose event it is, or 0
	lossy      bool   // whether any link has ever had a loss
	forwarding bool   // whether Fire is under way
	timer      sim.Timer
	untuned    int // packets moved since the calendar was tuned
	links      []link
	infos      []linkInfo // by link
	loses      []bool     // by link, whether it has a loss at present
	steps      []step
	ends       []*end // of all connections, open or spare
	packets    calendar

	wiring
	tcp        tcp.Config
	lossHash   sim.Hash
	conns      []*conn // open or spare
	spareConns []*conn
	spareSteps [32][]uint32 // by the class of their routeBlock
	scratch    []step       // for one route
}

func newPacket(engine *sim.Engine, cfg Config, specs []Access) *packetNetwork {
	n := &packetNetwork{
		engine: engine, wiring: newWiring(cfg, specs), tcp: cfg.TCP.config(),
		lossHash: cfg.Streams.Hash("loss"),
		links:    make([]link, 2*len(specs)), infos: make([]linkInfo, 2*len(specs)),
		loses: make([]bool, 2*len(specs)),
	}
	n.packets.init(n.rank)
	n.timer.Init(sim.NewKey(classLink, 0), n)
	for arc := range n.links {
		n.resetLink(step(arc), uint64(arc), specs[arc/2])
	}
	return n
}

func (n *packetNetwork) Counters() Counters {
	n.catchUp()
	c := n.counters
	c.Open = int64(len(n.conns) - len(n.spareConns))
	return c
}

func (n *packetNetwork) Traffic(arc topology.Arc) Traffic {
	n.catchUp()
	l := &n.links[arc]
	queued := float64(max(l.idleAt-n.engine.Now(), 0)) / l.nsPerByte
	return Traffic{Bytes: l.bytes, Drops: n.infos[arc].drops, Queued: int64(queued)}
}

func (n *packetNetwork) AccessDrops(id Host) int64 {
	n.catchUp()
	return n.wiring.AccessDrops(id)
}

func (n *packetNetwork) ResetCounters() {
	n.catchUp()
	n.counters = Counters{}
	for arc := range n.links {
		n.links[arc].bytes, n.infos[arc].drops = 0, 0
	}
	for id := range n.hosts {
		n.hosts[id].drops = 0
	}
}

// Attach also notes that, with the first attached host, a node that was a leaf may
// begin to carry the packets of others.
func (n *packetNetwork) Attach(router int, access Access) (Host, error) {
	host, err := n.wiring.Attach(router, access)
	if int(host) == n.routes.Graph().Nodes() {
		for _, e := range n.ends {
			e.transit = n.inTransit(e.host)
		}
	}
	return host, err
}

func (n *packetNetwork) Dial(id uint64, client, server Host, h Handler) Conn {
	c := take(&n.spareConns)
	if c.net == nil {
		n.conns = append(n.conns, c)
		for side := range c.ends {
			c.ends[side].index, n.ends = step(len(n.ends)), append(n.ends, &c.ends[side])
		}
	}
	c.net, c.id, c.handler, c.open = n, id, h, true
	for side, host := range [2]Host{client, server} {
		e := &c.ends[side]
		e.conn, e.side, e.host = c, Side(side), host
		e.transit = n.inTransit(host)
		e.tcp.Reset(&n.tcp, n.engine, sim.NewKey(classConn, e.id()), e, &c.ends[1-side].tcp)
		if n.plug(host) {
			n.setUpPort(host)
		}
	}
	n.route(c)
	c.ends[Client].tcp.Connect()
	return c
}

func (n *packetNetwork) setUpPort(id Host) {
	h := &n.hosts[id]
	if int(h.port) == len(n.links) {
		n.links, n.infos = append(n.links, link{}, link{}), append(n.infos, linkInfo{}, linkInfo{})
		n.loses = append(n.loses, false, false)
	}
	spec, first := n.accesses[h.access], 2*(uint64(len(n.specs))+uint64(id))
	spec.Loss = n.accessLoss(h)
	n.resetLink(h.port, first, spec)
	n.resetLink(h.port+1, first+1, spec)
}

// inTransit reports whether the links that leave a host may also carry others' packets.
func (n *packetNetwork) inTransit(id Host) bool {
	graph := n.routes.Graph()
	return int(id) < graph.Nodes() && (graph.Degree(int(id)) > 1 || len(n.hosts) > graph.Nodes())
}
