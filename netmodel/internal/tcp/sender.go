package tcp

import (
	"github.com/cdnlab/cdnlab/netmodel/internal/congestion"
	"github.com/cdnlab/cdnlab/sim"
)

type sender struct {
	written  int64 // bytes handed over by the application
	closing  bool  // a FIN follows them
	sndUna   int64
	sndNxt   int64 // falls back to sndUna on a timeout
	sndMax   int64 // the most that sndNxt has been
	cwnd     int64 // as the controller last gave it
	lastSent sim.Time
	control  congestion.Controller

	recovery
}

// push sends all that the windows and the pacing rate allow.
func (e *Endpoint) push() {
	if e.state != established {
		return
	}
	if e.recovering && e.SACK {
		e.pushInRecovery()
		return
	}
	// Bytes that are SACKed, or that a duplicate ACK stands for, have left the
	// network: sending in their place is limited transmit (RFC 3042).
	room := e.cwnd - e.sacked.missing(e.sndUna, e.sndNxt)
	if !e.SACK {
		room += e.inflation
		if !e.recovering && e.dupAcks < dupThresh {
			room += e.dupAcks * e.MSS
		}
	}
	for {
		next := span{e.sndNxt, e.written}
		if len(e.sacked) > 0 {
			next = e.sacked.hole(e.sndNxt, e.written)
		}
		size := min(next.hi-next.lo, e.MSS)
		if size <= 0 || size > room || next.lo+size > e.sndUna+e.Window {
			break
		}
		if e.paced && e.heldByPacing() {
			return
		}
		e.send(next.lo, size)
		e.sndNxt = next.lo + size
		room -= size
	}
	if e.closing && e.sndNxt == e.written {
		e.send(e.written, 0)
		e.sndNxt++
	}
}

// send transmits size bytes from seq, or the FIN if size is 0.
func (e *Endpoint) send(seq, size int64) {
	if e.paced {
		e.reportSent(seq, size)
	}
	info, end := uint32(size), seq+size
	if size == 0 {
		info, end = flagFIN, end+1
	}
	e.lastSent = e.engine.Now()
	if seq < e.sndMax {
		e.timing = false // Karn's rule: an ACK could now be for either copy
	} else if !e.timing {
		e.timing, e.timedSeq, e.timedAt = true, end, e.lastSent
	}
	e.sndMax = max(e.sndMax, end)
	if e.resendAt == never {
		e.restartRetransmitTimer()
	}
	e.transmit(seq, info)
}

// receiveAck handles the acknowledgement and the SACK blocks of any segment.
func (e *Endpoint) receiveAck(s Segment) {
	if e.sndUna == e.sndMax {
		return
	}
	ack := unwrap(s.ack, e.sndUna)
	duplicate := !e.SACK && ack == e.sndUna && s.info == 0
	if ack > e.sndUna {
		e.advance(ack)
	}
	if s.info&flagSACK != 0 {
		for _, block := range e.peer.collect(s.serial) {
			if block.lo > e.sndUna && e.sacked.add(block) {
				duplicate = true // RFC 6675 §2
			}
		}
	}
	if duplicate {
		e.duplicateAck()
	}
	if e.paced {
		e.reportDelivery()
	}
	e.push()
}

// advance handles an ACK of new data.
func (e *Endpoint) advance(ack int64) {
	acked, flight := ack-e.sndUna, e.sndNxt-e.sndUna
	e.sndUna, e.sndNxt = ack, max(e.sndNxt, ack)
	e.dupAcks, e.timeouts = 0, 0
	if len(e.sacked) > 0 {
		e.sacked.advance(ack)
	}
	if e.timing && ack >= e.timedSeq {
		e.sampleRTT()
	}
	if ack == e.sndMax {
		e.resendAt = never
	} else if !e.partlyAcked || ack >= e.recover {
		e.restartRetransmitTimer()
	}
	if e.recovering {
		e.advanceInRecovery(acked)
		return
	}
	e.cwnd = e.control.Acked(congestion.Ack{
		Now: e.engine.Now(), Bytes: acked, Flight: flight, SmoothedRTT: e.srtt,
	})
}

// restartIfIdle tells the controller of a pause long enough for its window to have
// gone stale (RFC 5681 §4.1).
func (e *Endpoint) restartIfIdle() {
	if e.sndMax > 0 && e.sndUna == e.sndMax && e.engine.Now()-e.lastSent > e.rto {
		e.cwnd = e.control.Resumed(e.engine.Now())
	}
}
