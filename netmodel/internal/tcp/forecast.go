package tcp

import (
	"github.com/cdnlab/cdnlab/netmodel/internal/congestion"
	"github.com/cdnlab/cdnlab/sim"
)

// A Forecast works out when data arrives over a [Path] that loses nothing: slow start,
// delayed ACKs and the window, as an [Endpoint] has them. It runs no controller, and so
// needs an algorithm with a rule for slow start. It takes no event, a few additions for
// each segment, and not even those for the segments of a steady state or a large window.
type Forecast struct {
	*Config
	Path
	delaysAcks bool // whether the receiver delays ACKs
	inTrains   bool // whether the window is large

	// These follow from the Config, and are kept since every segment needs them.
	countsBytes             bool // in slow start
	holdsAckFor             sim.Time
	wholeWindow, windowRest int64 // the receiver's window in full segments, and the bytes left over

	// These follow from the path.
	spacing, latency, ackLatency sim.Time // of full segments, and of an ACK
	pipe                         int64    // the window that leaves the slowest link no rest

	// Windows count segments. To get the caller's time from one of these, add skipped.
	cwnd, window, sent, acked int64
	sendAt, lastArrival       sim.Time
	lastBytes                 int64
	unacked                   bool // the last segment's ACK is being held back
	acks                      []ackRun
	acksRead                  int
	skipped                   sim.Time

	alone    int64    // segments that were worked out one by one
	ackCount int64    // of the ACKs not yet taken
	ackSum   sim.Time // of their arrivals, modulo 2⁶⁴

	cycle
}

// A cycle is how arrivals repeat themselves where the window is the limit.
type cycle struct {
	segments int64 // 0 until it is found
	period   sim.Time

	// The search for it looks for the return of a marked phase.
	marked     phase
	markedSent int64 // 0 if there is no mark
	markedAt   sim.Time
}

// A phase sums up the state of a Forecast, but for the time.
type phase struct {
	flight        int64
	arrival, acks sim.Time
	unacked       bool
}

// Reset readies f for a new connection, keeping its buffers. Call Reroute next.
func (f *Forecast) Reset(cfg *Config, toClient bool) {
	*f = Forecast{
		Config: cfg, Path: f.Path, acks: f.acks[:0], delaysAcks: toClient,
		cwnd: cfg.InitialWindow, window: cfg.Window / cfg.MSS,
		inTrains:    cfg.Window/cfg.MSS > largeWindow,
		countsBytes: cfg.Congestion.SlowStart == congestion.CountsBytes,
		holdsAckFor: cfg.ackDelay(), wholeWindow: cfg.Window / cfg.MSS, windowRest: cfg.Window % cfg.MSS,
	}
}

// Reroute takes note of a change to the Path.
func (f *Forecast) Reroute() {
	full := f.MSS + HeaderBytes
	f.spacing = max(f.gap(full, full), 1)
	f.latency, f.ackLatency = f.Latency(full), f.Latency(HeaderBytes)
	f.pipe = int64((f.latency+f.ackLatency)/f.spacing) + 3
	f.cycle = cycle{}
}

// Limit lowers the window to so many segments.
func (f *Forecast) Limit(window int64) {
	if window < f.window {
		f.window, f.cycle = window, cycle{}
	}
}

// Postpone makes all that is under way so much later.
func (f *Forecast) Postpone(by sim.Time) { f.skipped += by }

// RoundTrip returns that of a full segment and its ACK.
func (f *Forecast) RoundTrip() sim.Time { return f.latency + f.ackLatency }

// Timeout returns the usual retransmission timeout. The deviation starts at half of the
// round trip, and a few samples halve it.
func (f *Forecast) Timeout() sim.Time { return f.timeout(f.RoundTrip(), f.RoundTrip()/4) }

// Flight returns how many bytes the windows let go at once.
func (f *Forecast) Flight() int64 { return min(f.cwnd, f.window) * f.MSS }

// SendAck puts a bare ACK on the path, which data may have to wait for.
func (f *Forecast) SendAck(now sim.Time) {
	if !f.unacked {
		f.lastArrival, f.lastBytes = max(f.lastArrival, now-f.skipped+f.ackLatency), HeaderBytes
	}
}

// Steady returns how many bytes arrive in each period, if the window is the limit
// and that has been seen to repeat. Otherwise the period is 0.
func (f *Forecast) Steady() (bytes int64, period sim.Time) { return f.segments * f.MSS, f.period }

