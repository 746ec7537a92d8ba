package routing

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// random gives each surrogate a random rank for each question, and goes by those.
// A surrogate that fails thus moves only the requests that it would have had.
type random struct{}

func (random) Redirector(cdn *View, _ *rand.Rand) Redirector {
	return func(r Request) int {
		return lowestRanked(cdn, r, func(surrogate int) int64 {
			return int64(r.Chance.With(uint64(surrogate)) >> 2)
		})
	}
}

func (random) Forwarder(cdn *View, _ *rand.Rand) Forwarder {
	return func(m Miss, peers []int) []int {
		peers = slices.DeleteFunc(peers, func(peer int) bool {
			return !cdn.Claims(m.Surrogate, peer, m.Object)
		})
		slices.SortStableFunc(peers, func(a, b int) int {
			return cmp.Compare(m.Chance.With(uint64(a)), m.Chance.With(uint64(b)))
		})
		return peers
	}
}
