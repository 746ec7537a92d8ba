package surrogate

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate/routing"
	"github.com/cdnlab/cdnlab/traces"
)

// playWithNoNetwork serves each request in an instant, with no engine and no network.
func playWithNoNetwork(t *rapid.T, cfg Config, requests list) (outcomes []Outcome, d *dispatcher) {
	var now sim.Time
	d, err := newDispatcher(&cfg, func() sim.Time { return now })
	if err != nil {
		t.Fatal(err)
	}
	var way search
	for number, r := range requests {
		now = r.Time
		id := attemptID(uint64(number), 0)
		server, err := d.redirect(r, id, 0)
		if err != nil {
			t.Fatal(err)
		}
		source := server
		expires, held := d.lookUp(server, r.Object)
		if !held {
			store := d.directory.Server(server).Store
			admitted := store.Admits(r.Object)
			d.startSearch(&way, server, r.Object, id)
			for !held {
				if source, err = d.nextSource(&way); err != nil {
					t.Fatal(err)
				}
				expires, held = d.lookUp(source, r.Object)
			}
			if admitted {
				store.Add(r.Object, expires)
			}
		}
		o := Outcome{Request: r, Server: server, Served: Peer}
		if !d.isSurrogate(source) {
			o.Served = Origin
		} else if source == server {
			o.Served = Local
		}
		outcomes = append(outcomes, o)
	}
	return outcomes, d
}

// Requests are a minute apart, so none overlaps another, and no copy expires while one
// is under way. Catalogs need the network to travel, so the first ones stay.
func TestNoNetworkGivesTheSameHits(t *testing.T) {
	var served [Aborted + 1]int
	rapid.Check(t, func(t *rapid.T) {
		cfg := anyCDN(t)
		cfg.Failures, cfg.CatalogInterval, cfg.Patience = nil, 0, Patience{Timeout: sim.Hour}
		cfg.SurrogateLimits.Connections, cfg.OriginLimits.Connections = 0, 0
		cfg.Lifetime = oneOf(t, "long lifetime", 0, 630*sim.Second)
		requests := anyRequests(cfg)
		for i := range requests {
			requests[i].Time = sim.Time(i) * sim.Minute
		}
		simulated, err := tryRun(oneOf(t, "model", bothModels...), cfg, 0, requests, nil)
		if err != nil || len(simulated.outcomes) != len(requests) {
			t.Fatalf("%d outcomes, error %v", len(simulated.outcomes), err)
		}
		instant, d := playWithNoNetwork(t, cfg, requests)
		for i, want := range simulated.outcomes {
			if got := instant[i]; got.Served != want.Served || got.Server != want.Server {
				t.Fatalf("request %d: %+v with no network, and %+v with one", i, got, want)
			}
			served[want.Served]++
		}
		for i := range simulated.surrogates {
			got, want := d.directory.Server(i).Store.Objects(), simulated.surrogates[i].Store.Objects()
			if !slices.Equal(got, want) {
				t.Fatalf("surrogate %d ends with %v with no network, and %v with one", i, got, want)
			}
		}
	})
	if slices.Min(served[:Aborted]) == 0 {
		t.Errorf("local hits, peer hits and origin fetches were %v; want some of each", served)
	}
}

// fixed is a strategy made of its two functions.
type fixed struct {
	redirect routing.Redirector
	forward  routing.Forwarder
}

func (f fixed) Redirector(*routing.View, *rand.Rand) routing.Redirector { return f.redirect }
func (f fixed) Forwarder(*routing.View, *rand.Rand) routing.Forwarder   { return f.forward }

func redirectTo(server int) fixed {
	return fixed{redirect: func(routing.Request) int { return server }}
}

func forwardTo(peers ...int) fixed {
	return fixed{forward: func(routing.Miss, []int) []int { return peers }}
}

func TestOwnStrategiesTakeThePlaceOfChoices(t *testing.T) {
	cfg := line()
	cfg.Stores = pinned(nil, []int{0}, []int{0})
	cfg.Redirect, cfg.Misses = "own", ToOrigin
	for _, c := range []struct {
		name             string
		redirect, misses routing.Strategy
		want             sim.Time
	}{
		{"straight to C", redirectTo(2), nil, get(4, 1000)},
		{"straight to the origin", redirectTo(3), nil, get(5, 1000)},
		{"a miss to the farther peer", redirectTo(0), forwardTo(2, 1), get(2, 1000) + upstream(4, 1000)},
		{"a miss to no peer", redirectTo(0), forwardTo(), get(2, 1000) + upstream(5, 1000)},
	} {
		cfg.RedirectBy, cfg.MissesBy = c.redirect, c.misses
		if got := run(t, cfg, traces.Request{}).outcomes[0]; got.Response != c.want {
			t.Errorf("%s: %+v, want %v", c.name, got, c.want)
		}
	}
}

func TestAForwarderCannotSpoilLaterMisses(t *testing.T) {
	cfg := line()
	cfg.MissesBy = fixed{forward: func(_ routing.Miss, peers []int) []int {
		if !slices.Equal(peers, []int{1, 2}) {
			t.Errorf("A's peers are %v, want B and then C", peers)
		}
		slices.Reverse(peers)
		return peers
	}}
	run(t, cfg, at(0, 0, 0), at(1, 0, 1), at(1, 0, 2))
}

func TestNonsenseFromAStrategyIsAnError(t *testing.T) {
	for want, spoil := range map[string]func(*Config){
		"sends client 0 to server -1":   func(c *Config) { c.RedirectBy = redirectTo(-1) },
		"sends client 0 to server 5":    func(c *Config) { c.RedirectBy = redirectTo(5) },
		"the object's origin, server 3": func(c *Config) { c.RedirectBy = redirectTo(4) },
		"has no Redirector":             func(c *Config) { c.RedirectBy = forwardTo() },
		"has no Forwarder":              func(c *Config) { c.MissesBy = redirectTo(0) },
		"at surrogate 0 to server -1":   func(c *Config) { c.MissesBy = forwardTo(-1) },
		"at surrogate 0 to server 0":    func(c *Config) { c.MissesBy = forwardTo(0) },
		"at surrogate 0 to server 3":    func(c *Config) { c.MissesBy = forwardTo(2, 3) },
		"at surrogate 0 to server 99":   func(c *Config) { c.MissesBy = forwardTo(1, 99) },
		"to surrogate 1 twice":          func(c *Config) { c.MissesBy = forwardTo(1, 1) },
	} {
		for _, model := range []netmodel.Model{netmodel.Packet, netmodel.Flow} {
			// B's catalog claims the object, which has expired by the time it is asked for.
			cfg := pulling(2)
			cfg.Origins, cfg.Stores[1].Preloaded = []int{3, 3}, []int{0}
			cfg.FalsePositiveRate, cfg.Lifetime = 0.01, sim.Second
			spoil(&cfg)
			p, err := tryRun(model, cfg, 0, list{at(2, 0, 0), at(3, 0, 0)}, nil)
			if err == nil || !strings.Contains(err.Error(), want) || len(p.outcomes) > 0 {
				t.Errorf("%s: %d outcomes and the error %v, want %q", model, len(p.outcomes), err, want)
			}
		}
	}
}
