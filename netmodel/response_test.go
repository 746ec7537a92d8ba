package netmodel

import (
	"fmt"
	"math"
	"testing"

	"github.com/cdnlab/cdnlab/netmodel/internal/congestion"
	"github.com/cdnlab/cdnlab/sim"
)

// meanWindow returns the segments that one long transfer moves in a round trip.
func meanWindow(t *testing.T, model Model, cc string, rtt sim.Time, loss float64, segments int64) float64 {
	text := fmt.Sprintf("tcp cc=%s window=1000000000\nlink 0 1 100000000000 %d 100000 %v\nget 0 0 1 %d",
		cc, rtt/2, loss, 1460*segments)
	times, _ := playIn(t, model, text, 1)
	return float64(segments) * float64(rtt) / float64(times[0])
}

// CUBIC's windows are those of RFC 9438 §5.1, Tables 1 and 2, and NewReno's are √(3/4p).
func TestFlowsFollowTheResponseFunction(t *testing.T) {
	const ms = sim.Millisecond
	for _, c := range []struct {
		cc         string
		rtt        sim.Time
		loss, want float64
	}{
		{"cubic", 100 * ms, 1e-3, 38}, {"cubic", 100 * ms, 1e-4, 187}, {"cubic", 100 * ms, 1e-5, 1054},
		{"cubic", 10 * ms, 1e-4, 120}, {"cubic", 10 * ms, 1e-5, 379}, {"newreno", 100 * ms, 1e-4, 86.6},
	} {
		if got := meanWindow(t, Flow, c.cc, c.rtt, c.loss, 1e8); math.Abs(got/c.want-1) > 0.04 {
			t.Errorf("%+v: a window of %.1f", c, got)
		}
	}
}

// countsSegments is NewReno, told of each segment as if it had an ACK of its own.
type countsSegments struct{ congestion.Controller }

func (c countsSegments) Acked(a congestion.Ack) int64 {
	if a.Bytes >= 2*1460 {
		a.Bytes /= 2
		c.Controller.Acked(a)
		a.Flight += a.Bytes
	}
	return c.Controller.Acked(a)
}

// The manual says why NewReno is slower than CUBIC in CUBIC's Reno-friendly region: it
// grows by ACKs, of which there is one for two segments, and that costs it a factor of √2.
func TestDelayedAcksSetNewRenoApartFromCubic(t *testing.T) {
	addFixedRate(t) // for its restoring of the list
	congestion.Algorithms = append(congestion.Algorithms, congestion.Algorithm{
		Name: "by-segments",
		New:  func() congestion.Controller { return countsSegments{congestion.Find("newreno").New()} },
	})
	for _, loss := range []float64{0.001, 0.01} {
		window := func(cc string) float64 { return meanWindow(t, Packet, cc, 50*sim.Millisecond, loss, int64(400/loss)) }
		byAcks, bySegments, cubic := window("newreno"), window("by-segments"), window("cubic")
		if math.Abs(bySegments/byAcks/math.Sqrt2-1) > 0.1 || math.Abs(cubic/(1.22/math.Sqrt(loss))-1) > 0.15 ||
			math.Abs(bySegments/(1.22/math.Sqrt(loss))-1) > 0.2 {
			t.Errorf("loss %v: windows of %.1f by ACKs, %.1f by segments and %.1f for CUBIC",
				loss, byAcks, bySegments, cubic)
		}
	}
}
