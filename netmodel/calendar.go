package netmodel

import (
	"math/bits"

	"github.com/cdnlab/cdnlab/sim"
)

const (
	dayBits   = 12
	daySlots  = 1 << dayBits // slots in a day
	yearDays  = 1 << 12
	pageSize  = 16 // packets
	firstTick = 4  // slots of 16 ns
	lastTick  = 32
)

// The two buckets that hold today's packets.
const (
	due     = iota // to be played at their times
	passing        // to be forwarded later; see passAll
)

// A calendar holds every packet in the network, and gives them back in order of
// arrival. It is a timing wheel of two levels (Varghese and Lauck 1987).
//
// The engine's queue would serve, but with thousands of packets in flight nearly
// each of its steps misses the cache. Here a packet is appended, unsorted, to the
// day of its arrival, which is some tens of packets long. When the day opens its
// packets are read in one sweep and sorted into the slots of a bucket.
//
// The length of a day follows the traffic. It affects speed, never the order.
type calendar struct {
	tick, dayTick uint8    // a slot spans 2^tick nanoseconds, and a day 2^dayTick
	today         uint64   // counts days from time 0
	lookahead     sim.Time // the least delay of a link
	buckets       [2]bucket

	// Packets lie in pages of one store. A day is a list of pages, of which the
	// first fills from its end and the rest are full. It is known by the index of its
	// latest packet, or 0 if it has none: the first page of the store is not used.
	store    []packet
	nextPage []uint32 // by page, the index at which the next one starts
	spare    uint32   // a list of pages
	// A day serves every year; a packet of a later one is put back when it opens.
	days     [yearDays]uint32
	daysUsed [yearDays / 64]uint64
	open     uint32 // today
	waiting  int    // days in use

	tuningCounts
	rank func(*packet) uint64 // orders packets that arrive together
}

// tuningCounts counts the steps that another length of day would have saved.
type tuningCounts struct{ daysOpened, putBack, overflowed int }

func (c *calendar) init(rank func(*packet) uint64) {
	c.tick, c.dayTick, c.lookahead, c.rank = firstTick, firstTick+dayBits, sim.Horizon, rank
	c.store, c.nextPage = make([]packet, pageSize), []uint32{0}
}

// The masks spare the compiler's test for an oversized shift.
func (c *calendar) slotOf(t sim.Time) uint64 { return uint64(t) >> (c.tick & 63) % daySlots }
func (c *calendar) dayOf(t sim.Time) uint64  { return uint64(t) >> (c.dayTick & 63) }

func (c *calendar) startOf(day uint64) sim.Time { return sim.Time(day << c.dayTick) }

// reserve returns the place for a packet in the usual case, or 0 if the caller must
// use add. It is small enough to be inlined.
func (c *calendar) reserve(arrives sim.Time) uint32 {
	day := c.dayOf(arrives)
	latest := &c.days[day%yearDays]
	if *latest%pageSize == 0 || day == c.today {
		return 0
	}
	*latest--
	return *latest
}

// add takes a packet that arrives today or later.
func (c *calendar) add(p packet) {
	day := c.dayOf(p.arrives)
	latest := &c.open
	if day != c.today {
		latest = &c.days[day%yearDays]
		if *latest == 0 {
			c.daysUsed[day%yearDays/64] |= 1 << (day % 64)
			c.waiting++
		}
	}
	if *latest%pageSize == 0 {
		if c.spare == 0 {
			c.spare = uint32(len(c.store))
			c.store = append(c.store, make([]packet, pageSize)...)
			c.nextPage = append(c.nextPage, 0)
		}
		page := c.spare
		c.spare, c.nextPage[page/pageSize] = c.nextPage[page/pageSize], *latest
		*latest = page + pageSize
	}
	*latest--
	c.store[*latest] = p
	if b := &c.buckets[due]; day == c.today && !b.place(c.slotOf(p.arrives), *latest) {
		c.addOverflow(b, *latest)
	}
}

func (c *calendar) addOverflow(b *bucket, i uint32) {
	c.overflowed++
	b.overflow.push(c.entry(i))
}

func (c *calendar) entry(i uint32) heapEntry {
	return heapEntry{c.store[i].arrives, c.rank(&c.store[i]), i}
}

