package surrogate

import (
	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/sim"
)

// The classes of a CDN's timers. At one moment they fire in this order, after
// all that the network does.
const (
	classChange = netmodel.FirstFreeClass + iota
	classWork
	classDeadline
	classPublish
	classRetry
	classArrival
)

// An exchange's identity is made of the request that caused it, the client's
// attempt, and the leg: 0 for the client's own, then one for each server that the
// surrogate asks. A connection has that of its first exchange. One that carries a
// catalog has the top bit, the catalog's version, its sender and its receiver.
const (
	legBits     = 14
	attemptBits = 8
	catalogBit  = 1 << 54

	maxSurrogates = 1<<legBits - 2
	maxRetries    = 1<<attemptBits - 1
)

func attemptID(request uint64, attempt int) uint64 {
	return (request<<attemptBits | uint64(attempt)) << legBits % catalogBit
}

func catalogID(version uint64, from, to int) uint64 {
	return catalogBit | ((version<<legBits|uint64(from))<<legBits|uint64(to))%catalogBit
}

// chance returns the random function behind routing, retries and the turns of catalogs.
func (c *Config) chance() sim.Hash { return c.Streams.Hash("choices") }

// What chance is asked for, so that no two questions share an answer.
const (
	drawServer = iota
	drawWait
	drawPhase
)
