package tcp

import (
	"github.com/cdnlab/cdnlab/netmodel/internal/congestion"
	"github.com/cdnlab/cdnlab/sim"
)

// A Path is the links of one direction of a connection, with nothing else on them.
type Path struct {
	Delay     sim.Time
	NsPerByte []float64 // of each link in turn
}

// Latency returns how long a lone packet of the given size takes.
func (p *Path) Latency(bytes int64) sim.Time {
	var sum float64
	for _, ns := range p.NsPerByte {
		sum += ns
	}
	return p.Delay + sendingTime(bytes, sum)
}

// gap returns the least time by which a packet can follow one of another size.
func (p *Path) gap(earlier, bytes int64) sim.Time {
	var gap float64
	for _, ns := range p.NsPerByte {
		gap = max(gap-float64(float64(earlier)*ns), 0) + float64(float64(bytes)*ns)
	}
	return sendingTime(1, gap)
}

// sendingTime keeps far below the horizon, so that sums of a few cannot overflow.
func sendingTime(bytes int64, nsPerByte float64) sim.Time {
	return sim.Time(min(float64(float64(bytes)*nsPerByte)+0.5, float64(sim.Horizon/8)))
}

// A Pace works out when data arrives over a [Path] that loses nothing: slow start,
// delayed ACKs and the window, as an [Endpoint] has them. It takes a few additions
// a segment and no event, and none for the segments of a steady state.
type Pace struct {
	*Config
	Path
	lazy bool // whether the receiver delays ACKs

	// These follow from the path.
	spacing, latency, ackLatency sim.Time // of full segments, and of an ACK
	pipe                         int64    // the window that leaves the slowest link no rest

	// Windows count segments. Times are behind the caller's by skipped.
	cwnd, window, sent, acked int64
	sendAt, lastArrival       sim.Time
	lastBytes                 int64
	unacked                   bool // the last segment's ACK is being held back
	acks                      []ack
	acksRead                  int
	skipped                   sim.Time

	ackSum sim.Time // of the arrivals of the ACKs not yet taken, modulo 2⁶⁴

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

// A phase sums up the state of a Pace, but for the time.
type phase struct {
	flight        int64
	arrival, acks sim.Time
	unacked       bool
}

type ack struct {
	arrives sim.Time
	upTo    int64
}

// Reset readies p for a new connection, keeping its buffers. Call Reroute next.
func (p *Pace) Reset(cfg *Config, toClient bool) {
	*p = Pace{
		Config: cfg, Path: p.Path, acks: p.acks[:0], lazy: toClient,
		cwnd: cfg.InitialWindow, window: cfg.Window / cfg.MSS,
	}
}

// Reroute takes note of a change to the Path.
func (p *Pace) Reroute() {
	full := p.MSS + HeaderBytes
	p.spacing, p.latency, p.ackLatency = max(p.gap(full, full), 1), p.Latency(full), p.Latency(HeaderBytes)
	p.pipe = int64((p.latency+p.ackLatency)/p.spacing) + 3
	p.cycle = cycle{}
}

// Limit lowers the window to so many segments.
func (p *Pace) Limit(window int64) {
	if window < p.window {
		p.window, p.cycle = window, cycle{}
	}
}

// Postpone makes all that is under way so much later.
func (p *Pace) Postpone(by sim.Time) { p.skipped += by }

// Flight returns how many bytes the windows let go at once.
func (p *Pace) Flight() int64 { return min(p.cwnd, p.window) * p.MSS }

// SendAck puts a bare ACK on the path, which data may have to wait for.
func (p *Pace) SendAck(now sim.Time) {
	if !p.unacked {
		p.lastArrival, p.lastBytes = max(p.lastArrival, now-p.skipped+p.ackLatency), HeaderBytes
	}
}

// Steady returns how many bytes arrive in each period, if the window is the limit
// and that has been seen to repeat. Otherwise the period is 0.
func (p *Pace) Steady() (bytes int64, period sim.Time) { return p.segments * p.MSS, p.period }

// Send returns the arrival of the last of some bytes, which were written at the
// time ready and follow those of earlier calls.
func (p *Pace) Send(ready sim.Time, bytes int64) sim.Time {
	if ready -= p.skipped; ready > p.sendAt {
		p.resume(ready)
	}
	for whole, first := bytes/p.MSS, p.sent; whole > 0; whole-- {
		if p.period > 0 && whole >= p.segments {
			periods := whole / p.segments
			p.skipped += sendingTime(periods, float64(p.period))
			if whole -= periods * p.segments; whole == 0 {
				break
			}
		}
		if whole > 2 && p.sent > first && min(p.cwnd, p.window) >= p.pipe {
			pairs := (whole - 1) / 2
			p.skipped += sendingTime(2*pairs, float64(p.spacing))
			whole -= 2 * pairs
		}
		p.send(p.MSS + HeaderBytes)
	}
	if rest := bytes % p.MSS; rest > 0 {
		p.send(rest + HeaderBytes)
		p.cycle = cycle{}
	}
	return min(p.lastArrival+p.skipped, sim.Horizon)
}

// FirstArrival returns when the first segment would arrive if Send were called now.
// It leaves p as it is, and works in scratch.
func (p *Pace) FirstArrival(scratch *Pace, ready sim.Time, bytes int64) sim.Time {
	acks := append(scratch.acks[:0], p.acks...)
	*scratch = *p
	scratch.acks = acks
	return scratch.Send(ready, min(bytes, p.MSS))
}

// resume takes the ACKs of a pause, and starts again after a long one.
func (p *Pace) resume(now sim.Time) {
	if p.unacked && p.lastArrival+AckDelay+p.ackLatency <= now {
		p.acknowledge(p.lastArrival + AckDelay)
	}
	for p.acksRead < len(p.acks) && p.acks[p.acksRead].arrives <= now {
		p.takeAck()
	}
	if p.acked == p.sent && now-p.sendAt > max(p.floor(), 2*(p.latency+p.ackLatency)) {
		p.cwnd = min(p.cwnd, p.InitialWindow)
	}
	p.sendAt, p.cycle = now, cycle{}
}

func (p *Pace) send(bytes int64) {
	// A short segment may fit in what full ones leave of the receiver's window.
	window := p.window
	if window == p.Window/p.MSS && bytes-HeaderBytes <= p.Window%p.MSS {
		window++
	}
	for p.sent-p.acked >= min(p.cwnd, window) {
		if p.acksRead == len(p.acks) {
			p.acknowledge(p.lastArrival + AckDelay)
		}
		p.sendAt = max(p.sendAt, p.acks[p.acksRead].arrives)
		p.takeAck()
	}
	latency, gap := p.latency, p.spacing
	if full := p.MSS + HeaderBytes; bytes != full || p.lastBytes != full {
		latency, gap = p.Latency(bytes), p.gap(p.lastBytes, bytes)
	}
	arrives := max(p.sendAt+latency, p.lastArrival+gap)
	if p.unacked && arrives > p.lastArrival+AckDelay {
		p.acknowledge(p.lastArrival + AckDelay)
	}
	p.sent, p.lastArrival, p.lastBytes = p.sent+1, arrives, bytes
	if p.unacked = p.lazy && !p.unacked; !p.unacked {
		p.acknowledge(arrives)
	}
	if p.cwnd >= p.window && p.period == 0 && p.window < p.pipe {
		p.seekCycle()
	}
}

// seekCycle moves its mark now and then, since the first may precede the cycle.
func (p *Pace) seekCycle() {
	now := phase{p.sent - p.acked, p.lastArrival - p.sendAt, p.ackSum - sim.Time(len(p.acks)-p.acksRead)*p.sendAt, p.unacked}
	switch since := p.sent - p.markedSent; {
	case p.markedSent > 0 && now == p.marked:
		p.segments, p.period = since, p.lastArrival-p.markedAt
	case p.markedSent == 0 || since > 2*p.window+p.markedSent/4:
		p.marked, p.markedSent, p.markedAt = now, p.sent, p.lastArrival
	}
}

func (p *Pace) acknowledge(at sim.Time) {
	if p.acksRead > len(p.acks)/2 && len(p.acks) == cap(p.acks) {
		p.acks, p.acksRead = p.acks[:copy(p.acks, p.acks[p.acksRead:])], 0
	}
	p.ackSum += at + p.ackLatency
	p.acks, p.unacked = append(p.acks, ack{at + p.ackLatency, p.sent}), false
}

func (p *Pace) takeAck() {
	upTo := p.acks[p.acksRead].upTo
	if p.cwnd < 2*(p.sent-p.acked) {
		if p.Congestion.SlowStart == congestion.CountsBytes {
			p.cwnd += upTo - p.acked
		} else {
			p.cwnd++
		}
	}
	p.acked = upTo
	p.ackSum -= p.acks[p.acksRead].arrives
	p.acksRead++
}

// SYNBytes returns the size of a SYN or a SYN-ACK.
func (c *Config) SYNBytes() int64 { return HeaderBytes + int64(c.synOptions()) }

// Backoff returns how long a client waits after its SYN has gone unanswered so many
// times, and whether it then tries again.
func Backoff(timeouts int) (wait sim.Time, again bool) {
	return min(initialRTO<<timeouts, maxRTO), timeouts < maxTimeouts
}

// Patience is how long an endpoint with the shortest timer goes unanswered before it gives up.
func Patience() (total sim.Time) {
	for timeouts := range maxTimeouts + 1 {
		total += min(minRTO<<timeouts, maxRTO)
	}
	return total
}
