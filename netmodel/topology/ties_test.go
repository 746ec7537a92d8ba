package topology

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/sim"
)

// The answer is found by walking the route from every node to every site.
func TestEquallyNearAgainstEveryRoute(t *testing.T) {
	rng, ties := rand.New(rand.NewPCG(1, 2)), 0
	for trial := range 300 {
		const nodes = 12
		var links []Link
		for a := range nodes {
			for b := range a {
				if rng.IntN(5) == 0 {
					links = append(links, Link{A: a, B: b, Delay: sim.Time(rng.IntN(2))})
				}
			}
		}
		g := build(nodes, links)
		metric := Metric(trial % 3)
		if metric == Policy {
			for n := range nodes {
				g.as = append(g.as, int32(n/4))
			}
		}
		r, sites := NewRoutes(g, metric), []int{-1}
		for range 4 {
			sites = append(sites, rng.IntN(nodes))
		}
		for n, got := range r.EquallyNear(sites) {
			var want []int32
			var least []int64
			for i, site := range sites {
				path, reached := r.Path(nil, n, site)
				cost := []int64{int64(len(path)), 0}
				for _, arc := range path {
					cost[1] += int64(links[arc/2].Delay)
				}
				if metric == Delay {
					slices.Reverse(cost)
				}
				if reached && (want == nil || slices.Compare(cost, least) < 0) {
					want, least = nil, cost
				}
				if reached && slices.Equal(cost, least) {
					want = append(want, int32(i))
				}
			}
			if !slices.Equal(got, want) {
				t.Fatalf("trial %d, node %d: %v, want %v", trial, n, got, want)
			}
			ties += max(len(want)-1, 0)
		}
	}
	if ties < 500 {
		t.Errorf("only %d ties were tried", ties)
	}
}
