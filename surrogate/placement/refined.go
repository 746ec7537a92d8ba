package placement

import (
	"math"

	"github.com/cdnlab/cdnlab/internal/limits"
)

// fillRefined keeps the cheapest of every heuristic's placement, a search from
// the best of them, and a search from the rounded relaxation.
func fillRefined(s *store, ties shuffle) {
	v, least := newView(s.Problem), math.Inf(1)
	keep := func(other *store) {
		if cost := other.cost(v); cost < least {
			*s, least = *other, cost
		}
	}
	for _, h := range heuristics {
		other := newStore(s.Problem)
		h.fill(other, ties)
		keep(other)
	}
	polished := newSearch(v, ties, s.copies)
	polished.descend()
	keep(polished.store)

	copies, prices := roundedRelaxation(v)
	rounded := newSearch(v, ties, copies)
	rounded.settle(prices, s.affordable(limits.RefinedSettle))
	rounded.descend()
	keep(rounded.store)
}

// roundedRelaxation returns for each object the nodes that hold most of it in
// the relaxation, and each node's price for a byte. Nodes may be overfilled.
func roundedRelaxation(v *view) (copies [][]int32, prices []float64) {
	r := newRelaxation(v)
	for range v.affordable(limits.RefinedRelax) {
		r.iterate()
	}
	copies = make([][]int32, len(v.Size))
	for pair, part := range r.part {
		if k, node := pair/len(r.price), pair%len(r.price); part > 0.5 {
			copies[k] = append(copies[k], int32(node))
		}
	}
	return copies, r.price
}
