package surrogate

import (
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

// Served says where a request's object came from.
type Served uint8

// The ways in which a request ends.
const (
	Local   Served = iota // from the surrogate that the client asked
	Peer                  // from another surrogate
	Origin                // from the origin
	Aborted               // from nowhere: the client gave up
)

// String returns the name of s in lower case.
func (s Served) String() string {
	return [...]string{"local", "peer", "origin", "aborted"}[min(s, Aborted)]
}

// An Outcome is how one request ended.
type Outcome struct {
	Request traces.Request
	Size    int64 // of the object, or of the part that a traces.ReplySource gave
	Served  Served
	Shared  bool // it waited for a fetch that another request had caused
	Server  int  // the last that the client asked: a surrogate, or an origin after those
	Retries int

	// Response runs from the request to the last byte, or to giving up. For a
	// completed request, Connecting is the part until it reached the server that
	// answered, and Waiting the part until that one began to send.
	Response, Connecting, Waiting sim.Time
}
