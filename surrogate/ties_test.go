package surrogate

import (
	"math"
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate/cache"
	"github.com/cdnlab/cdnlab/traces"
)

// isShare reports whether a count is within four standard deviations of a binomial mean.
func isShare(count, of int, share float64) bool {
	mean := share * float64(of)
	return math.Abs(float64(count)-mean) <= 4*math.Sqrt(mean*(1-share))
}

// The clients are at router 1. Two surrogates are one hop to its left, one is one hop to its
// right, and one is further. Each client asks once before the first fails, and once after.
func TestEquallyNearSurrogatesShareClients(t *testing.T) {
	const clients = 900
	for _, choice := range []Choice{Nearest, LeastLoaded} {
		cfg := line()
		cfg.Surrogates, cfg.Clients = []int{0, 0, 2, 3}, slices.Repeat([]int32{1}, clients)
		cfg.Redirect, cfg.Failures = choice, []Failure{{Start: clients * sim.Second}}
		var requests list
		for i := range 2 * clients {
			requests = append(requests, traces.Request{Time: sim.Time(i) * sim.Second, Client: int32(i % clients)})
		}
		p, err := tryRun(netmodel.Flow, cfg, 0, requests, nil)
		homes, _ := cfg.Homes()
		if err != nil {
			t.Fatal(err)
		}
		var before, after [4]int
		for c, home := range homes {
			first, second := p.outcomes[c].Server, p.outcomes[clients+c].Server
			if first != int(home) || first != 0 && second != first {
				t.Fatalf("%s: client %d, whose home is %d, asked %d and then %d", choice, c, home, first, second)
			}
			before[first]++
			after[second]++
		}
		if !isShare(before[0], clients, 1./3) || !isShare(before[1], clients, 1./3) || before[3] > 0 ||
			!isShare(after[1], clients, 0.5) || after[0]+after[3] > 0 {
			t.Errorf("%s: the surrogates had %v clients, and then %v", choice, before, after)
		}
	}
}

// The clients' own surrogate is busy, and two idle ones are a hop away.
func TestLeastLoadedSharesWhatOverflows(t *testing.T) {
	const clients = 400
	cfg := line()
	cfg.Clients, cfg.Redirect = slices.Repeat([]int32{1}, clients), LeastLoaded
	d, err := newDispatcher(&cfg, func() sim.Time { return 0 })
	if err != nil {
		t.Fatal(err)
	}
	d.directory.Server(1).Load = 1
	var asked [3]int
	for c := range int32(clients) {
		server, _ := d.redirect(traces.Request{Client: c}, 0, 0)
		asked[server]++
	}
	if !isShare(asked[0], clients, 0.5) || asked[1] > 0 {
		t.Errorf("the surrogates were asked %v times", asked)
	}
}

func TestEquallyNearPeersShareMisses(t *testing.T) {
	var all []int
	var requests list
	for k := range objects {
		all, requests = append(all, k), append(requests, traces.Request{Time: sim.Time(k) * sim.Second, Object: int32(k)})
	}
	for _, choice := range []Choice{Nearest, LeastLoaded} {
		cfg := line()
		cfg.Clients, cfg.Stores, cfg.Misses = []int32{1}, pinned(all, nil, all), choice
		if got := int(run(t, cfg, requests...).servers[0].BytesSent / 958); !isShare(got, objects, 0.5) {
			t.Errorf("%s: A served %d of B's %d misses", choice, got, objects)
		}
	}
}

func TestCatalogsOfAnySizeErrAtTheirRate(t *testing.T) {
	const catalogs, questions = 400, 250
	for _, rate := range []float64{0.002, 0.01, 0.1, 0.5, 0.9} {
		for _, held := range []int{1, 2, 3, 10, 100, 300} {
			if rate > 0.1 && held < 100 {
				continue // a few bits are too coarse for such a rate
			}
			cfg := line()
			cfg.Sizes, cfg.Stores = make([]int64, held), make([]Store, 1)
			for k := range held {
				cfg.Stores[0].Pinned = append(cfg.Stores[0].Pinned, k)
			}
			d, err := newDispatcher(&cfg, func() sim.Time { return 0 })
			if err != nil {
				t.Fatal(err)
			}
			var wrong float64
			for version := range uint64(catalogs) {
				catalog := d.directory.NewCatalog(0, version, rate)
				for k := range held + questions {
					if claimed := catalog.Claims(int32(k)); k < held && !claimed {
						t.Fatalf("a catalog of %d objects lacks object %d", held, k)
					} else if k >= held && claimed {
						wrong++
					}
				}
			}
			want := rate * catalogs * questions
			if math.Abs(wrong-want) > 0.04*want+3*math.Sqrt(want) {
				t.Errorf("%d objects at a rate of %g: %g false claims, want %g", held, rate, wrong, want)
			}
		}
	}
}

func TestSmallSecondRequestFiltersErrRarely(t *testing.T) {
	const ids = 50_000
	for _, window := range []int{1, 10, 64, 100} {
		filter, mistaken := cache.NewDoorkeeper(window), 0
		for id := range uint64(ids) {
			if filter.Seen(id) {
				mistaken++
			}
		}
		if mistaken > ids/100 {
			t.Errorf("a filter of %d objects mistook %d of %d new ones", window, mistaken, ids)
		}
	}
}
