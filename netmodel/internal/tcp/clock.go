package tcp

import (
	"cmp"
	"math"

	"github.com/cdnlab/cdnlab/sim"
)

const (
	initialRTO      = sim.Second     // RFC 6298 §2.1
	rtoAfterLostSYN = 3 * sim.Second // §5.7
	minRTO          = 200 * sim.Millisecond
	maxRTO          = 60 * sim.Second // §2.5

	// maxAckDelay is the longest that a client holds back an ACK.
	maxAckDelay = 40 * sim.Millisecond

	// maxTimeouts is how many timeouts in a row an endpoint sits through.
	maxTimeouts = 15

	never sim.Time = math.MaxInt64
)

// clock holds the round-trip estimate of RFC 6298 and the three deadlines of an
// endpoint. They share one timer, which is not moved when a deadline recedes, as
// one does with nearly every segment: it fires early and is set again.
type clock struct {
	resendAt, ackAt   sim.Time
	sendAt            sim.Time // of a segment that pacing holds back
	srtt, rttvar, rto sim.Time
	latestRTT         sim.Time // until a Pacer has been told of it
	timeouts          int

	// One segment at a time is timed.
	timing   bool
	timedSeq int64
	timedAt  sim.Time

	timer sim.Timer
}

func (c *Config) floor() sim.Time { return cmp.Or(c.MinRTO, minRTO) }

// timeout returns the retransmission timeout. As in Linux, the floor bounds the margin
// above the round trip. RFC 6298 bounds the sum, which on a steady path that is longer
// than the floor shrinks to the round trip, and leaves no time for a delayed ACK.
func (c *Config) timeout(srtt, rttvar sim.Time) sim.Time {
	return min(srtt+max(4*rttvar, c.floor()), maxRTO)
}

// ackDelay returns how long a client holds back an ACK. Under a low floor it is
// shorter, so that the ACK still comes before the timeout.
func (c *Config) ackDelay() sim.Time { return min(maxAckDelay, c.floor()/2) }

func (e *Endpoint) sampleRTT() {
	rtt := e.engine.Now() - e.timedAt
	e.timing, e.latestRTT = false, rtt
	if e.srtt == 0 {
		e.srtt, e.rttvar = rtt, rtt/2
	} else {
		e.rttvar += (max(e.srtt-rtt, rtt-e.srtt) - e.rttvar) / 4
		e.srtt += (rtt - e.srtt) / 8
	}
	e.rto = e.timeout(e.srtt, e.rttvar)
}

func (e *Endpoint) restartRetransmitTimer() {
	e.resendAt = e.engine.Now() + e.rto
	e.wakeBy(e.resendAt)
}

func (e *Endpoint) wakeBy(at sim.Time) {
	if !e.timer.Pending() || at < e.timer.At() {
		e.engine.Set(&e.timer, at)
	}
}

// Fire acts on the deadlines that have come. It is for the engine to call.
func (e *Endpoint) Fire() {
	if e.ackAt <= e.engine.Now() {
		e.sendAck()
	}
	if e.resendAt <= e.engine.Now() {
		e.timeouts++
		if e.timeouts > maxTimeouts {
			e.owner.Broken()
			return
		}
		e.rto, e.timing = min(2*e.rto, maxRTO), false
		e.restartRetransmitTimer()
		if e.state == established {
			e.recoverFromTimeout()
		} else {
			e.sendSYN()
		}
	}
	if e.sendAt <= e.engine.Now() {
		e.sendAt = never
		e.push()
	}
	if next := min(e.ackAt, e.resendAt, e.sendAt); next != never {
		e.wakeBy(next)
	}
}

// Backoff returns how long a client waits after a segment has gone unanswered so many
// times, and whether it then tries again. The first timeout is 0 for a SYN.
func Backoff(first sim.Time, timeouts int) (wait sim.Time, again bool) {
	return min(cmp.Or(first, initialRTO)<<timeouts, maxRTO), timeouts < maxTimeouts
}

// Patience is how long an endpoint with the shortest timer goes unanswered before
// it gives up.
func Patience() (total sim.Time) {
	for timeouts := range maxTimeouts + 1 {
		total += min(minRTO<<timeouts, maxRTO)
	}
	return total
}
