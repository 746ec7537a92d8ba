package netmodel

import (
	"math/bits"

	"github.com/cdnlab/cdnlab/sim"
)

// A bucket keeps packets of one day in order. Its slots are so fine that two packets
// seldom want the same one, and a bitmap yields them with no comparison to mispredict.
type bucket struct {
	words    uint64       // which words of taken are not 0
	overflow overflowHeap // the packets that found their slot taken
	taken    [daySlots / 64]uint64
	slots    [daySlots]uint32 // indices into the calendar's store
}

func (b *bucket) empty() bool { return b.words == 0 && len(b.overflow) == 0 }

// place puts a packet in a slot, if that is free.
func (b *bucket) place(slot uint64, i uint32) bool {
	word, bit := &b.taken[slot/64%(daySlots/64)], uint64(1)<<(slot%64)
	if *word&bit != 0 {
		return false
	}
	*word |= bit
	b.words |= 1 << (slot / 64 % 64)
	b.slots[slot%daySlots] = i
	return true
}

// firstSlot returns the earliest slot that is taken. There must be one. The top
// bits tell the compiler that the words are not 0.
func (b *bucket) firstSlot() uint64 {
	word := uint64(bits.TrailingZeros64(b.words|1<<63)) % (daySlots / 64)
	return (word*64 + uint64(bits.TrailingZeros64(b.taken[word]|1<<63))) % daySlots
}

// clear frees the slot that firstSlot returned.
func (b *bucket) clear(slot uint64) {
	word := &b.taken[slot/64%(daySlots/64)]
	*word &= *word - 1
	var emptied uint64 // computed, since a branch on it is often mispredicted
	if *word == 0 {
		emptied = 1
	}
	b.words &= b.words - emptied
}

// An overflowHeap is a binary min-heap of packets. It keeps a burst of simultaneous
// ones from costing more than O(log n) each.
type overflowHeap []heapEntry

// A heapEntry is a packet, with a copy of what orders it.
type heapEntry struct {
	arrives sim.Time
	rank    uint64
	index   uint32 // in the calendar's store
}

func (e heapEntry) before(other heapEntry) bool {
	return e.arrives < other.arrives || e.arrives == other.arrives && e.rank < other.rank
}

func (h *overflowHeap) push(e heapEntry) {
	*h = append(*h, e)
	h.up(len(*h)-1, e)
}

func (h overflowHeap) up(i int, e heapEntry) {
	for ; i > 0 && e.before(h[(i-1)/2]); i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i] = e
}

// pop removes the first packet.
func (h *overflowHeap) pop() {
	last := len(*h) - 1
	rest, moved := (*h)[:last], (*h)[last]
	*h = rest
	i := 0
	for child := 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && rest[child+1].before(rest[child]) {
			child++
		}
		rest[i] = rest[child]
	}
	if last > 0 {
		rest.up(i, moved)
	}
}
