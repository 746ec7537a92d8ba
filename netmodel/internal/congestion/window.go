package congestion

// unbounded is the slow start threshold before the first loss.
const unbounded = 1 << 62

// A lossWindow is what NewReno and CUBIC share: the window and the slow start threshold
// of RFC 5681, which only losses and pauses bring down. Neither algorithm is paced.
type lossWindow struct {
	cwnd, ssthresh int64
	mss, initial   int64
}

func (w *lossWindow) start(c Connection) int64 {
	*w = lossWindow{cwnd: c.InitialWindow, ssthresh: unbounded, mss: c.MSS, initial: c.InitialWindow}
	if c.Timeouts > 1 {
		w.cwnd = c.MSS // RFC 6928 §2
	}
	return w.cwnd
}

// slowStart adds to a window below the threshold. A window that the sender does not
// fill has not been tested (RFC 9438 §5.8), so it grows only up to twice the flight.
func (w *lossWindow) slowStart(growth, flight int64) {
	if w.cwnd < 2*flight {
		w.cwnd += growth
	}
}

// full reports whether a flight leaves the window no room for another segment.
func (w *lossWindow) full(flight int64) bool { return flight+w.mss > w.cwnd }

// setThreshold keeps the threshold at two segments or more (RFC 5681, equation 4).
func (w *lossWindow) setThreshold(bytes int64) { w.ssthresh = max(bytes, 2*w.mss) }

// tested returns the most of a window or a flight that counts at a timeout. During a
// repair, both have swollen with bytes that were lost or have arrived.
func (w *lossWindow) tested(bytes int64, t Timeout) int64 {
	if t.Repairing {
		return min(bytes, w.ssthresh)
	}
	return bytes
}

// restart shrinks a window that has gone stale (RFC 5681 §4.1).
func (w *lossWindow) restart() int64 {
	w.cwnd = min(w.cwnd, w.initial)
	return w.cwnd
}
