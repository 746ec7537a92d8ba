package routing

import "math"

// lowestRanked returns the surrogate of lowest rank among those that are listed and
// that the client reaches, or the origin if there is none. Ties go to the nearest,
// and then to the first.
func lowestRanked(cdn *View, r Request, rankOf func(surrogate int) int64) int {
	best, bestRank, bestDistance := cdn.Origin(r.Object), int64(math.MaxInt64), int64(0)
	for surrogate := range cdn.Surrogates() {
		rank := rankOf(surrogate)
		if rank > bestRank || !cdn.Listed(surrogate) {
			continue
		}
		distance, reached := cdn.Distance(r.Router, surrogate)
		if reached && (rank < bestRank || distance < bestDistance) {
			best, bestRank, bestDistance = surrogate, rank, distance
		}
	}
	return best
}
