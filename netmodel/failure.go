package netmodel

import "github.com/cdnlab/cdnlab/netmodel/topology"

// A link that is down loses every packet that arrives, so the packet path needs
// no test of its own for it.
const downLoss = 1

func (n *packetNetwork) Reroute(routes *topology.Routes) {
	n.catchUp()
	n.routes = routes
	for arc := range 2 * len(n.specs) {
		loss := n.specs[arc/2].Loss
		if routes.Down(arc / 2) {
			loss = downLoss
		}
		n.setLoss(step(arc), loss)
	}
	for _, c := range n.conns {
		if c.open {
			n.route(c)
		}
	}
}

func (n *packetNetwork) SetDown(id Host, down bool) {
	n.catchUp()
	h := &n.hosts[id]
	h.down = down
	if h.port != noPort {
		n.setLoss(h.port, n.accessLoss(h))
		n.setLoss(h.port+1, n.accessLoss(h))
	}
	for _, c := range n.conns {
		switch client, server := &c.ends[Client], &c.ends[Server]; {
		case !down || !c.open || client.host != id && server.host != id:
		case client.host == id || c.handler == nil:
			client.Broken()
		default:
			server.tcp.Crash()
		}
	}
}

func (n *packetNetwork) accessLoss(h *host) float64 {
	if h.down {
		return downLoss
	}
	return n.accesses[h.access].Loss
}
