package netmodel

import (
	"github.com/cdnlab/cdnlab/netmodel/internal/tcp"
	"github.com/cdnlab/cdnlab/sim"
)

// A packet is a segment on a link, queued or in flight. It is half a cache line,
// and has no pointer for the garbage collector to follow.
type packet struct {
	arrives sim.Time // at the far end
	step    uint32   // of its route: the one after the link that it is on
	onward  step     // a copy of that step, so that deciding what to do waits for no load
	segment tcp.Segment
}

// A link is one direction of a store-and-forward link with a drop-tail queue. It
// holds what every packet touches, in one cache line; the rest is in its linkInfo.
//
// The queue is first in, first out, so a packet's time of arrival is known as
// soon as it joins. Waiting, being sent and propagating therefore take one event
// between them, and the link needs to remember only when each packet starts.
type link struct {
	idleAt    sim.Time // when the last bit of the last packet is sent
	delay     sim.Time
	nsPerByte float64 // so that a hop needs no division
	// starts is a ring of the times at which the latest packets start to be sent.
	// It grows to the length of the queue, if so many ever wait.
	starts []sim.Time
	oldest uint // in starts
	bytes  int64
}

// A linkInfo is the part of a link that most packets do not touch.
type linkInfo struct {
	id       uint64
	queue    int
	drops    int64
	loss     float64
	lossHash sim.Hash
	// The bytes that met a full queue, and those lost on arrival, since the link was set up.
	overflowed, struck int64
}

// resetLink makes an empty link the one of the given identity.
func (n *packetNetwork) resetLink(l step, id uint64, s Access) {
	n.links[l] = link{
		starts: n.links[l].starts, delay: s.Delay,
		nsPerByte: 8 * float64(sim.Second) / float64(s.Rate),
	}
	n.infos[l] = linkInfo{id: id, queue: s.Queue, lossHash: n.lossHash.With(id)}
	n.packets.lookahead = min(n.packets.lookahead, s.Delay)
	n.setLoss(l, s.Loss)
}

func (n *packetNetwork) setLoss(l step, loss float64) {
	n.infos[l].loss, n.loses[l], n.lossy = loss, loss > 0, n.lossy || loss > 0
}

// send queues a segment on a link, whose route goes on at the given step. It
// returns when the segment will arrive, or never if it is dropped.
func (n *packetNetwork) send(on step, next uint32, s tcp.Segment, now sim.Time) sim.Time {
	l := &n.links[on]
	// If nothing waits, go back to the ring's start, which is likely still in the
	// cache. A branch here would be mispredicted for every third packet.
	i := l.oldest & uint((now-l.idleAt)>>63)
	if i >= uint(len(l.starts)) || l.starts[i] > now {
		return n.sendOnFullRing(on, next, s, now)
	}
	start := max(l.idleAt, now)
	l.starts[i] = start
	i++
	if i == uint(len(l.starts)) {
		i = 0
	}
	// Sending takes at least a nanosecond. The conversion forbids a fused
	// multiply-add, which would round differently on some processors.
	bytes := int64(s.Bytes())
	l.oldest, l.idleAt = i, start+max(sim.Time(float64(float64(bytes)*l.nsPerByte)+0.5), 1)
	l.bytes += bytes
	n.counters.PacketHops++
	arrives := l.idleAt + l.delay
	at := n.packets.reserve(arrives)
	if at == 0 {
		n.packets.add(packet{arrives, next, n.steps[next], s})
		return arrives
	}
	p := &n.packets.store[at]
	p.arrives, p.step, p.onward, p.segment = arrives, next, n.steps[next], s
	return arrives
}

// sendOnFullRing drops a segment or, if the queue is longer than the ring, makes room.
func (n *packetNetwork) sendOnFullRing(on step, next uint32, s tcp.Segment, now sim.Time) sim.Time {
	const cacheLine = 8 // times
	l, queue := &n.links[on], n.infos[on].queue
	old := l.starts
	if len(old) == queue {
		n.infos[on].overflowed += int64(s.Bytes())
		n.drop(next)
		return never
	}
	l.starts = make([]sim.Time, min(max(2*len(old), cacheLine), queue))
	copy(l.starts[copy(l.starts, old[l.oldest:]):], old[:l.oldest])
	l.oldest = uint(len(old))
	return n.send(on, next, s, now)
}

// infoBefore returns the linkInfo of the link that comes before a step.
func (n *packetNetwork) infoBefore(next uint32) *linkInfo { return &n.infos[n.steps[next-1]] }

// drop loses a packet on the link before a step.
func (n *packetNetwork) drop(next uint32) {
	info := n.infoBefore(next)
	if id := int(info.id/2) - len(n.specs); id >= 0 { // see setUpPort
		n.dropAt(Host(id))
	} else {
		info.drops++
		n.counters.Drops++
	}
	n.destination(next).conn.landed()
}

// strike loses a packet as it arrives.
func (n *packetNetwork) strike(p *packet) {
	n.infoBefore(p.step).struck += int64(p.segment.Bytes())
	n.drop(p.step)
}

// dropAt counts a packet that is lost on a host's link.
func (n *packetNetwork) dropAt(id Host) {
	n.hosts[id].drops++
	n.counters.AccessDrops++
	n.counters.Drops++
}

// mayLose reports whether a packet's link has a loss. It is inlined, so that the
// other links pay next to nothing for those that have.
func (n *packetNetwork) mayLose(p *packet) bool { return n.lossy && n.loses[n.steps[p.step-1]] }

// lost reports whether random loss strikes a packet.
func (n *packetNetwork) lost(p *packet) bool {
	info := n.infoBefore(p.step)
	return info.lossHash.With(n.destination(p.step).id()).
		With(uint64(p.segment.Serial())).Float64() < info.loss
}

// rank orders packets that arrive together by their links. Those of one link never tie.
func (n *packetNetwork) rank(p *packet) uint64 { return n.infoBefore(p.step).id }
