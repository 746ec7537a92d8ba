package tcp

import (
	"github.com/cdnlab/cdnlab/sim"
)

// Full segments that arrive back to back are a train. Their ACKs are evenly spaced, and
// each lets go at least as many segments as it acknowledges, so that one train brings on
// the next. A Forecast with a large window works out a train at once, with the times that
// it would find segment by segment. Its cost then follows the round trips.

// largeWindow is the number of segments above which a window is worked out in trains.
const largeWindow = 1024

// An ackRun is an ACK on its way, and those that follow it evenly.
type ackRun struct {
	arrives sim.Time
	upTo    int64
	more    int64    // further ACKs, each of perAck segments
	stride  sim.Time // from one to the next
}

// perAck returns how many segments of a train each ACK covers.
func (f *Forecast) perAck() int64 {
	if f.delaysAcks {
		return 2
	}
	return 1
}

// growth returns what an ACK of so many segments adds to the window in slow start.
func (f *Forecast) growth(acked int64) int64 {
	if f.countsBytes {
		return acked
	}
	return 1
}

// evenAcks returns how many of the next ACKs are evenly spaced and cover perAck segments.
func (f *Forecast) evenAcks() int64 {
	if f.acksRead == len(f.acks) || f.acks[f.acksRead].upTo-f.acked != f.perAck() {
		return 0
	}
	return f.acks[f.acksRead].more + 1
}

// sendTrain sends up to so many full segments right behind the last one, which must have
// been full too. It returns how many it has sent, which is none where the pattern changes.
func (f *Forecast) sendTrain(most int64) int64 {
	if f.delaysAcks && f.spacing > f.ackDelay() {
		return 0
	}
	room, per := min(f.cwnd, f.window)-(f.sent-f.acked), f.perAck()
	count := min(room, most)
	switch {
	case room < 0: // Limit has lowered the window
		f.drain(min(f.evenAcks(), -room/per))
		return 0
	case room == 0:
		count = f.clockOut(most)
	}
	if count == 0 {
		return 0
	}
	first := per // the segment that draws the first ACK
	if f.unacked {
		first = 1
	}
	if count >= first {
		f.pushAcks(ackRun{
			arrives: f.lastArrival + sim.Time(first)*f.spacing + f.ackLatency, upTo: f.sent + first,
			more: (count - first) / per, stride: sim.Time(per) * f.spacing,
		})
	}
	f.unacked = (count+per-first)%per != 0
	f.sent += count
	f.lastArrival += sim.Time(count) * f.spacing
	return count
}

// clockOut takes the ACKs that keep a train going while the window is full, and returns
// how many segments they let go, which is no more than the given number.
func (f *Forecast) clockOut(most int64) int64 {
	acks, per := f.evenAcks(), f.perAck()
	if acks < 2 {
		return 0
	}
	run, growth := f.acks[f.acksRead], f.growth(per)
	if run.arrives+f.latency > f.lastArrival+f.spacing || run.stride > sim.Time(per)*f.spacing {
		return 0
	}
	each := per
	if f.cwnd < f.window {
		each += growth
		acks = min(acks, (min(f.window, f.pipe-1)-f.cwnd)/growth)
	}
	acks = min(acks, most/each)
	if acks <= 0 {
		return 0
	}
	f.cwnd += growth * min(acks, divideUp(2*f.window-f.cwnd, growth))
	f.sendAt = max(f.sendAt, run.arrives+sim.Time(acks-1)*run.stride)
	f.popAcks(acks)
	return acks * each
}

// drain takes so many even ACKs, and sends nothing in between. As in takeAck, the window
// grows only while it is under twice the flight.
func (f *Forecast) drain(acks int64) {
	if acks > 0 {
		per := f.perAck()
		growth := f.growth(per)
		f.cwnd += growth * min(acks, divideUp(2*(f.sent-f.acked)-f.cwnd, growth+2*per))
		f.popAcks(acks)
	}
}

// divideUp returns a/b rounded up, or 0 if a is negative.
func divideUp(a, b int64) int64 { return (max(a, 0) + b - 1) / b }

// sum returns that of the arrivals of the run's first ACKs, modulo 2⁶⁴.
func (r *ackRun) sum(acks int64) sim.Time {
	return sim.Time(acks)*r.arrives + sim.Time(acks*(acks-1)/2)*r.stride
}

// pushAcks puts ACKs on their way, as part of the last run if they continue it.
func (f *Forecast) pushAcks(r ackRun) {
	f.ackSum += r.sum(r.more + 1)
	f.ackCount += r.more + 1
	if f.inTrains && f.acksRead < len(f.acks) {
		last := &f.acks[len(f.acks)-1]
		acks := last.more + 1
		if r.stride == last.stride && r.arrives == last.arrives+sim.Time(acks)*last.stride &&
			r.upTo == last.upTo+acks*f.perAck() {
			last.more += r.more + 1
			return
		}
	}
	if f.acksRead > len(f.acks)/2 && len(f.acks) == cap(f.acks) {
		f.acks, f.acksRead = f.acks[:copy(f.acks, f.acks[f.acksRead:])], 0
	}
	f.acks = append(f.acks, r)
}

// popAcks takes ACKs from the first run, and leaves the window as it is.
func (f *Forecast) popAcks(acks int64) {
	r, per := &f.acks[f.acksRead], f.perAck()
	f.ackSum -= r.sum(acks)
	f.ackCount -= acks
	f.acked = r.upTo + (acks-1)*per
	if acks > r.more {
		f.acksRead++
		return
	}
	r.arrives += sim.Time(acks) * r.stride
	r.upTo += acks * per
	r.more -= acks
}
