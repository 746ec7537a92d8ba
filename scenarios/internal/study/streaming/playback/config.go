package playback

import (
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

// A Config describes a run. The caller checks it.
type Config struct {
	Graph *topology.Graph
	// Capacity is the most streams on each [topology.Arc]. 0 closes that direction.
	Capacity []int64
	// Gamma is the exponent of a link's cost in equation 40. With 0 each costs 1.
	Gamma float64
	// Duration is how long each stream plays.
	Duration sim.Time

	Origin     []int   // the node of each object's origin
	Clients    []int32 // the node of each client
	Surrogates []int   // nodes

	// Renting chooses Storage Renting, where a copy pays Rent for each request
	// made anywhere. Otherwise each surrogate keeps its fittest objects in Slots.
	Renting bool
	Rent    float64
	Slots   int

	// Ties chooses among equally cheap routes.
	Ties sim.Hash

	// Loads are measured from WarmUp to End.
	WarmUp, End sim.Time
	// BinEdge gives the start of each bin, from 0. Loads are measured in each bin too,
	// until End has passed and the requests are over.
	BinEdge func(bin int) sim.Time
	// Bin is told of each bin as it ends, and Request of each request's outcome.
	Bin     func(Load)
	Request func(Outcome)
}

// An Outcome is what became of a request.
type Outcome struct {
	traces.Request
	Refused bool
	Source  int // the node that serves it, unless it is refused
	Hops    int
	Copies  int // in all surrogates, once this request has passed
}

// A Load holds means over a stretch of time.
type Load struct {
	Start, End sim.Time
	Arcs       []float64 // streams, by arc
	Copies     []float64 // by node
	Origins    float64   // streams that origins send
}