// Send returns the arrival of the last of some bytes, which were written at the
// time ready and follow those of earlier calls.
func (f *Forecast) Send(ready sim.Time, bytes int64) sim.Time {
	ready -= f.skipped
	if ready > f.sendAt {
		f.resume(ready)
	}
	for whole, first := bytes/f.MSS, f.sent; whole > 0; {
		if f.period > 0 && whole >= f.segments {
			periods := whole / f.segments
			f.skipped += sendingTime(periods, float64(f.period))
			whole -= periods * f.segments
			if whole == 0 {
				break
			}
		}
		if whole > 2 && f.sent > first && min(f.cwnd, f.window) >= f.pipe {
			pairs := (whole - 1) / 2
			f.skipped += sendingTime(2*pairs, float64(f.spacing))
			whole -= 2 * pairs
		}
		if f.inTrains && whole > 2 && f.sent > first {
			if count := f.sendTrain(whole); count > 0 {
				whole -= count
				continue
			}
		}
		f.send(f.MSS + HeaderBytes)
		whole--
	}
	if rest := bytes % f.MSS; rest > 0 {
		f.send(rest + HeaderBytes)
		f.cycle = cycle{}
	}
	return min(f.lastArrival+f.skipped, sim.Horizon)
}

// FirstArrival returns when the first segment would arrive if Send were called now.
// It leaves f as it is, and works in scratch.
func (f *Forecast) FirstArrival(scratch *Forecast, ready sim.Time, bytes int64) sim.Time {
	buffer := scratch.acks[:0]
	*scratch = *f
	scratch.acks = buffer
	scratch.acks = append(scratch.acks, f.acks...)
	return scratch.Send(ready, min(bytes, f.MSS))
}

// resume takes the ACKs of a pause, and starts again after a long one.
func (f *Forecast) resume(now sim.Time) {
	if f.unacked && f.lastArrival+f.holdsAckFor+f.ackLatency <= now {
		f.acknowledge(f.lastArrival + f.holdsAckFor)
	}
	for f.acksRead < len(f.acks) && f.acks[f.acksRead].arrives <= now {
		if run := &f.acks[f.acksRead]; run.more > 0 && f.evenAcks() > 0 {
			f.drain(min(run.more, int64((now-run.arrives)/run.stride)))
		}
		f.takeAck()
	}
	if f.acked == f.sent && now-f.sendAt > f.Timeout() {
		f.cwnd = min(f.cwnd, f.InitialWindow)
	}
	f.sendAt, f.cycle = now, cycle{}
}

func (f *Forecast) send(bytes int64) {
	f.alone++
	// A short segment may fit in what full ones leave of the receiver's window.
	window := f.window
	if bytes-HeaderBytes <= f.windowRest && window == f.wholeWindow {
		window++
	}
	for f.sent-f.acked >= min(f.cwnd, window) {
		if f.acksRead == len(f.acks) {
			f.acknowledge(f.lastArrival + f.holdsAckFor)
		}
		f.sendAt = max(f.sendAt, f.acks[f.acksRead].arrives)
		f.takeAck()
	}
	latency, gap := f.latency, f.spacing
	if full := f.MSS + HeaderBytes; bytes != full || f.lastBytes != full {
		latency, gap = f.Latency(bytes), f.gap(f.lastBytes, bytes)
	}
	arrives := max(f.sendAt+latency, f.lastArrival+gap)
	if f.unacked && arrives > f.lastArrival+f.holdsAckFor {
		f.acknowledge(f.lastArrival + f.holdsAckFor)
	}
	// Trains pass over the segments within them, so only their first can mark a cycle.
	marks := !f.inTrains || arrives > f.lastArrival+gap
	f.sent, f.lastArrival, f.lastBytes = f.sent+1, arrives, bytes
	f.unacked = f.delaysAcks && !f.unacked
	switch n := len(f.acks); {
	case f.unacked:
	case f.inTrains || n == cap(f.acks):
		f.acknowledge(arrives)
	default: // with a small window and room to spare, acknowledge comes down to this
		f.acks = f.acks[:n+1]
		f.acks[n] = ackRun{arrives: arrives + f.ackLatency, upTo: f.sent}
		f.ackSum += arrives + f.ackLatency
		f.ackCount++
	}
	if f.cwnd >= f.window && f.period == 0 && f.window < f.pipe && marks {
		f.seekCycle()
	}
}

// seekCycle moves its mark now and then, since the first may precede the cycle.
func (f *Forecast) seekCycle() {
	acks := f.ackSum - sim.Time(f.ackCount)*f.sendAt
	now := phase{f.sent - f.acked, f.lastArrival - f.sendAt, acks, f.unacked}
	switch since := f.sent - f.markedSent; {
	case f.markedSent > 0 && now == f.marked:
		f.segments, f.period = since, f.lastArrival-f.markedAt
	case f.markedSent == 0 || since > 2*f.window+f.markedSent/4:
		f.marked, f.markedSent, f.markedAt = now, f.sent, f.lastArrival
	}
}

func (f *Forecast) acknowledge(at sim.Time) {
	f.unacked = false
	f.pushAcks(ackRun{arrives: at + f.ackLatency, upTo: f.sent, stride: sim.Time(f.perAck()) * f.spacing})
}

func (f *Forecast) takeAck() {
	r := &f.acks[f.acksRead]
	if f.cwnd < 2*(f.sent-f.acked) {
		f.cwnd += f.growth(r.upTo - f.acked)
	}
	if r.more > 0 {
		f.popAcks(1)
		return
	}
	f.acked = r.upTo
	f.ackSum -= r.arrives
	f.ackCount--
	f.acksRead++
}
