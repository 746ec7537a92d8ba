package siting

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cdnlab/cdnlab/internal/sharedtest"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
)

func seeded(seed uint64) *rand.Rand { return sim.Streams{Seed: seed}.Stream("siting") }

func site(t rapid.TB, name string, p *Problem, seed uint64) []int {
	sites, err := builtIns[name].Site(p, seeded(seed))
	if err != nil {
		t.Fatal(err)
	}
	return sites
}

// smallProblem draws a tree with some more links, and uneven clients.
func smallProblem(t *rapid.T) *Problem {
	rng, nodes := seeded(rapid.Uint64().Draw(t, "graph")), rapid.IntRange(1, 11).Draw(t, "nodes")
	var links []topology.Link
	for n := 1; n < nodes; n++ {
		for range 1 + rng.IntN(4)/3 {
			links = append(links, topology.Link{A: n, B: rng.IntN(n), Delay: sim.Time(rng.IntN(1 << rng.IntN(30)))})
		}
	}
	g, err := topology.New(nodes, links)
	if err != nil {
		t.Fatal(err)
	}
	return problemOn(topology.NewRoutes(g, topology.Metric(rng.IntN(2))), rng)
}

func problemOn(routes *topology.Routes, rng *rand.Rand) *Problem {
	nodes := routes.Graph().Nodes()
	p := &Problem{Routes: routes, Count: 1 + rng.IntN(min(nodes, 12)), Clients: make([]int, nodes)}
	for range 1 + rng.IntN(3*nodes) {
		p.Clients[rng.IntN(nodes)]++
	}
	return p
}

func twoLevel(t *rapid.T) *Problem {
	rng := seeded(rapid.Uint64().Draw(t, "graph"))
	g, err := topology.TwoLevel{Nodes: 40, ASes: 8}.Generate(rng)
	if err != nil {
		t.Fatal(err)
	}
	return problemOn(topology.NewRoutes(g, topology.Policy), rng)
}

func anyProblem(t *rapid.T) *Problem {
	if rapid.Bool().Draw(t, "policy") {
		return twoLevel(t)
	}
	return smallProblem(t)
}

// naiveTotal follows each client's path to each site.
func naiveTotal(p *Problem, sites []int) (total int64) {
	for n, count := range p.Clients {
		nearest := int64(math.MaxInt64)
		for _, s := range sites {
			d, _ := p.Routes.Distance(n, s)
			nearest = min(nearest, d)
		}
		total += int64(count) * nearest
	}
	return total
}

func TestGreedyMatchesAFullScan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, seed := anyProblem(t), rapid.Uint64().Draw(t, "seed")
		order := seeded(seed).Perm(len(p.Clients))
		var want []int
		for left := slices.Clone(order); len(want) < p.Count; {
			best := slices.MinFunc(left, func(a, b int) int {
				return cmp.Compare(naiveTotal(p, append(want, a)), naiveTotal(p, append(want, b)))
			})
			want, left = append(want, best), slices.DeleteFunc(left, func(n int) bool { return n == best })
		}
		if got := site(t, "greedy", p, seed); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
		if got, want := swap(newTable(p, 20), order, p.Count), site(t, "swap", p, seed); !slices.Equal(got, want) {
			t.Fatalf("with little room swap gives %v, and with plenty %v", got, want)
		}
	})
}

func TestNoExchangeImprovesOnSwap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := anyProblem(t)
		sites := site(t, "swap", p, 1)
		total := naiveTotal(p, sites)
		if distinct := slices.Compact(slices.Sorted(slices.Values(sites))); len(distinct) != p.Count || total > naiveTotal(p, site(t, "greedy", p, 1)) {
			t.Fatalf("%v are not %d sites as good as greedy's", sites, p.Count)
		}
		for i := range sites {
			other := slices.Clone(sites)
			for other[i] = range p.Clients {
				if naiveTotal(p, other) < total {
					t.Fatalf("%v beats %v", other, sites)
				}
			}
		}
		clients := 0
		for _, count := range p.Clients {
			clients += count
		}
		if cost, err := p.Cost(sites); err != nil || cost != float64(total)/float64(clients) {
			t.Fatalf("Cost is %v, %v; want %d/%d", cost, err, total, clients)
		}
	})
}

func TestSwapAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, optimum := smallProblem(t), int64(math.MaxInt64)
		for set := range uint(1) << len(p.Clients) {
			if bits.OnesCount(set) == p.Count {
				var sites []int
				for rest := set; rest > 0; rest &= rest - 1 {
					sites = append(sites, bits.TrailingZeros(rest))
				}
				optimum = min(optimum, naiveTotal(p, sites))
			}
		}
		// Under a metric, sites that no exchange improves cost at most five times the optimum.
		if got := naiveTotal(p, site(t, "swap", p, 1)); got < optimum || got > 5*optimum || p.Count == 1 && got != optimum {
			t.Fatalf("swap costs %d and the optimum %d", got, optimum)
		}
	})
}

func TestASMethodsFollowTheirRule(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := twoLevel(t)
		g := p.Routes.Graph()
		p.Count = g.Nodes()
		ases := g.ASGraph()
		for name, sign := range map[string]int{"max-as-max-router": 1, "max-as-min-router": -1} {
			sites, visits := site(t, name, p, 1), make([]int, g.ASes())
			for i, s := range sites {
				as := g.AS(s)
				for _, later := range sites[i+1:] {
					its := g.AS(later)
					if cmp.Or(visits[its]-visits[as], ases.Degree(as)-ases.Degree(its)) < 0 ||
						later == s || its == as && sign*g.Degree(later) > sign*g.Degree(s) {
						t.Fatalf("%s takes %d before %d", name, s, later)
					}
				}
				visits[as]++
			}
		}
	})
}

func BenchmarkFiftySites(b *testing.B) {
	path := sharedtest.Data(b, "as/as20000102.txt")
	g, err := topology.Read(path)
	if err != nil {
		b.Fatal(err)
	}
	for _, name := range []string{"greedy", "swap"} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				site(b, name, &Problem{Routes: topology.NewRoutes(g, topology.Hops), Count: 50}, 1)
			}
		})
	}
}
