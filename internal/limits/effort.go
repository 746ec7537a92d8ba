package limits

// An Effort is what a placement method allows itself for one search: as many passes
// over every asker, holder and object as come to Work, within limits. The methods
// and the estimates of their time both go by these.
type Effort struct{ Work, Least, Most float64 }

// The efforts of the refined method's two searches, and of the lower bound.
var (
	RefinedRelax  = Effort{Work: 3e9, Least: 10, Most: 100}
	RefinedSettle = Effort{Work: 1e9, Least: 3, Most: 25}
	Bound         = Effort{Work: 2e10, Least: 50, Most: 400}
)

// Passes returns how many passes a problem of this size gets, not yet rounded down.
func (e Effort) Passes(nodes, objects float64) float64 {
	const overhead = 30 // each pair of an asker and an object costs as much as so many holders more
	return max(e.Least, min(e.Work/(nodes*(nodes+overhead)*objects), e.Most))
}

// SmallRing is the most nodes of a ring, with its access trees, on which the exact
// search branches although there are no capacities. Larger ones get a dynamic program.
const SmallRing = 10

// RingWork returns the steps of that program for one object, where onRing of the nodes
// are on the ring itself.
func RingWork(onRing, nodes, failures float64) float64 {
	rounds := onRing * onRing
	if onRing == nodes && failures > 0 { // the copies are counted too
		rounds *= 1 + min(failures, nodes/4)/6
	}
	return float64(nodes * (float64(rounds) + float64(10*nodes)))
}

const (
	// KeptPairs bounds the pairs of a node and an object for which a placement method
	// keeps what a copy would bring. Further objects are worked out afresh at every use.
	KeptPairs = 1 << 25
	// SitingTableBytes bounds the distances that a siting method keeps. A count of hops
	// takes one byte, so this holds 11,000 nodes with a client at each.
	SitingTableBytes = 128 << 20
)
