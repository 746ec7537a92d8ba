package routing_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate"
	"github.com/cdnlab/cdnlab/surrogate/routing"
)

// redirectWith is a strategy for clients alone.
type redirectWith func(*routing.View, *rand.Rand, routing.Request) int

func (f redirectWith) Redirector(cdn *routing.View, rng *rand.Rand) routing.Redirector {
	return func(r routing.Request) int { return f(cdn, rng, r) }
}

func (redirectWith) Forwarder(*routing.View, *rand.Rand) routing.Forwarder { return nil }

func serversAsked(cfg surrogate.Config, requests int) (servers []int) {
	play(cfg, requests, func(o surrogate.Outcome) { servers = append(servers, o.Server) })
	return servers
}

func TestLookupSuggestsAName(t *testing.T) {
	if _, err := routing.Lookup("neerest"); err == nil || !strings.Contains(err.Error(), `"nearest"`) {
		t.Errorf("error %v", err)
	}
}

// Every request goes to surrogate 1, which takes a minute over it. Surrogate 2 fails at
// 1.5 s, which is known at 2.5 s, and the link to router 0 fails at 3.5 s.
func TestTheViewFollowsTheCDN(t *testing.T) {
	const ms = sim.Millisecond
	cfg := line()
	cfg.Stores = []surrogate.Store{{}, {}, {Pinned: []int{0}}}
	cfg.SurrogateLimits = surrogate.Limits{Connections: 2, Processing: sim.Minute}
	cfg.Failures = []surrogate.Failure{{Index: 2, Start: 1500 * ms}, {Link: true, Start: 3500 * ms}}
	cfg.Detection = sim.Second
	var seen []string
	cfg.RedirectBy = redirectWith(func(cdn *routing.View, _ *rand.Rand, r routing.Request) int {
		if cdn.Surrogates() != 3 || cdn.Origin(0) != 3 || cdn.Size(0) != 1000 || cdn.Router(1) != 1 ||
			r.Router != 2 || cdn.Holds(1, 0) || !cdn.Holds(2, 0) || !cdn.Holds(3, 0) {
			t.Errorf("at %v the view is not of this CDN", r.Time)
		}
		nearest, _ := cdn.Nearest(r.Router)
		hops, reached := cdn.Distance(r.Router, 0)
		open, limit := cdn.Connections(1)
		seen = append(seen, fmt.Sprintf("%.0f s: nearest %d, listed %t, claims %t, hops %d %t, load %d, open %d/%d",
			r.Time.Seconds(), nearest, cdn.Listed(2), cdn.Claims(1, 2, 0), hops, reached, cdn.Load(1), open, limit))
		return 1
	})
	serversAsked(cfg, 4)
	want := []string{
		"1 s: nearest 2, listed true, claims true, hops 2 true, load 0, open 0/2",
		"2 s: nearest 2, listed true, claims true, hops 2 true, load 1, open 1/2",
		"3 s: nearest 1, listed false, claims false, hops 2 true, load 2, open 2/2",
		"4 s: nearest 1, listed false, claims false, hops 0 false, load 2, open 2/2",
	}
	if !slices.Equal(seen, want) {
		t.Errorf("the view showed\n%s", strings.Join(seen, "\n"))
	}
}

func TestBuiltInStrategiesFallBackOnTheOrigin(t *testing.T) {
	for _, name := range routing.Names() {
		cfg := line()
		cfg.Redirect = surrogate.Choice(name)
		// One surrogate is cut off with its router, and the other two have failed.
		cfg.Origins = []int{2}
		cfg.Failures = []surrogate.Failure{{Link: true}, {Index: 1}, {Index: 2}}
		if got := serversAsked(cfg, 3); !slices.Equal(got, []int{3, 3, 3}) {
			t.Errorf("%s asked %v", name, got)
		}
	}
}

func TestRunsThatShareAStrategyHaveTheirOwnStreams(t *testing.T) {
	drawn := redirectWith(func(_ *routing.View, rng *rand.Rand, _ routing.Request) int { return rng.IntN(3) })
	var asked [3][]int
	var runs sync.WaitGroup
	for i, seed := range []uint64{1, 1, 2} {
		runs.Go(func() {
			cfg := line()
			cfg.RedirectBy, cfg.Streams.Seed = drawn, seed
			asked[i] = serversAsked(cfg, 50)
		})
	}
	runs.Wait()
	if !slices.Equal(asked[0], asked[1]) || slices.Equal(asked[0], asked[2]) {
		t.Errorf("with the seeds 1, 1 and 2 clients asked %v", asked)
	}
}
