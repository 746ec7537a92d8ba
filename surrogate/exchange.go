package surrogate

import "github.com/cdnlab/cdnlab/sim"

// An asker is a client's request or a surrogate's fetch.
type asker interface {
	// ended says that the exchange is over, with its status. The asker must not keep x.
	ended(x *exchange)
}

// A status is how a server has answered.
type status uint8

const (
	undecided status = iota
	found
	notFound // the peer lacks the object
	failed   // refused, timed out or broken; or the surrogate could not fetch it
)

// An exchange is one request to a server, and its answer. This file is its asking
// end, and serve.go the server's.
type exchange struct {
	asker  asker
	client *request // the asker, if that is a client
	id     uint64
	object int32
	bytes  int64 // that are asked for: the object's size, or a part's
	server *server
	conn   *connection

	measured bool  // it is for a request that started after the warm-up
	received int64 // bytes of the answer

	relayedBy       *fetch // the asker, if it passes bytes on as they arrive
	awaitsFirstByte bool   // set only if that event is wanted

	// The server fills in the rest, as headers would tell it.
	status            status
	served            Served
	hit, shared       bool
	expires           sim.Time
	arrived, answered sim.Time
	sent              int64 // bytes of the answer; all of them once there is a status
	body              int64 // those of them that are the object's

	serving
}

func (c *cdn) newExchange(a asker, id uint64, object int32, bytes int64, measured bool) *exchange {
	x := c.exchanges.take()
	*x = exchange{asker: a, id: id, object: object, bytes: bytes, measured: measured}
	return x
}

// start puts x on a connection.
func (x *exchange) start(conn *connection) {
	x.conn, x.server = conn, conn.server
	x.server.Load++
	// The connection's identity serves as the key while it carries one exchange at a time.
	x.work.Init(sim.NewKey(classWork, conn.id), x)
}

// isWhole reports whether all of the answer has arrived.
func (x *exchange) isWhole() bool { return x.status != undecided && x.received == x.sent }

// isCutShort reports whether the server began to send the object and could not finish.
func (x *exchange) isCutShort() bool { return x.status == failed && x.body > 0 }

// relayPart passes on the bytes of the answer that have arrived so far, which are not all.
func (x *exchange) relayPart() {
	if x.status == undecided || x.status == found {
		x.relayedBy.relay(x.received)
	}
}

// noteFirstByte reports the start of the answer, once, if that is wanted.
func (x *exchange) noteFirstByte() {
	if x.awaitsFirstByte {
		x.reportFirstByte()
	}
}

func (x *exchange) reportFirstByte() {
	x.awaitsFirstByte = false
	if onlyError := x.status == failed && x.body == 0; !onlyError {
		x.report(FirstByte)
	}
}

// end tells the asker, and frees an exchange that its connection has let go of.
func (x *exchange) end() {
	x.server.Load--
	x.server.totalsFor(x.measured).BytesSent += min(x.received, x.body)
	x.asker.ended(x)
	x.server.cdn.exchanges.give(x)
}
