package netmodel

import (
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/netmodel/internal/congestion"
	"github.com/cdnlab/cdnlab/sim"
)

// fixedRate sends a megabyte a second, whatever happens.
type fixedRate struct{}

const ampleWindow = 1 << 30

func (fixedRate) Start(congestion.Connection) int64   { return ampleWindow }
func (fixedRate) Acked(congestion.Ack) int64          { return ampleWindow }
func (fixedRate) Lost(congestion.Loss) int64          { return ampleWindow }
func (fixedRate) TimedOut(congestion.Timeout) int64   { return ampleWindow }
func (fixedRate) Resumed(sim.Time) int64              { return ampleWindow }
func (fixedRate) Delivered(congestion.Delivery) int64 { return ampleWindow }
func (fixedRate) Sent(congestion.Packet)              {}
func (fixedRate) PacingRate() float64                 { return 1e6 }

// addFixedRate lists fixedRate as "fixed" until the test ends.
func addFixedRate(t *testing.T) {
	listed := congestion.Algorithms
	t.Cleanup(func() { congestion.Algorithms = listed })
	congestion.Algorithms = append(slices.Clone(listed), congestion.Algorithm{
		Name: "fixed", New: func() congestion.Controller { return fixedRate{} },
	})
}

func TestOneRowAddsACongestionControl(t *testing.T) {
	// A byte takes 100 ns on this link, and its queue is too short for any burst.
	const text = "tcp cc=fixed mss=1000\nlink 0 1 80000000 5000000 2 0\nget 0 0 1 1000000"
	if _, err := parse(text); err == nil || !strings.Contains(err.Error(), "choose from cubic, newreno") {
		t.Errorf("before the row is added: error %v", err)
	}
	addFixedRate(t)
	if !slices.Contains(CongestionControls(), "fixed") {
		t.Errorf("the choices are %v", CongestionControls())
	}

	// Two round trips, 999 gaps of 1 ms, and the sending of the SYN, the SYN-ACK, the ACK,
	// the request and the last segment.
	const want = (2*10+999)*sim.Millisecond + (50+50+42+242+1042)*100
	if times, counters := play(t, text, 1); times[0] != want || counters.Drops != 0 {
		t.Errorf("took %d ns with %d drops, want %d with none", times[0], counters.Drops, want)
	}

	c, _ := parse(text)
	const refusal = `the flow model cannot stand in for the congestion control "fixed"`
	if _, _, err := c.Play(Flow, 1); err == nil || !strings.Contains(err.Error(), refusal) {
		t.Errorf("error %v, want %q", err, refusal)
	}
}
