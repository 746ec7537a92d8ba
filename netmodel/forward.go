package netmodel

import "github.com/cdnlab/cdnlab/sim"

const (
	// burst is the most packets moved before the engine may look at its context.
	burst = 1 << 12
	// retunePeriod is the number of packets between two tunings of the calendar.
	retunePeriod = 1 << 14

	never sim.Time = -1
)

// Fire hands packets to their next links or their endpoints, until some other
// timer of the engine is due. All packets share this one timer, and most move the
// clock without passing through the engine's queue.
func (n *packetNetwork) Fire() {
	n.forwarding = true
	next, moved := n.forward()
	n.forwarding, n.playing = false, 0
	if next != never {
		n.engine.Set(&n.timer, next)
	}
	n.untuned += moved
	if n.untuned >= retunePeriod {
		n.catchUp()
		n.packets.retune(n.engine.Now(), n.untuned)
		n.untuned = 0
		if next != never { // the days have changed, and with them what is due first
			n.wakeBy(n.engine.Now())
		}
	}
}

// wakeBy makes sure that Fire runs by the given time.
func (n *packetNetwork) wakeBy(at sim.Time) {
	if !n.timer.Pending() || at < n.timer.At() {
		n.engine.Set(&n.timer, at)
	}
}

// forward returns when it must be called again, or never if no packet is left.
func (n *packetNetwork) forward() (next sim.Time, moved int) {
	c := &n.packets
	b := &c.buckets[due]
	for ; moved < burst; moved++ {
		if b.empty() {
			if !c.buckets[passing].empty() {
				if dayEnd := c.startOf(c.today+1) - 1; !n.engine.Advance(dayEnd) {
					return dayEnd, moved
				}
				moved += n.passAll()
			}
			// A day must not open early, since packets may yet be sent that precede it.
			day, ok := c.nextDay()
			if !ok {
				return never, moved
			}
			if start := c.startOf(day); start > n.engine.Now() && !n.engine.Advance(start) {
				return start, moved
			}
			c.turnTo(day)
			continue
		}
		// With no overflow, first and remove come down to this, which is inlined.
		slot, overflowed := b.firstSlot(), len(b.overflow) > 0
		i := b.slots[slot]
		if overflowed {
			i = c.first(b)
		}
		p := &c.store[i]
		if !n.engine.Advance(p.arrives) {
			return p.arrives, moved
		}
		if overflowed {
			b.remove(i)
		} else {
			b.clear(slot)
		}
		n.playing = i
		switch {
		case n.mayLose(p) && n.lost(p):
			n.strike(p)
		case p.onward < 0:
			e := n.ends[^p.onward]
			e.tcp.Receive(p.segment)
			e.conn.landed()
		case c.buckets[passing].empty():
			n.send(p.onward, p.step+1, p.segment, p.arrives)
		default:
			n.catchUp()
			n.pass(&c.store[i])
		}
	}
	return n.engine.Now(), moved
}

// passAll forwards the passing packets at the end of their day.
//
// Whether a packet goes on or has arrived is a branch that no processor can
// predict. But while a day is no longer than the shortest delay, a packet that goes
// on cannot arrive anywhere the same day. Such packets are set aside, and forwarded
// together as of their own times. Whatever might tell the difference calls catchUp.
func (n *packetNetwork) passAll() (moved int) {
	c := &n.packets
	b := &c.buckets[passing]
	for ; len(b.overflow) > 0; moved++ {
		i := c.first(b)
		b.remove(i)
		n.pass(&c.store[i])
	}
	for ; n.lossy && b.words != 0; moved++ {
		slot := b.firstSlot()
		b.clear(slot)
		if p := &c.store[b.slots[slot]]; n.mayLose(p) && n.lost(p) {
			n.strike(p)
		} else {
			n.send(p.onward, p.step+1, p.segment, p.arrives)
		}
	}
	for ; b.words != 0; moved++ {
		slot := b.firstSlot()
		b.clear(slot)
		p := &c.store[b.slots[slot]]
		n.send(p.onward, p.step+1, p.segment, p.arrives)
	}
	return moved
}

// catchUp forwards the passing packets that precede the present event.
func (n *packetNetwork) catchUp() {
	c, now := &n.packets, n.engine.Now()
	for b := &c.buckets[passing]; !b.empty(); {
		i := c.first(b)
		at := c.store[i].arrives
		if at > now || at == now && n.playing != 0 && c.entry(n.playing).before(c.entry(i)) {
			return
		}
		b.remove(i)
		n.pass(&c.store[i])
	}
}

// pass hands a packet to its next link, unless random loss strikes it.
func (n *packetNetwork) pass(p *packet) {
	if n.mayLose(p) && n.lost(p) {
		n.strike(p)
	} else {
		n.send(p.onward, p.step+1, p.segment, p.arrives)
	}
}
