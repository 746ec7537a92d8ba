package congestion

import "github.com/cdnlab/cdnlab/sim"

// An Algorithm is a congestion control that users can choose.
type Algorithm struct {
	Name string
	New  func() Controller

	// The rest is for models that work out times without running a Controller.
	SlowStart SlowStart
	// MeanWindow returns the segments sent in a round trip, where each is lost with the
	// given chance. An algorithm with a rule for slow start must have it.
	MeanWindow func(loss float64, rtt sim.Time) float64
}

// SlowStart says how an algorithm that is not paced, and backs off only on loss, opens
// its window. On a path that loses nothing, that is all there is to know of it.
type SlowStart uint8

// The rules of slow start.
const (
	NoRule      SlowStart = iota // only the Controller can tell what the algorithm does
	CountsAcks                   // a segment for each ACK (RFC 5681 §3.1)
	CountsBytes                  // as much as is acknowledged (RFC 3465)
)

// Algorithms is the one list of congestion controls, in the order in which users see them.
var Algorithms = []Algorithm{
	{
		Name: "cubic", New: func() Controller { return new(cubic) },
		SlowStart: CountsBytes, MeanWindow: cubicMeanWindow,
	},
	{
		Name: "newreno", New: func() Controller { return new(newReno) },
		SlowStart: CountsAcks, MeanWindow: newRenoMeanWindow,
	},
}

// Find returns the algorithm of the given name, or nil if there is none.
func Find(name string) *Algorithm {
	for i := range Algorithms {
		if Algorithms[i].Name == name {
			return &Algorithms[i]
		}
	}
	return nil
}
