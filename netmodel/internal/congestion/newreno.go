package congestion

import (
	"math"

	"github.com/cdnlab/cdnlab/sim"
)

// newReno is the congestion control of RFC 5681 §3.1. Like ns-3's, it grows by ACKs
// (equation 3) and not by bytes, and so by half a segment in a round trip where ACKs are delayed.
type newReno struct{ lossWindow }

func (r *newReno) Start(c Connection) int64 { return r.start(c) }

func (r *newReno) Acked(a Ack) int64 {
	switch {
	case r.cwnd < r.ssthresh:
		r.slowStart(min(a.Bytes, r.mss), a.Flight)
	case r.full(a.Flight):
		r.cwnd += max(r.mss*r.mss/r.cwnd, 1)
	}
	return r.cwnd
}

func (r *newReno) Lost(l Loss) int64 {
	r.setThreshold(l.Flight / 2)
	r.cwnd = r.ssthresh
	return r.cwnd
}

func (r *newReno) TimedOut(t Timeout) int64 {
	if !t.Repeated {
		r.setThreshold(r.tested(t.Flight, t) / 2)
	}
	r.cwnd = r.mss
	return r.cwnd
}

func (r *newReno) Resumed(sim.Time) int64 { return r.restart() }

// newRenoMeanWindow is that of a sender that halves its window at every loss and has one
// ACK for two segments (Mathis, Semke, Mahdavi and Ott 1997).
func newRenoMeanWindow(loss float64, _ sim.Time) float64 { return math.Sqrt(0.75 / loss) }
