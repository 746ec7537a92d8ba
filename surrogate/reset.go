package surrogate

import "github.com/cdnlab/cdnlab/netmodel"

// forgetConnections makes a server that fails drop all that it has open.
func (s *server) forgetConnections() {
	for _, conn := range s.cdn.connections.all {
		if conn.transport == nil || conn.server != s || !conn.accepted {
			continue
		}
		x := conn.carried
		conn.forgotten, conn.interrupted = true, x != nil && (x.busy || x.status != undecided)
		conn.dropAtServer()
	}
}

// resetInterrupted makes a server that recovers reset the connections whose requests it had
// taken and not finished, as the restart of a process does. Their askers have nothing to
// send, and would wait out their timeouts. Any other connection is reset when it is next used.
func (s *server) resetInterrupted() {
	for _, conn := range s.cdn.connections.all {
		if r, ok := conn.transport.(netmodel.Resetter); ok && conn.server == s && conn.interrupted {
			conn.interrupted = false
			r.Reset()
		}
	}
}

// wasStale reports whether a connection that has broken had been kept alive, and was reset
// before any of the answer came. HTTP clients then send the request again at once, on a new
// connection (RFC 9112 §9.3.1), unless they have failed themselves.
func (conn *connection) wasStale() bool {
	x := conn.carried
	if x == nil || !conn.forgotten || conn.answerBytes == 0 || x.received > 0 {
		return false
	}
	f, isFetch := x.asker.(*fetch)
	return !isFetch || f.surrogate.down == 0
}

// resend moves the exchange of a stale connection to a new one. That one takes the
// exchange's identity, which the old one did not have.
func (conn *connection) resend() {
	c, ends, x := conn.server.cdn, conn.endpoints, conn.carried
	conn.release()
	x.server.Load--
	x.server.totalsFor(x.measured).Resends++
	*x = exchange{
		asker: x.asker, client: x.client, id: x.id, object: x.object, bytes: x.bytes, measured: x.measured,
		relayedBy: x.relayedBy, awaitsFirstByte: x.client != nil && c.watches(FirstByte),
	}
	x.report(Asked)
	c.dial(ends, x).carry(x)
}
