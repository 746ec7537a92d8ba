package surrogate

import (
	"cmp"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate/cache"
	"github.com/cdnlab/cdnlab/traces"
)

func oneOf[T any](t *rapid.T, label string, options ...T) T {
	return rapid.SampledFrom(options).Draw(t, label)
}

// anyCDN draws every setting of a CDN on the ring.
func anyCDN(t *rapid.T) Config {
	const ms = sim.Millisecond
	cfg := ring()
	cfg.Streams.Seed = rapid.Uint64().Draw(t, "seed")
	rng := cfg.Streams.Stream("test")
	cfg.Surrogates, cfg.Origins, cfg.Clients = cfg.Surrogates[:oneOf(t, "surrogates", 3, 3, 3, 1, 0)], []int{3, 1}, []int32{0, 0, 1, 2, 3}
	cfg.Sizes, cfg.Origin = make([]int64, 12), make([]int, 12)
	for k := range cfg.Sizes {
		cfg.Sizes[k], cfg.Origin[k] = rng.Int64N(1<<rng.IntN(17)), k%2
	}
	policy, _ := cache.Lookup(oneOf(t, "cache", cache.Names()...))
	for range cfg.Surrogates {
		cfg.Stores = append(cfg.Stores, Store{rng.Perm(12)[:rng.IntN(4)], oneOf[int64](t, "room", 0, 3000, 80_000), policy, rng.Perm(12)[:rng.IntN(4)]})
	}
	cfg.Redirect, cfg.Misses = oneOf(t, "redirect", Nearest, Random, LeastLoaded), oneOf(t, "misses", Nearest, Random, LeastLoaded, ToOrigin)
	cfg.FalsePositiveRate, cfg.CatalogInterval = oneOf(t, "false positives", 0, 0.01, 0.5), oneOf(t, "interval", 50*ms, sim.Second)
	cfg.Relay, cfg.ShareFetches, cfg.SecondRequest = oneOf(t, "relay", true, false), oneOf(t, "share", true, false), oneOf(t, "second", false, true)
	cfg.Lifetime, cfg.KeepAlive, cfg.Detection = oneOf(t, "lifetime", 0, 300*ms), oneOf(t, "keep-alive", 0, 20*ms, sim.Second), oneOf(t, "detection", 0, 200*ms)
	for _, l := range []*Limits{&cfg.SurrogateLimits, &cfg.OriginLimits} {
		*l = Limits{oneOf(t, "limit", 0, 1, 4), oneOf(t, "processing", 0, 30*ms), oneOf[int64](t, "disk", 0, 4e6)}
	}
	cfg.Patience = Patience{oneOf(t, "timeout", 15*ms, 300*ms, sim.Hour), oneOf(t, "retries", 0, 3), oneOf(t, "wait", 0, 100*ms), 2}
	for range rapid.IntRange(0, 8).Draw(t, "failures") {
		f := Failure{Link: rng.IntN(2) == 0, Index: rng.IntN(4), Start: sim.Time(rng.Int64N(2e9))}
		if !f.Link {
			f.Index = rng.IntN(len(cfg.Surrogates) + 2)
		}
		if rng.IntN(4) > 0 {
			f.End = f.Start + 1 + sim.Time(rng.Int64N(1<<(20+rng.IntN(11))))
		}
		cfg.Failures = append(cfg.Failures, f)
	}
	return cfg
}

// anyRequests draws some two seconds of requests for a result of anyCDN.
func anyRequests(cfg Config) list {
	rng, requests := cfg.Streams.Stream("requests"), make(list, 120)
	for i := 1; i < len(requests); i++ {
		requests[i] = traces.Request{Time: requests[i-1].Time + 1 + sim.Time(rng.Int64N(35e6)), Client: rng.Int32N(5), Object: rng.Int32N(12)}
	}
	return requests
}

func TestAnyCDNAccountsForEverything(t *testing.T) {
	for range 10 {
		rapid.Check(t, checkAnyCDN)
	}
}

func checkAnyCDN(t *rapid.T) {
	cfg, loss, model := anyCDN(t), oneOf(t, "loss", 0, 0.05), oneOf(t, "model", netmodel.Packet, netmodel.Flow)
	requests, parts := anyRequests(cfg), oneOf(t, "parts", false, true)
	source := func() traces.Source {
		if parts {
			return &someParts{list: requests, sizes: cfg.Sizes}
		}
		return new(requests)
	}
	p, err := trySource(model, cfg, loss, source(), func(c *cdn) {
		for i := range c.servers {
			s := &c.servers[i]
			if s.Open < 0 || s.Connections > 0 && s.Open > s.Connections {
				t.Fatalf("server %d has %d connections", i, s.Open)
			}
			if !s.isOrigin() && s.Store.Cache() != nil && cachedBytes(s) > cfg.Stores[i].CacheBytes {
				t.Fatalf("surrogate %d caches %d bytes", i, cachedBytes(s))
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	var ended list
	var delivered, sent int64
	for _, o := range p.outcomes {
		if ended = append(ended, o.Request); o.Served != Aborted {
			delivered += o.Size
		}
		if o.Connecting < 0 || o.Waiting < 0 || o.Connecting+o.Waiting >= o.Response || o.Served == Aborted && o.Retries != cfg.Patience.Retries {
			t.Fatalf("outcome %+v", o)
		}
	}
	if slices.SortFunc(ended, func(a, b traces.Request) int { return cmp.Compare(a.Time, b.Time) }); !slices.Equal(ended, requests) {
		t.Fatalf("%d outcomes are not those of the %d requests", len(ended), len(requests))
	}
	for i := range p.servers {
		s := &p.servers[i]
		if sent += s.BytesSent - s.BytesFetched; s.Open != 0 || s.Load != 0 || len(s.fetching) != 0 {
			t.Fatalf("server %d ends with %d connections, a load of %d and %d fetches", i, s.Open, s.Load, len(s.fetching))
		}
	}
	if undisturbed := cfg.Failures == nil && cfg.Patience.Timeout == sim.Hour && loss == 0; sent < delivered || undisturbed && sent != delivered {
		t.Fatalf("%d bytes were sent to clients, and %d delivered", sent, delivered)
	}
	if open := p.net.Counters().Open; open != 0 || len(p.idle) != 0 || !p.connections.whole() || !p.exchanges.whole() || !p.fetches.whole() || !p.requests.whole() {
		t.Fatalf("%d connections are still open, or a pool is not whole", open)
	}
	if again, _ := trySource(model, cfg, loss, source(), nil); !slices.Equal(again.outcomes, p.outcomes) {
		t.Fatal("the same seed gave other outcomes")
	}
}

func cachedBytes(s *server) (total int64) {
	for id := range s.Store.Cache().All() {
		total += s.cdn.Sizes[id]
	}
	return total
}

func (p *pool[T]) whole() bool { return len(p.spare) == len(p.all) }
