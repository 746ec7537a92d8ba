package surrogate

import (
	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/sim"
)

// A connection carries exchanges between a host and a server. It alone knows which
// bytes on the network belong to which exchange. It carries one at a time, as
// HTTP/1.1 does, and may be kept alive between them.
type connection struct {
	endpoints
	id        uint64        // that of its first exchange
	transport netmodel.Conn // nil while the connection is spare
	carried   *exchange     // nil while it is idle

	requestBytes int64    // of all its requests
	answerBytes  int64    // of the answers that have arrived in full
	heard        sim.Time // the last sign of life from the server
	deadline     sim.Timer

	older, newer *connection // among the idle ones between its hosts

	measured bool // whether its first exchange is
	accepted bool // it counts against the server's limit
	refused  bool // it has been counted as a refusal

	forgotten   bool // the server has failed since it accepted it
	interrupted bool // and had then taken its request, and has not yet reset it
}

type endpoints struct {
	from   netmodel.Host
	server *server
}

// ask starts an exchange, on a connection that was kept alive if there is one.
func (c *cdn) ask(from netmodel.Host, to *server, x *exchange) {
	ends := endpoints{from, to}
	conn := c.idle[ends]
	if conn == nil {
		c.dial(ends, x).carry(x)
		return
	}
	c.idle.remove(conn)
	conn.carry(x)
	x.report(Connected)
}

// dial opens a connection for the given exchange.
func (c *cdn) dial(ends endpoints, first *exchange) *connection {
	conn := c.connections.take()
	*conn = connection{endpoints: ends, id: first.id, measured: first.measured}
	conn.deadline.Init(sim.NewKey(classDeadline, conn.id), conn)
	var handler netmodel.Handler = conn
	if first.client != nil && c.watches(Connected|FirstByte) {
		handler = watchedConnection{conn}
	}
	conn.transport = c.net.Dial(conn.id, ends.from, ends.server.host, handler)
	return conn
}

// carry sends the request of an exchange.
func (conn *connection) carry(x *exchange) {
	c := conn.server.cdn
	x.start(conn)
	conn.carried, conn.heard = x, c.engine.Now()
	conn.requestBytes += netmodel.RequestBytes
	conn.transport.Send(netmodel.Client, netmodel.RequestBytes)
	c.engine.Set(&conn.deadline, conn.heard+c.Patience.Timeout)
}

// sendAnswer sends further bytes of an answer.
func (conn *connection) sendAnswer(bytes int64) { conn.transport.Send(netmodel.Server, bytes) }

// resumeTimeout gives a server that has stopped working on a request the whole timeout,
// from now.
func (conn *connection) resumeTimeout() {
	c := conn.server.cdn
	conn.heard = c.engine.Now()
	if !conn.deadline.Pending() {
		c.engine.Set(&conn.deadline, conn.heard+c.Patience.Timeout)
	}
}

// Accept implements netmodel.Handler.
func (conn *connection) Accept() bool {
	s := conn.server
	if s.MaxOpen > 0 && s.Open >= s.MaxOpen {
		if !conn.refused {
			conn.refused = true
			s.totalsFor(conn.measured).Refusals++
		}
		return false
	}
	conn.accepted, conn.forgotten = true, false
	s.Open++
	s.PeakConnections = max(s.PeakConnections, s.Open)
	return true
}

// Received implements netmodel.Handler.
func (conn *connection) Received(at netmodel.Side, total int64) {
	x := conn.carried
	if at == netmodel.Server {
		if total == conn.requestBytes {
			x.serve()
		}
		return
	}
	conn.heard, x.received = conn.server.cdn.engine.Now(), total-conn.answerBytes
	// This runs for every segment, so the rare cases are told apart here, without a call.
	if x.awaitsFirstByte {
		x.reportFirstByte()
	}
	if !x.isWhole() {
		if x.relayedBy != nil {
			x.relayPart()
		}
		return
	}
	// The connection is free before the exchange ends, so that the asker may use it again.
	conn.answerBytes, conn.carried, conn.interrupted = total, nil, false
	conn.keepOrClose(x)
	x.end()
}

// Failed implements netmodel.Handler.
func (conn *connection) Failed() {
	if conn.wasStale() {
		conn.resend()
	} else {
		conn.giveUp()
	}
}

// giveUp frees a connection that is broken or silent, and fails its exchange.
func (conn *connection) giveUp() {
	x := conn.carried
	if x == nil {
		conn.server.cdn.idle.remove(conn)
		conn.release()
		return
	}
	conn.release()
	x.status = failed
	x.end()
}

// Fire closes an idle connection, or gives up a silent one.
func (conn *connection) Fire() {
	c := conn.server.cdn
	if conn.carried == nil {
		c.idle.remove(conn)
		conn.close()
		return
	}
	if conn.carried.busy {
		return // the timer rests until the server's work is over, however long that takes
	}
	if due := conn.heard + c.Patience.Timeout; due > c.engine.Now() {
		c.engine.Set(&conn.deadline, due)
		return
	}
	conn.transport.Abort()
	conn.giveUp()
}

// keepOrClose deals with a connection that has carried an exchange to its end.
func (conn *connection) keepOrClose(last *exchange) {
	c := conn.server.cdn
	if c.KeepAlive == 0 || last.isCutShort() {
		conn.close()
		return
	}
	c.idle.add(conn)
	c.engine.Set(&conn.deadline, c.engine.Now()+c.KeepAlive)
}

func (conn *connection) close() {
	conn.transport.Close()
	conn.release()
}

// release frees a connection that is closed or broken.
func (conn *connection) release() {
	c := conn.server.cdn
	conn.dropAtServer()
	c.engine.Stop(&conn.deadline)
	conn.transport, conn.carried = nil, nil
	c.connections.give(conn)
}

// dropAtServer makes the server forget the connection and what it carries.
func (conn *connection) dropAtServer() {
	if conn.accepted {
		conn.accepted = false
		conn.server.Open--
	}
	if conn.carried != nil {
		conn.carried.stopServing()
	}
}

// A watchedConnection is a client's connection whose events are wanted. Others are
// not given these methods, so that the network does no work for them.
type watchedConnection struct{ *connection }

// Connected implements netmodel.ProgressHandler.
func (w watchedConnection) Connected() { w.carried.report(Connected) }

// FirstByte implements netmodel.ProgressHandler.
func (w watchedConnection) FirstByte() { w.carried.noteFirstByte() }
