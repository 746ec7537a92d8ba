package routing

import (
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/sim"
)

// A Strategy makes the functions that route one run. Concurrent runs share the
// Strategy itself, so whatever changes during a run belongs to those functions,
// which only that run calls. They take any random numbers from rng, or from the
// Chance that comes with each question.
//
// A strategy that makes only one of the two decisions returns nil for the other.
// A run that needs the missing one fails before it starts.
type Strategy interface {
	Redirector(cdn *View, rng *rand.Rand) Redirector
	Forwarder(cdn *View, rng *rand.Rand) Forwarder
}

// A Redirector returns the server that a client asks: any surrogate, or the
// object's origin. Anything else ends the run with an error. A client that is sent
// to a server that is down or out of reach times out, and may then try again.
type Redirector func(r Request) (server int)

// A Request is one attempt of a client to get an object.
type Request struct {
	Time           sim.Time // of this attempt
	Client, Object int
	Router         int // the client's
	Retries        int // the attempts before this one
	// Chance is random, and belongs to this attempt. Unlike a draw from a stream it
	// does not depend on other requests, so runs that are compared stay paired.
	Chance sim.Hash
}

// A Forwarder returns the peers that a surrogate asks for an object that it lacks,
// in order. It is given the other surrogates within reach, nearest first, in a slice
// that it may reorder, shorten and return, but not keep.
//
// The surrogate asks one peer at a time, and passes over those that do not claim the
// object when their turn comes. After the last it asks the origin. The run ends with
// an error if the turn comes to a server that is not a peer, or has been asked already.
type Forwarder func(m Miss, peers []int) []int

// A Miss is a surrogate's need to fetch an object.
type Miss struct {
	Time              sim.Time
	Surrogate, Object int
	Chance            sim.Hash // as in Request
}

var strategies = map[string]Strategy{
	"nearest":      nearest{},
	"random":       random{},
	"least-loaded": leastLoaded{},
}

// Names returns the names of the built-in strategies, sorted.
func Names() []string { return slices.Sorted(maps.Keys(strategies)) }

// Lookup returns the built-in strategy of that name.
func Lookup(name string) (Strategy, error) {
	if s, ok := strategies[name]; ok {
		return s, nil
	}
	return nil, input.Unknown("routing strategy", name, Names())
}
