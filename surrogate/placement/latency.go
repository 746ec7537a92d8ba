package placement

import (
	"cmp"
	"slices"
)

// fillLatCDN places, one copy at a time, the object whose latency is highest.
// Pallis et al. 2006 do not say whether latency is taken before or after the
// new copy; we take it after.
func fillLatCDN(s *store, ties shuffle) { fillByLatency(s, ties, newLatencies(s, ties), false) }

// fillIL2P is fillLatCDN with each latency multiplied by the object's load,
// its popularity times its size (Pallis et al. 2006, §4.1).
func fillIL2P(s *store, ties shuffle) { fillByLatency(s, ties, newLatencies(s, ties), true) }

// latencies follows, as copies are placed, the best node for one more of each object.
type latencies interface {
	// leastLatency returns the feasible node that leaves object k the least latency, and
	// that latency.
	leastLatency(k int) choice
	// boundLatency may be quicker. It returns a feasible node, and a latency that the least
	// does not exceed for as long as that node is feasible.
	boundLatency(k int) (_ choice, exact bool)
	place(node, k int)
}

func newLatencies(s *store, ties shuffle) latencies {
	if p := newTwinProspects(s, ties); p != nil {
		return p
	}
	return newProspects(s, ties)
}

// fillByLatency gives the sequence of copies that rescanning every pair would.
//
// The queue holds for each object a bound on its score, which is made exact when it comes
// to the top. At first that is the score without any copy. After that, a score rises when
// the object's best node runs out of room for it, and its bound is then no longer one. So
// each node goes through the objects from the largest as its room shrinks, and those that
// counted on it look for another.
func fillByLatency(s *store, ties shuffle, p latencies, byLoad bool) {
	queue, v := newScoreQueue(len(s.Size), ties), newView(s.Problem)
	popularity, exact := v.popularity, make([]bool, len(s.Size))
	offer := func(k int, best choice) {
		if byLoad {
			best.score *= popularity[k] * float64(s.Size[k])
		}
		queue.offer(k, best)
	}
	rank := func(k int) {
		var best choice
		best, exact[k] = p.boundLatency(k)
		offer(k, best)
	}
	largestFirst := make([]int, len(s.Size))
	for k, origin := range s.Origin {
		largestFirst[k] = k
		v.turnTo(k)
		offer(k, choice{origin, v.latency(v.from(origin))})
	}
	slices.SortFunc(largestFirst, func(a, b int) int { return cmp.Compare(s.Size[b], s.Size[a]) })
	fitting, unchecked := largestFirst, slices.Repeat([][]int{largestFirst}, len(s.room))

	for queue.Len() > 0 {
		node, k := queue.top()
		if !exact[k] {
			exact[k] = true
			offer(k, p.leastLatency(k))
			continue
		}
		p.place(node, k)
		rank(k)
		// Dropping what fits nowhere is quicker now than from the top of the queue.
		for len(fitting) > 0 && !s.anyRoomFor(fitting[0]) {
			queue.offer(fitting[0], choice{node: -1})
			fitting = fitting[1:]
		}
		rest := unchecked[node]
		for ; len(rest) > 0 && s.Size[rest[0]] > s.room[node]; rest = rest[1:] {
			if int(queue.node[rest[0]]) == node {
				rank(rest[0])
			}
		}
		unchecked[node] = rest
	}
}