// first returns the earliest packet of a bucket, or 0.
func (c *calendar) first(b *bucket) (i uint32) {
	if b.words != 0 {
		i = b.slots[b.firstSlot()]
	}
	if len(b.overflow) > 0 {
		lead, at := b.overflow[0], c.store[i].arrives
		if i == 0 || lead.arrives < at || lead.arrives == at && lead.before(c.entry(i)) {
			return lead.index
		}
	}
	return i
}

// remove takes the earliest packet out of a bucket.
func (b *bucket) remove(first uint32) {
	if len(b.overflow) > 0 && b.overflow[0].index == first {
		b.overflow.pop()
	} else {
		b.clear(b.firstSlot())
	}
}

// nextDay returns the first day after today that may have packets.
func (c *calendar) nextDay() (day uint64, ok bool) {
	if c.waiting == 0 {
		return 0, false
	}
	for day = c.today + 1; ; day += 64 - day%64 {
		if ahead := c.daysUsed[day%yearDays/64] >> (day % 64); ahead != 0 {
			return day + uint64(bits.TrailingZeros64(ahead)), true
		}
	}
}

// turnTo opens the day that nextDay returned, once today has no packets left.
func (c *calendar) turnTo(day uint64) {
	c.release(c.open)
	c.today, c.open, c.days[day%yearDays] = day, c.days[day%yearDays], 0
	c.daysUsed[day%yearDays/64] &^= 1 << (day % 64)
	c.waiting--
	c.daysOpened++
	var batching uint32 // a mask on the sign of a step, to choose the bucket with no branch
	if c.startOf(1) <= c.lookahead {
		batching = 1
	}
	for i := c.open; i != 0; i = c.following(i) {
		p := &c.store[i]
		b := &c.buckets[^uint32(p.onward)>>31&batching]
		if c.dayOf(p.arrives) != day {
			c.putBack++
			c.add(*p)
		} else if !b.place(c.slotOf(p.arrives), i) {
			c.addOverflow(b, i)
		}
	}
}

// following returns the packet after i in the pages of its day, or 0 after the last.
func (c *calendar) following(i uint32) uint32 {
	if (i+1)%pageSize != 0 {
		return i + 1
	}
	return c.nextPage[i/pageSize]
}

// release frees the pages of a day. They are the next to be used, while still in the cache.
func (c *calendar) release(latest uint32) {
	for latest != 0 {
		page := latest / pageSize
		latest, c.nextPage[page], c.spare = c.nextPage[page], c.spare, page*pageSize
	}
}

// retune looks at the extra work that the given number of packets took. It halves the
// width of the slots if most of that was in overflow heaps, and doubles it if most was in
// opening days. It prefers the longest day within the lookahead, if that holds a fair batch.
func (c *calendar) retune(now sim.Time, packets int) {
	narrow, widen := c.overflowed, c.daysOpened+c.putBack/4
	const fairBatch = 16
	perDay, fit := packets/max(c.daysOpened, 1), bits.Len64(uint64(c.lookahead))-1-dayBits
	c.tuningCounts = tuningCounts{}
	switch tick := int(c.tick); {
	case fit >= 0 && tick > fit && perDay>>(tick-fit) >= fairBatch:
		c.rebuild(now, uint8(fit))
	case narrow+widen < packets/32, tick == fit && perDay >= fairBatch/2 && narrow < widen:
	case narrow > 3*widen && c.tick > 0:
		c.rebuild(now, c.tick-1)
	case widen > 3*narrow && c.tick < lastTick:
		c.rebuild(now, c.tick+1)
	}
}

// rebuild files every packet again, in slots of 2^tick nanoseconds.
func (c *calendar) rebuild(now sim.Time, tick uint8) {
	var all []packet
	for k := range c.buckets {
		for b := &c.buckets[k]; !b.empty(); b.remove(c.first(b)) {
			all = append(all, c.store[c.first(b)])
		}
	}
	c.release(c.open)
	for _, latest := range &c.days {
		for i := latest; i != 0; i = c.following(i) {
			all = append(all, c.store[i])
		}
		c.release(latest)
	}
	clear(c.days[:])
	clear(c.daysUsed[:])
	c.tick, c.dayTick, c.open, c.waiting = tick, tick+dayBits, 0, 0
	c.today = c.dayOf(now)
	for _, p := range all {
		c.add(p)
	}
}
