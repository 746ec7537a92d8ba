package placement

import (
	"slices"
)

// fillPopular fills each node by falling popularity among its clients
// (Kangasharju, Roberts and Ross 2002).
func fillPopular(s *store, ties shuffle) {
	fillEachNode(s, ties, func(_, _ int, popularity float64) float64 { return popularity })
}

// fillGreedySingle fills each node by falling popularity times the cost of
// fetching from the origin (Kangasharju, Roberts and Ross 2002).
func fillGreedySingle(s *store, ties shuffle) {
	fillEachNode(s, ties, func(node, k int, popularity float64) float64 {
		return popularity * s.fetchCost(node, s.Origin[k], float64(s.Size[k]))
	})
}

// fillEachNode fills each node by falling score, given each object's popularity
// among the node's clients. Our choice for a node without clients is to go by
// popularity over all nodes.
func fillEachNode(s *store, ties shuffle, score func(node, k int, popularity float64) float64) {
	overall := newDemand(s.Problem).popularity
	var items []item
	for node := range s.room {
		popularity := overall
		if len(s.LocalPopularity) > 0 && s.Rate[node] > 0 {
			popularity = s.LocalPopularity[node]
		}
		items = items[:0]
		for k := range s.Size {
			if s.fits(node, k) {
				worth := score(node, k, popularity[k])
				items = append(items, item{object: k, density: worth, rank: ties.pair(node, k)})
			}
		}
		// A node fills long before the end, so the items are sorted a part at a time.
		for rest, part := items, len(items)/firstShare; len(rest) > 0; part *= 2 {
			sorted := sortDensest(rest, part)
			for _, next := range rest[:sorted] {
				if s.fits(node, next.object) {
					s.add(node, next.object)
				}
			}
			rest = slices.DeleteFunc(rest[sorted:], func(it item) bool { return !s.fits(node, it.object) })
		}
	}
}
