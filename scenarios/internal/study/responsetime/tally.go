package responsetime

import (
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate"
)

// A tally counts requests by how they were served.
type tally struct {
	count, bytes [surrogate.Aborted + 1]float64
	response     float64 // seconds, summed over those completed
}

func (t *tally) add(o *surrogate.Outcome) {
	t.count[o.Served]++
	t.bytes[o.Served] += float64(o.Size)
	if o.Served != surrogate.Aborted {
		t.response += o.Response.Seconds()
	}
}

func (t *tally) hits() float64      { return t.count[surrogate.Local] + t.count[surrogate.Peer] }
func (t *tally) completed() float64 { return t.hits() + t.count[surrogate.Origin] }
func (t *tally) requests() float64  { return t.completed() + t.count[surrogate.Aborted] }

// delivered is the bytes of the requests that completed.
func (t *tally) delivered() float64 {
	return t.bytes[surrogate.Local] + t.bytes[surrogate.Peer] + t.bytes[surrogate.Origin]
}

// meanResponse, like every mean and ratio of a tally, is NaN if nothing completed,
// which makes an empty cell.
func (t *tally) meanResponse() float64 { return t.response / t.completed() }

// A measuredTally is embedded by collectors. It tallies the requests that start
// after the warm-up.
type measuredTally struct {
	onDone
	tally
	warmUp sim.Time
}

func (m *measuredTally) Observe(e *surrogate.Event) {
	if e.Outcome.Request.Time >= m.warmUp {
		m.add(&e.Outcome)
	}
}
