package surrogate

import (
	"strings"

	"github.com/cdnlab/cdnlab/sim"
)

// An EventKind is a step in the life of a request. Each is one bit, so that several
// can be joined with | in [Config.WatchOnly].
type EventKind uint8

// The steps, in their order. Every attempt of a client begins with Asked and goes as
// far as it gets, so a request with retries has some of them several times. An attempt
// whose kept connection is reset begins again in the same way. Done comes once for each
// request, and last. What surrogates ask of each other makes no events.
const (
	// Asked is when the client is given a server, and turns to it.
	Asked EventKind = 1 << iota
	// Connected is when the client's handshake is over. On a connection that was kept
	// alive it comes at once.
	Connected
	// LookedUp is when the server, after its processing time, has looked for the object.
	LookedUp
	// FirstByte is when the object begins to reach the client.
	FirstByte
	// Done is when the last byte has arrived, or the client has given up.
	Done

	allKinds = Asked | Connected | LookedUp | FirstByte | Done
)

// String returns the names of the kinds in k, in lower case and joined with |.
func (k EventKind) String() string {
	var names []string
	for bit, name := range [...]string{"asked", "connected", "looked-up", "first-byte", "done"} {
		if k&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, "|")
}

// An Event is one step of one request.
type Event struct {
	Kind EventKind
	Time sim.Time
	// Number tells the request from the others. Requests count from 0, in the order in
	// which they start, unless a traces.WaitingSource numbers them.
	Number uint64
	// Hit says, from LookedUp on, whether the server that was asked held the object.
	Hit bool
	// Outcome is as far as it is known. Request, Size, Server and Retries always are,
	// Shared and Connecting from LookedUp on, and Waiting from FirstByte on. Served and
	// Response mean nothing until Done, which has the Outcome that Run's observe gets.
	Outcome Outcome
}

// watchedKinds returns the kinds of event that are wanted.
func (c *Config) watchedKinds() EventKind {
	switch {
	case c.Watch == nil:
		return 0
	case c.WatchOnly == 0:
		return allKinds
	}
	return c.WatchOnly
}

// watches reports whether any of the kinds is wanted.
func (c *cdn) watches(kinds EventKind) bool { return c.watched&kinds != 0 }

// report tells of a step of a client's attempt, if it is wanted.
func (x *exchange) report(kind EventKind) {
	if x.client != nil && x.client.cdn.watches(kind) {
		x.client.cdn.Watch(x.event(kind))
	}
}

func (x *exchange) event(kind EventKind) Event {
	r := x.client
	e := Event{Kind: kind, Time: r.cdn.engine.Now(), Number: r.number, Outcome: r.Outcome}
	if kind == LookedUp || kind == FirstByte {
		e.Outcome.Shared, e.Outcome.Connecting = x.shared, x.arrived-r.Request.Time
	}
	if kind == FirstByte {
		e.Outcome.Waiting = x.answered - x.arrived
	}
	e.Hit = x.hit
	return e
}
