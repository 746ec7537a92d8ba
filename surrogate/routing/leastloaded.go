package routing

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// leastLoaded goes by [View.Load], and among equal loads by distance.
type leastLoaded struct{}

// busyShare is the share of its connections at which a peer is no longer asked, as
// in CDNsim.
const busyShare = 0.95

func (leastLoaded) Redirector(cdn *View, _ *rand.Rand) Redirector {
	return func(r Request) int {
		return lowestRanked(cdn, r, func(surrogate int) int64 { return int64(cdn.Load(surrogate)) })
	}
}

func (leastLoaded) Forwarder(cdn *View, _ *rand.Rand) Forwarder {
	return func(m Miss, peers []int) []int {
		peers = slices.DeleteFunc(peers, func(peer int) bool {
			open, limit := cdn.Connections(peer)
			busy := limit > 0 && float64(open) >= busyShare*float64(limit)
			return busy || !cdn.Claims(m.Surrogate, peer, m.Object)
		})
		slices.SortStableFunc(peers, func(a, b int) int {
			return cmp.Compare(cdn.Load(a), cdn.Load(b))
		})
		return peers
	}
}
