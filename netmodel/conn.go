package netmodel

import "github.com/cdnlab/cdnlab/netmodel/internal/tcp"

// conn is a connection of the packet model. It is used again once the caller has
// let go, both ends are done and its last packet has left the network.
type conn struct {
	net         *packetNetwork
	id          uint64
	handler     Handler // nil once closed or failed
	open        bool    // false while it waits to be used again
	inFlight    int
	routeBlocks []routeBlock
	ends        [2]end // by Side
}

// An end is the tcp.Owner of one endpoint.
type end struct {
	conn    *conn
	first   step   // of the route to the other end
	next    uint32 // the index of the second step of that route
	index   step   // among the network's ends
	transit bool   // see inTransit
	side    Side
	host    Host
	tcp     tcp.Endpoint
}

func (c *conn) Send(from Side, bytes int64) {
	if bytes > 0 {
		c.ends[from].tcp.Write(bytes)
	}
}

func (c *conn) Close() {
	c.handler = nil
	c.ends[Client].tcp.Close()
}

func (c *conn) Abort() {
	c.handler = nil
	c.ends[Client].tcp.Abort()
	c.ends[Server].tcp.Abort()
	if c.inFlight == 0 {
		c.releaseIfDone()
	}
}

func (c *conn) Reset() { c.ends[Server].tcp.ResetIfForgotten() }

// landed counts a packet out of the network.
func (c *conn) landed() {
	c.inFlight--
	if c.inFlight == 0 {
		c.releaseIfDone()
	}
}

func (c *conn) releaseIfDone() {
	if c.handler != nil || !c.ends[Client].tcp.Done() || !c.ends[Server].tcp.Done() {
		return
	}
	for i := range c.ends {
		c.ends[i].tcp.Abort()
		c.net.unplug(c.ends[i].host)
	}
	c.net.releaseRoutes(c)
	c.open, c.net.spareConns = false, append(c.net.spareConns, c)
}

func (e *end) id() uint64 { return 2*e.conn.id + uint64(e.side) }

func (e *end) Transmit(s tcp.Segment) {
	n := e.conn.net
	e.conn.inFlight++
	if e.first < 0 {
		n.dropAt(e.host)
		e.conn.landed()
		return
	}
	if e.transit {
		n.catchUp()
	}
	arrives := n.send(e.first, e.next, s, n.engine.Now())
	if !n.forwarding && arrives != never {
		n.wakeBy(arrives)
	}
}

func (e *end) Deliver(total int64) {
	if h := e.conn.handler; h != nil {
		h.Received(e.side, total)
	}
}

func (e *end) Accept() bool { return e.conn.handler == nil || e.conn.handler.Accept() }

func (e *end) Connected() {
	if h, ok := e.conn.handler.(ProgressHandler); ok {
		h.Connected()
	}
}

// Broken ends both ends at once. A real peer would find out by a timeout of its own.
func (e *end) Broken() {
	h := e.conn.handler
	e.conn.Abort()
	if h != nil {
		h.Failed()
	}
}
