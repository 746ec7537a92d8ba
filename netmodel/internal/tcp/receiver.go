package tcp

import "slices"

// maxBlocks is how many SACK blocks fit a header with no timestamps.
const maxBlocks = 4

type receiver struct {
	rcvNxt      int64
	finReceived bool
	outOfOrder  spans
}

// reporter is what a receiver keeps for SACK.
type reporter struct {
	recent      [maxBlocks]int64 // a byte of each block last reported, newest first
	reports     []report
	reportsRead int
}

// A report holds the SACK blocks of an ACK in flight. They wait here for the
// other end to collect, which keeps them out of every Segment.
type report struct {
	serial uint32
	count  int
	blocks [maxBlocks]span
}

// receiveData takes data or a FIN, and acknowledges as RFC 5681 §4.2 says. The
// server never delays an ACK, since it receives nothing but requests.
func (e *Endpoint) receiveData(s Segment) {
	lo := unwrap(s.seq, e.rcvNxt)
	hi := lo + s.payload()
	switch {
	case s.info&flagFIN != 0:
		e.receiveFIN(lo)
		return
	case hi <= e.rcvNxt:
		e.sendAck()
		return
	case lo > e.rcvNxt:
		e.outOfOrder.add(span{lo, hi})
		e.sendAckFor(lo)
		return
	case len(e.outOfOrder) > 0:
		e.rcvNxt = e.outOfOrder.advance(hi)
		e.sendAck()
	case e.ackAt != never || e.server:
		e.rcvNxt = hi
		e.sendAck()
	default:
		e.rcvNxt = hi
		e.ackAt = e.engine.Now() + e.ackDelay()
		e.wakeBy(e.ackAt)
	}
	e.owner.Deliver(e.rcvNxt)
}

// receiveFIN closes e in turn. A FIN that overtakes data is not kept: its
// sender repeats it.
func (e *Endpoint) receiveFIN(seq int64) {
	if seq == e.rcvNxt {
		e.rcvNxt++
		e.finReceived = true
	}
	e.sendAck()
	if e.finReceived && !e.closing {
		e.Close()
	}
}

func (e *Endpoint) sendAck() {
	if len(e.outOfOrder) == 0 {
		e.transmit(e.sndNxt, 0)
	} else {
		e.sendAckFor(e.recent[0])
	}
}

// sendAckFor sends a bare ACK while data is out of order. Its first SACK block is the
// one that holds the byte latest, and the others are those most recently reported
// (RFC 2018 §4).
func (e *Endpoint) sendAckFor(latest int64) {
	if !e.SACK {
		e.transmit(e.sndNxt, 0)
		return
	}
	r := report{serial: e.serial + 1}
	candidates := [maxBlocks + 1]int64{latest}
	copy(candidates[1:], e.recent[:])
	for _, seq := range candidates {
		i := e.outOfOrder.after(seq)
		if r.count < maxBlocks && i < len(e.outOfOrder) && e.outOfOrder[i].lo <= seq &&
			!slices.Contains(r.blocks[:r.count], e.outOfOrder[i]) {
			r.blocks[r.count], e.recent[r.count] = e.outOfOrder[i], seq
			r.count++
		}
	}
	if 2*e.reportsRead >= len(e.reports) {
		e.reports, e.reportsRead = slices.Delete(e.reports, 0, e.reportsRead), 0
	}
	e.reports = append(e.reports, r)
	e.transmit(e.sndNxt, flagSACK|uint32(4+8*r.count)<<optionShift)
}

// collect returns the SACK blocks that e sent with the given segment, and
// forgets those of earlier segments, which were lost.
func (e *Endpoint) collect(serial uint32) []span {
	for e.reportsRead < len(e.reports) && int32(serial-e.reports[e.reportsRead].serial) >= 0 {
		r := &e.reports[e.reportsRead]
		e.reportsRead++
		if r.serial == serial {
			return r.blocks[:r.count]
		}
	}
	return nil
}
