package congestion

import "github.com/cdnlab/cdnlab/sim"

// newReno is the congestion control of RFC 5681 §3.1.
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
