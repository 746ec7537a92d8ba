package tcp

import (
	"github.com/cdnlab/cdnlab/netmodel/internal/congestion"
	"github.com/cdnlab/cdnlab/sim"
)

// pacing is what a sender keeps if its controller is a [congestion.Pacer].
type pacing struct {
	nextSend  sim.Time // the earliest that the next segment may leave
	delivered int64    // bytes that the controller knows to have arrived
}

// heldByPacing reports whether it is too early for the next segment. If so, it has
// the timer push again when the time has come.
func (e *Endpoint) heldByPacing() bool {
	if e.nextSend <= e.engine.Now() {
		return false
	}
	e.sendAt = e.nextSend
	e.wakeBy(e.sendAt)
	return true
}

// reportSent tells the controller of a segment, and puts off the next by the time that
// this one takes at the pacing rate. A pause earns no credit. A fast retransmit, and
// the answer to a partial ACK, do not wait for their turn, but they put off the next
// segment too, so the rate holds over time.
func (e *Endpoint) reportSent(seq, size int64) {
	if size == 0 {
		return // a FIN is not data
	}
	pacer, now := e.control.(congestion.Pacer), e.engine.Now()
	pacer.Sent(congestion.Packet{
		Now: now, Bytes: size, Retransmission: seq < e.sndMax, Last: seq+size == e.written,
	})
	if rate := pacer.PacingRate(); rate > 0 {
		gap := sendingTime(size, float64(sim.Second)/rate)
		e.nextSend = min(max(e.nextSend, now)+gap, sim.Horizon)
	}
}

// reportDelivery tells the controller of any data that an ACK has shown to have arrived.
func (e *Endpoint) reportDelivery() {
	sent := min(e.sndMax, e.written)
	missing := e.sacked.missing(e.sndUna, sent)
	bytes := sent - missing - e.delivered
	if bytes == 0 {
		return
	}
	e.cwnd = e.control.(congestion.Pacer).Delivered(congestion.Delivery{
		Now: e.engine.Now(), Bytes: bytes, Missing: missing,
		RTT: e.latestRTT, Recovering: e.recovering,
	})
	e.delivered, e.latestRTT = e.delivered+bytes, 0
}
