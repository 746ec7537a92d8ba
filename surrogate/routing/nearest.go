package routing

import "math/rand/v2"

// nearest goes by the length of the route alone.
type nearest struct{}

func (nearest) Redirector(cdn *View, _ *rand.Rand) Redirector {
	return func(r Request) int {
		if surrogate, found := cdn.Home(r); found {
			return surrogate
		}
		return cdn.Origin(r.Object)
	}
}

func (nearest) Forwarder(*View, *rand.Rand) Forwarder {
	return func(_ Miss, peers []int) []int { return peers }
}
