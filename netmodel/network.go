package netmodel

import (
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
)

// The classes of a network's timers, in the order in which they fire.
const (
	classLink = iota
	classConn
	classHandshake
	classFirstByte

	// FirstFreeClass is the lowest class of sim.Key that callers may use.
	FirstFreeClass = 16
)

// RequestBytes is the size of a request for an object.
const RequestBytes = 200

// A Network carries connections between hosts.
type Network interface {
	// Attach adds a host, joined to a router by a link of its own.
	Attach(router int, link Access) (Host, error)

	// Dial opens a connection and reports on it to h, though never before Dial
	// returns. The id, below 2⁵⁵, is the connection's identity: it orders
	// simultaneous events and picks the packets that random loss strikes, so no
	// two connections may share one. A connection with no route fails by
	// timing out.
	Dial(id uint64, client, server Host, h Handler) Conn

	// Reroute moves all connections to routes that come from Without of the
	// network's own. Links that are down lose the packets on them.
	Reroute(routes *topology.Routes)

	// SetDown makes an attached host fail or recover. While it is down its link
	// loses every packet. The connections that it opened fail at once; those that
	// it had accepted are forgotten. Once it has recovered, it answers any packet of
	// theirs with a reset, which makes them fail (RFC 9293 §3.5.2).
	SetDown(h Host, down bool)

	// Counters returns the totals so far, and Traffic those of one direction of a
	// link of the graph. ResetCounters starts both afresh.
	Counters() Counters
	Traffic(arc topology.Arc) Traffic
	ResetCounters()
}

// An AccessCounter is a Network that counts drops by host. Both models are.
type AccessCounter interface {
	Network
	// AccessDrops returns the packets that a host's link has lost, both ways, and those
	// of its own for which there was no route. ResetCounters starts it afresh.
	AccessDrops(h Host) int64
}

// A Host is where a connection ends: a result of Attach, or node n of the graph
// itself as Host(n).
type Host int32

// Access is the link between a host and its router.
type Access struct {
	Rate  int64 // bit/s
	Delay sim.Time
	Queue int     // packets that may wait at each end; 0 for the network's Queue
	Loss  float64 // the chance that it loses a packet, each way
}

// Side is one end of a connection.
type Side uint8

// The two ends of a connection.
const (
	Client Side = iota
	Server
)

// A Conn is a reliable stream of bytes each way. It must not be used after Close
// or Abort, or after its Handler has heard that it failed.
type Conn interface {
	// Send queues bytes at one end. It need not wait for the handshake.
	Send(from Side, bytes int64)
	// Close closes the connection from the client's end. Its Handler hears no more.
	Close()
	// Abort is Close with no more packets from either end.
	Abort()
}

// A Resetter is a Conn whose server can reset it unasked. Those of both models are.
type Resetter interface {
	Conn
	// Reset makes a server that has forgotten the connection send its reset now. It does
	// nothing to any other connection.
	Reset()
}

// A Handler hears what happens on a connection.
type Handler interface {
	// Accept says whether the server takes the connection. If not, it fails once
	// the refusal reaches the client.
	Accept() bool
	// Received says that total bytes have arrived in order at one end since the
	// connection opened. It comes at the latest when all that was sent has arrived.
	Received(at Side, total int64)
	// Failed says that the connection is broken.
	Failed()
}

// A ProgressHandler is a Handler that also hears of two moments at the client's end.
// It must not use the Conn from these methods, and hearing of them changes nothing.
type ProgressHandler interface {
	Handler
	// Connected says that the client's handshake is over.
	Connected()
	// FirstByte says that an answer has begun to arrive, where Received will say so
	// only later. An answer is what the server sends once all that it sent before has
	// arrived. A model that reports each segment to Received never calls FirstByte, so
	// the time of the first byte is that of the earlier of the two.
	FirstByte()
}

// Counters are a network's totals.
type Counters struct {
	PacketHops  int64 // packets sent over a link
	Drops       int64 // packets that met a full queue or random loss
	Open        int64 // connections that hold any state at present
	AccessDrops int64 // those of the Drops that no link of the graph has: see [AccessCounter]
}

// Traffic is what one direction of a link has carried.
type Traffic struct {
	Bytes int64 // headers included; it stops at 2⁶³ − 1
	Drops int64
	// Queued is what still waits to be sent. Bytes counts a packet as it joins the queue.
	Queued int64
}
