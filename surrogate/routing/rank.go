package routing

import "github.com/cdnlab/cdnlab/surrogate/internal/directory"

// lowestRanked returns the surrogate of lowest rank among those that are listed and
// that the client reaches, or the origin if there is none. Ties go to the client's home,
// then to the nearest, and then to the one that the client prefers.
func lowestRanked(cdn *View, r Request, rankOf func(surrogate int) int64) int {
	home, found := cdn.Home(r)
	if !found {
		return cdn.Origin(r.Object)
	}
	best, bestRank, bestDistance := home, rankOf(home), int64(0)
	for surrogate := range cdn.Surrogates() {
		rank := rankOf(surrogate)
		if rank > bestRank || rank == bestRank && best == home || !cdn.Listed(surrogate) {
			continue
		}
		distance, reached := cdn.Distance(r.Router, surrogate)
		better := rank < bestRank || distance < bestDistance || distance == bestDistance &&
			directory.Preference(r.Client, surrogate) > directory.Preference(r.Client, best)
		if reached && better {
			best, bestRank, bestDistance = surrogate, rank, distance
		}
	}
	return best
}
