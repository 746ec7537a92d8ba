package netmodel

import (
	"cmp"
	"fmt"

	"github.com/cdnlab/cdnlab/netmodel/topology"
)

// wiring is what the models share: the hosts, and which links lie between them.
// Links are numbered by topology.Arc, and then come the ports. The opposite
// direction of link l is l^1.
type wiring struct {
	routes     *topology.Routes
	specs      []Access // by link of the graph
	hosts      []host
	accesses   []Access // of the hosts, which mostly share them; the first is no link
	queue      int
	ports      int // links in them, spare ones included
	sparePorts []step
	arcs       []topology.Arc // scratch for one route
}

// A host is a node of the graph, or hangs on one by an access link.
type host struct {
	router int
	drops  int64 // on its link, both ways
	access int32 // among the accesses; 0 for a node of the graph
	down   bool
	// port is the link up from a host with open connections. Idle hosts give theirs
	// back, so that a million clients do not keep two million links.
	port  step
	conns int
}

const noPort = -1

func newWiring(cfg Config, specs []Access) wiring {
	w := wiring{routes: cfg.Routes, specs: specs, accesses: []Access{{}}, queue: cfg.Queue}
	w.hosts = make([]host, cfg.Routes.Graph().Nodes())
	for node := range w.hosts {
		w.hosts[node] = host{router: node, port: noPort}
	}
	return w
}

func (w *wiring) Attach(router int, access Access) (Host, error) {
	if nodes := w.routes.Graph().Nodes(); router < 0 || router >= nodes {
		return 0, fmt.Errorf("there is no router %d; the graph has nodes 0 to %d", router, nodes-1)
	}
	access.Queue = cmp.Or(access.Queue, w.queue)
	if err := access.validate(); err != nil {
		return 0, fmt.Errorf("access link: %w", err)
	}
	if access != w.accesses[len(w.accesses)-1] {
		w.accesses = append(w.accesses, access)
	}
	w.hosts = append(w.hosts, host{router: router, access: int32(len(w.accesses) - 1), port: noPort})
	return Host(len(w.hosts) - 1), nil
}

// AccessDrops implements [AccessCounter].
func (w *wiring) AccessDrops(id Host) int64 { return w.hosts[id].drops }

// plug counts a connection on a host, and reports whether that gave it a port,
// whose two links the model must then set up.
func (w *wiring) plug(id Host) bool {
	h := &w.hosts[id]
	h.conns++
	if h.conns > 1 || h.access == 0 {
		return false
	}
	if last := len(w.sparePorts) - 1; last >= 0 {
		h.port, w.sparePorts = w.sparePorts[last], w.sparePorts[:last]
	} else {
		h.port = step(2*len(w.specs) + w.ports)
		w.ports += 2
	}
	return true
}

func (w *wiring) unplug(id Host) {
	h := &w.hosts[id]
	h.conns--
	if h.conns == 0 && h.port != noPort {
		w.sparePorts, h.port = append(w.sparePorts, h.port), noPort
	}
}

// path appends the links from one plugged host to another, if there is a way.
func (w *wiring) path(links []step, client, server Host) []step {
	from, to := &w.hosts[client], &w.hosts[server]
	var found bool
	w.arcs, found = w.routes.Path(w.arcs[:0], from.router, to.router)
	if !found {
		return links
	}
	if from.port != noPort {
		links = append(links, from.port)
	}
	for _, arc := range w.arcs {
		links = append(links, step(arc))
	}
	if to.port != noPort {
		links = append(links, to.port^1)
	}
	return links
}

// take returns a spare value, or a new one if there is none.
func take[T any](spare *[]*T) *T {
	if last := len(*spare) - 1; last >= 0 {
		v := (*spare)[last]
		*spare = (*spare)[:last]
		return v
	}
	return new(T)
}
