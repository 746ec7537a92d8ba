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
// An object's score changes when it is copied, and when its best node runs out
// of room for it. In that second case the score rises, so a stale score is no
// upper bound and checking the top of the heap would not do. Instead every
// bound is kept true: each node goes through the objects from the largest as
// its room shrinks, and those that counted on it look for another.
func fillByLatency(s *store, ties shuffle, p latencies, byLoad bool) {
	queue, popularity := newScoreQueue(len(s.Size), ties), newDemand(s.Problem).popularity
	exact := make([]bool, len(s.Size))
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
	for k := range s.Size {
		largestFirst[k] = k
		rank(k)
	}
	slices.SortFunc(largestFirst, func(a, b int) int { return cmp.Compare(s.Size[b], s.Size[a]) })
	unchecked := slices.Repeat([][]int{largestFirst}, len(s.room))
	for queue.Len() > 0 {
		node, k := queue.top()
		if !exact[k] {
			exact[k] = true
			offer(k, p.leastLatency(k))
			continue
		}
		p.place(node, k)
		rank(k)
		rest := unchecked[node]
		for ; len(rest) > 0 && s.Size[rest[0]] > s.room[node]; rest = rest[1:] {
			if int(queue.node[rest[0]]) == node {
				rank(rest[0])
			}
		}
		unchecked[node] = rest
	}
}
