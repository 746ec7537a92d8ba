package placement

import (
	"math"
	"math/bits"

	"github.com/cdnlab/cdnlab/sim"
)

// A contest finds, among nodes that gain about alike from a copy, the one that leaves the
// least latency.
//
// Hundreds of nodes may gain exactly alike. Their latencies then differ only by the rounding
// of a sum over all nodes, and that decides. But the sums differ in few terms, so a
// [roundedSum] gives each in a few steps.
type contest struct {
	*store
	*twins
	ties shuffle

	object int
	ranks  sim.Hash // gives those of [shuffle.pair]
	*twinProspect
	best choice
	rank sim.Hash // of the best, among equals

	// The sum is over the nodes that lack the object: now without the copy, and afterwards
	// with it at a twin of each member of one class. Their terms are by class.
	now, afterwards           *roundedSum
	termsNow, termsAfterwards []float64
	summed                    bool  // whether now is that of this object
	before                    []int // per word of lacks, the nodes in earlier ones

	entrants []int
	closer   nodeSet
	smaller  []smallerTerm
}

func newContest(s *store, t *twins, ties shuffle) contest {
	now := new(roundedSum)
	for _, distances := range t.distanceTo {
		for class, distance := range distances {
			now.expect(t.weight[class] * distance)
		}
	}
	return contest{
		store: s, twins: t, ties: ties, now: now, afterwards: new(*now),
		entrants: make([]int, len(s.room)), closer: newNodeSet(len(s.room)),
		termsNow: make([]float64, len(t.members)), termsAfterwards: make([]float64, len(t.members)),
	}
}

// open starts the contest for a copy of object k.
func (c *contest) open(k int, o *twinProspect) {
	c.object, c.ranks, c.twinProspect = k, c.ties.object(k), o
	c.best, c.summed = choice{-1, math.Inf(1)}, false
	c.before = c.before[:0]
	count := 0
	for _, word := range o.lacks {
		c.before, count = append(c.before, count), count+bits.OnesCount64(word)
	}
}

// index returns the place of a node's term in the sums.
func (c *contest) index(node int) int {
	return c.before[node/64] + bits.OnesCount64(c.lacks[node/64]&(1<<(node%64)-1))
}

// enter lets the feasible members of a class compete.
func (c *contest) enter(class int) {
	entrants := c.feasible(class)
	// The latency that a node leaves is the sum without its own term, and with some smaller.
	var sum *roundedSum
	var smaller []smallerTerm
	const termsPerStep = 4 // adding so many afresh takes as long as a step from one smaller term to the next
	switch {
	case len(entrants) == 0:
	case c.served[class] == 0:
		sum = c.sumNow()
	case len(entrants)*c.findCloser(class)*termsPerStep < len(c.classes):
		sum, smaller = c.sumNow(), c.smallerTerms(class)
	default:
		sum = c.sumAfterwards(class)
	}
	for _, node := range entrants {
		var latency float64
		if smaller == nil {
			latency = sum.without(c.index(node))
		} else {
			latency = sum.with(smaller, c.index(node))
		}
		if latency > c.best.score {
			continue
		}
		if rank := c.ranks.With(uint64(node)); latency < c.best.score || rank < c.rank {
			c.best, c.rank = choice{node, latency}, rank
		}
	}
}

// feasible returns the members of a class that have room for the object, and lack it.
func (c *contest) feasible(class int) []int {
	found, count := c.entrants, 0
	room, size, lacks := c.room, c.Size[c.object], c.lacks
	for _, node := range c.members[class] {
		// This has no branch, since which nodes are left is as good as random.
		found[count] = int(node)
		count += int(lacks[node>>6] >> (node & 63) & (uint64(size-1-room[node]) >> 63))
	}
	return found[:count]
}

func (c *contest) sumNow() *roundedSum {
	if !c.summed {
		for class, least := range c.least {
			c.termsNow[class] = c.weight[class] * least
		}
		c.now.addUp(c.termsNow, c.classes)
		c.summed = true
	}
	return c.now
}

func (c *contest) sumAfterwards(holder int) *roundedSum {
	for class, distance := range c.distanceTo[holder] {
		c.termsAfterwards[class] = c.weight[class] * min(c.least[class], distance)
	}
	c.afterwards.addUp(c.termsAfterwards, c.classes)
	return c.afterwards
}

// findCloser sets closer to the members of the holder's class, and of each that a copy
// there would serve. It returns how many of them lack the object.
func (c *contest) findCloser(holder int) (count int) {
	clear(c.closer)
	add := func(class int32) {
		for _, node := range c.members[class] {
			c.closer.add(int(node))
		}
		count += int(c.count[class])
	}
	add(int32(holder))
	near, least := &c.askers[holder], c.least
	for i, left := 0, c.served[holder]; left > 0; i++ {
		if class := near.nodes[i]; near.costs[i] < least[class] && c.count[class] > 0 && c.weight[class] > 0 {
			if int(class) != holder {
				add(class)
			}
			left--
		}
	}
	return count
}

func (c *contest) smallerTerms(holder int) []smallerTerm {
	c.smaller = c.smaller[:0]
	for i, word := range c.closer {
		for word &= c.lacks[i]; word != 0; word &= word - 1 {
			node := 64*i + bits.TrailingZeros64(word)
			class := c.classOf[node]
			value := c.weight[class] * min(c.least[class], c.distanceTo[holder][class])
			c.smaller = append(c.smaller, smallerTerm{c.index(node), value})
		}
	}
	return c.smaller
}

// A nodeSet has a bit for each node.
type nodeSet []uint64

func newNodeSet(nodes int) nodeSet { return make(nodeSet, (nodes+63)/64) }

func (s nodeSet) has(node int) bool { return s[uint(node)/64]>>(uint(node)%64)&1 != 0 }
func (s nodeSet) add(node int)      { s[uint(node)/64] |= 1 << (uint(node) % 64) }
func (s nodeSet) remove(node int)   { s[uint(node)/64] &^= 1 << (uint(node) % 64) }

// below counts the members before a node.
func (s nodeSet) below(node int) int {
	count := bits.OnesCount64(s[node/64] & (1<<(node%64) - 1))
	for _, word := range s[:node/64] {
		count += bits.OnesCount64(word)
	}
	return count
}
