package main

import (
	"math"
	"math/rand/v2"

	"github.com/cdnlab/cdnlab/surrogate/routing"
)

// nearestCopy sends a client straight to the nearest server that holds its object,
// so that no surrogate has to fetch it.
type nearestCopy struct{}

func (nearestCopy) Redirector(cdn *routing.View, _ *rand.Rand) routing.Redirector {
	return func(r routing.Request) int {
		best := cdn.Origin(r.Object)
		least, reached := cdn.Distance(r.Router, best)
		if !reached {
			least = math.MaxInt64
		}
		for s := range cdn.Surrogates() {
			if !cdn.Listed(s) || !cdn.Holds(s, r.Object) {
				continue
			}
			if distance, reached := cdn.Distance(r.Router, s); reached && distance <= least {
				best, least = s, distance
			}
		}
		return best
	}
}

// Forwarder returns nil, since this strategy is only for cdn.redirect.
func (nearestCopy) Forwarder(*routing.View, *rand.Rand) routing.Forwarder { return nil }
