package tcp

import "github.com/cdnlab/cdnlab/netmodel/internal/congestion"

// dupThresh is the number of duplicate ACKs that is taken for a loss.
const dupThresh = 3

// recovery is the state of loss recovery: RFC 6675 with SACK, RFC 6582 without.
type recovery struct {
	recovering bool
	// partlyAcked is set after a recovery's first partial ACK, the only one that
	// restarts the timer without SACK: a long repair yields to a timeout.
	partlyAcked bool
	dupAcks     int64
	recover     int64 // sndMax at the last loss; no new recovery starts below it
	highRxt     int64 // the end of what this recovery has retransmitted
	// inflation is what a recovery without SACK adds to the controller's window, for
	// the segments that duplicate ACKs show to have left. Partial ACKs take from it.
	inflation int64
	sacked    spans
}

func (e *Endpoint) duplicateAck() {
	if e.recovering {
		if !e.SACK {
			e.inflation += e.MSS // RFC 5681 §3.2, step 4
		}
		return
	}
	// After a timeout, needless retransmissions bring duplicates that mean no
	// new loss (RFC 6582 §4, RFC 6675 §5.1).
	if e.sndUna < e.recover {
		return
	}
	e.dupAcks++
	if e.dupAcks < dupThresh && e.lostBelow() == e.sndUna {
		return
	}
	e.recovering, e.recover = true, e.sndMax
	// RFC 5681 bounds the threshold by half the flight, less what limited transmit
	// sent. Like ns-3, we take off all that the duplicate ACKs stand for.
	flight := e.sndMax - e.sndUna - dupThresh*e.MSS
	e.cwnd = e.control.Lost(congestion.Loss{Now: e.engine.Now(), Flight: flight})
	if !e.SACK {
		e.inflation = dupThresh * e.MSS
	}
	e.retransmit(e.sndUna)
}

// retransmit sends again the first segment from seq on that is not SACKed, and
// returns its size.
func (e *Endpoint) retransmit(seq int64) int64 {
	hole := e.sacked.hole(seq, min(e.sndMax, e.written))
	size := min(hole.hi-hole.lo, e.MSS)
	e.send(hole.lo, size)
	e.highRxt = hole.lo + size
	return size
}

func (e *Endpoint) advanceInRecovery(acked int64) {
	switch {
	case e.sndUna >= e.recover:
		e.recovering, e.partlyAcked, e.inflation = false, false, 0
	case !e.SACK: // a partial ACK: RFC 6582 §3.2, step 3
		e.inflation = max(e.cwnd+e.inflation-acked, 0) + e.MSS - e.cwnd
		e.partlyAcked = true
		e.retransmit(e.sndUna)
	}
}

// lostBelow returns the byte below which every hole counts as lost: IsLost of
// RFC 6675 §4 for the whole scoreboard at once.
func (e *Endpoint) lostBelow() int64 {
	var above int64
	for i := len(e.sacked) - 1; i >= 0; i-- {
		above += e.sacked[i].hi - e.sacked[i].lo
		if above > (dupThresh-1)*e.MSS || len(e.sacked)-i >= dupThresh {
			return e.sacked[i].lo
		}
	}
	return e.sndUna
}

// pushInRecovery is step C of RFC 6675 §5, with the first three rules of NextSeg.
func (e *Endpoint) pushInRecovery() {
	lost := e.lostBelow()
	pipe := e.sacked.missing(lost, e.sndMax) + e.sacked.missing(e.sndUna, e.highRxt)
	for e.cwnd-pipe >= e.MSS {
		if e.paced && e.heldByPacing() {
			return
		}
		hole := e.sacked.hole(max(e.highRxt, e.sndUna), e.sndMax).lo
		fresh := min(e.written-e.sndMax, e.MSS)
		switch {
		case hole < lost:
			pipe += e.retransmit(hole)
		case fresh > 0 && e.sndMax+fresh <= e.sndUna+e.Window:
			e.send(e.sndMax, fresh)
			e.sndNxt = e.sndMax
			pipe += fresh
		case len(e.sacked) > 0 && hole < e.sacked[len(e.sacked)-1].lo:
			pipe += e.retransmit(hole)
		default:
			return
		}
	}
}

// recoverFromTimeout goes back to the first unacknowledged byte (RFC 5681 §3.1). The
// scoreboard stays, since our receivers never renege.
func (e *Endpoint) recoverFromTimeout() {
	e.cwnd = e.control.TimedOut(congestion.Timeout{
		Now: e.engine.Now(), Flight: e.sndMax - e.sndUna, Window: e.cwnd + e.inflation,
		Repairing: e.recovering || e.sndUna < e.recover, Repeated: e.timeouts > 1,
	})
	e.recovering, e.partlyAcked, e.recover, e.dupAcks = false, false, e.sndMax, 0
	e.inflation, e.sndNxt = 0, e.sndUna
	e.push()
}
