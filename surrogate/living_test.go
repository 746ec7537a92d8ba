package surrogate

import (
	"math"
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate/cache"
	"github.com/cdnlab/cdnlab/traces"
)

// pulling is the line with a cache of so many objects at each surrogate. Client 0
// is beside A, and client 1 beside B.
func pulling(room int64) Config {
	cfg := line()
	lru, _ := cache.Lookup("lru")
	cfg.Stores = slices.Repeat([]Store{{CacheBytes: room * 958, Cache: lru}}, 3)
	cfg.Clients = []int32{0, 1}
	return cfg
}

func at(seconds sim.Time, client, object int32) traces.Request {
	return traces.Request{Time: seconds * sim.Second, Client: client, Object: object}
}

func (p played) served() (list []Served) {
	for _, o := range p.outcomes {
		list = append(list, o.Served)
	}
	return list
}

func TestWhereRequestsAreServed(t *testing.T) {
	for _, c := range []struct {
		name     string
		change   func(*Config)
		requests list
		want     []Served
	}{
		{"cooperative pull", func(*Config) {}, list{at(0, 0, 0), at(1, 0, 0), at(2, 1, 0), at(3, 1, 0)}, []Served{Origin, Local, Peer, Local}},
		{"uncooperative pull", func(c *Config) { c.Misses = ToOrigin }, list{at(0, 0, 0), at(2, 1, 0)}, []Served{Origin, Origin}},
		{"eviction", func(*Config) {}, list{at(0, 0, 0), at(1, 0, 1), at(2, 0, 2), at(3, 0, 1), at(4, 0, 0)}, []Served{Origin, Origin, Origin, Local, Origin}},
		{"too large to keep", func(c *Config) { c.Sizes[0] = 5000 }, list{at(0, 0, 0), at(1, 0, 0)}, []Served{Origin, Origin}},
		{"second request", func(c *Config) { c.SecondRequest = true }, list{at(0, 0, 0), at(1, 0, 0), at(2, 0, 0)}, []Served{Origin, Origin, Local}},
		{"a peer's copy keeps its age", func(c *Config) { c.Lifetime = 10 * sim.Second },
			list{at(0, 0, 0), at(8, 1, 0), at(9, 1, 0), at(11, 1, 0), at(12, 1, 0)}, []Served{Origin, Peer, Local, Origin, Local}},
		{"pinned stays and preloaded goes", func(c *Config) { c.Stores[0].Pinned, c.Stores[0].Preloaded = []int{0}, []int{1} },
			list{at(0, 0, 1), at(1, 0, 2), at(2, 0, 3), at(3, 0, 0), at(4, 0, 1)}, []Served{Local, Origin, Origin, Local, Origin}},
		{"a restarted cache is cold", func(c *Config) {
			c.Stores[0].Pinned, c.Failures = []int{1}, []Failure{{Start: 2 * sim.Second, End: 3 * sim.Second}}
		}, list{at(0, 0, 0), at(4, 0, 0), at(5, 0, 1)}, []Served{Origin, Origin, Local}},
		{"a cache outlives its origin", func(c *Config) { c.Failures = []Failure{{Index: 3, Start: sim.Second}} },
			list{at(0, 0, 0), at(2, 0, 0), at(3, 0, 1)}, []Served{Origin, Local, Aborted}},
		{"a network cut for good", func(c *Config) { c.Patience.Retries, c.Failures = 3, []Failure{{Link: true, Index: 2}} },
			list{at(1, 0, 0)}, []Served{Aborted}},
	} {
		cfg := pulling(2)
		c.change(&cfg)
		if got := run(t, cfg, c.requests...).served(); !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", c.name, got, c.want)
		}
	}
}

func TestWrongClaimsAreToldApart(t *testing.T) {
	cfg := pulling(1)
	cfg.FalsePositiveRate, cfg.CatalogInterval = 1e-6, 100*sim.Second
	// A fetches 0, and B does so too before A has announced it. Long after, A
	// swaps it for 1 and B for 2, and B then asks A for it in vain.
	p := run(t, cfg, at(0, 0, 0), traces.Request{Time: 40 * sim.Millisecond, Client: 1},
		at(500, 1, 2), at(1000, 0, 1), traces.Request{Time: 1000*sim.Second + 40*sim.Millisecond, Client: 1}, at(2000, 1, 1))
	if b := p.servers[1].Totals; b.MissedCopies != 1 || b.StaleClaims != 1 || b.FalsePositives != 0 || p.outcomes[5].Served != Peer {
		t.Errorf("B counted %+v; served %v", b, p.served())
	}
	// A published twice, to two peers, a filter of 5 bytes.
	if got := p.servers[0].CatalogBytes; got != 2*2*(200+5) {
		t.Errorf("A sent %d bytes of catalogs", got)
	}
}

func TestFalsePositiveRateFollowsTheOneAskedFor(t *testing.T) {
	for _, rate := range []float64{0.01, 0.05, 0.2} {
		const held, asked = 5000, 20_000
		cfg := line()
		cfg.FalsePositiveRate = rate
		cfg.Sizes, cfg.Origin = make([]int64, held+asked), make([]int, held+asked)
		cfg.Stores = pinned(nil, nil, nil)
		var requests list
		for k := range int32(held + asked) {
			if k < held {
				cfg.Stores[1].Pinned, cfg.Stores[2].Pinned = append(cfg.Stores[1].Pinned, int(k)), append(cfg.Stores[2].Pinned, int(k))
			} else {
				requests = append(requests, at(sim.Time(k), 0, k))
			}
		}
		if got := float64(run(t, cfg, requests...).servers[0].FalsePositives) / (2 * asked); math.Abs(got/rate-1) > 0.15 {
			t.Errorf("asked for %v, measured %.4f", rate, got)
		}
	}
}

func TestConcurrentMissesShareOneFetch(t *testing.T) {
	for share, fetches := range map[bool]int64{true: 1, false: 3} {
		cfg := pulling(2)
		cfg.ShareFetches = share
		p := run(t, cfg, at(0, 0, 0), at(0, 0, 0), at(0, 0, 0))
		if p.servers[3].BytesSent != fetches*958 || p.servers[0].BytesSent != 3*958 || p.outcomes[2].Shared != share {
			t.Errorf("sharing %v: the origin sent %d bytes and A %d", share, p.servers[3].BytesSent, p.servers[0].BytesSent)
		}
	}
}

// A megabyte takes 1.03 s over one link with its headers. Relayed it crosses two
// connections at once.
func TestRelayOverlapsTheTwoTransfers(t *testing.T) {
	for relay, want := range map[bool]float64{true: 1.03, false: 2.06} {
		cfg := line()
		cfg.Sizes[0], cfg.Relay = 1e6, relay
		if got := run(t, cfg, at(0, 0, 0)).outcomes[0].Response.Seconds(); got < want || got > want*1.15 {
			t.Errorf("relay %v: %.3f s, want a little over %v", relay, got, want)
		}
	}
}

func TestServerTimesWorkedOutOnPaper(t *testing.T) {
	cfg := line()
	cfg.Stores, cfg.Clients = pinned([]int{0}), []int32{0, 0}
	cfg.KeepAlive = 5 * sim.Second
	// On an open connection only the request and the answer travel.
	p := run(t, cfg, at(0, 0, 0), at(4, 0, 0), at(10, 0, 0))
	kept := get(2, 1000) - (2*2*1046+42)*sim.Microsecond
	if got := p.outcomes; got[0].Response != get(2, 1000) || got[1].Response != kept || got[2].Response != get(2, 1000) {
		t.Errorf("with keep-alive: %+v; want the second to take %v", got, kept)
	}
	// The disk takes 100 ms an object, so the second request waits for the first.
	// Its answer leaves behind no ACK.
	cfg.SurrogateLimits = Limits{Processing: 7 * sim.Millisecond, DiskRate: 958 * 80}
	p = run(t, cfg, at(0, 0, 0), traces.Request{Time: 10 * sim.Millisecond, Client: 1})
	alone := get(2, 1000) + 107*sim.Millisecond - 42*sim.Microsecond
	if got := p.outcomes; got[0].Response != alone || got[0].Waiting != 107*sim.Millisecond || got[1].Response != alone+90*sim.Millisecond {
		t.Errorf("with a disk: %+v; want %v and 90 ms more", got, alone)
	}
}

// Erlang's B formula holds for any distribution of holding times. Here a
// connection is held for a second of processing and a get, less the SYN's way.
func TestRefusalsFollowErlangB(t *testing.T) {
	for _, c := range []struct {
		limit int
		rate  float64
	}{{1, 0.5}, {5, 4}, {20, 22}} {
		const count = 40_000
		cfg := line()
		cfg.Stores, cfg.SurrogateLimits = pinned([]int{0}), Limits{Connections: c.limit, Processing: sim.Second}
		rng, requests := sim.Streams{Seed: 1}.Stream("arrivals"), make(list, count)
		for i := 1; i < count; i++ {
			requests[i].Time = requests[i-1].Time + sim.FromSeconds(rng.ExpFloat64()/c.rate)
		}
		offered, want := c.rate*(sim.Second+get(2, 1000)-2*1046*sim.Microsecond).Seconds(), 1.0
		for n := 1; n <= c.limit; n++ {
			want = offered * want / (float64(n) + offered*want)
		}
		p := run(t, cfg, requests...)
		aborted := len(slices.DeleteFunc(p.served(), func(s Served) bool { return s != Aborted }))
		if got := float64(aborted) / count; math.Abs(got-want) > 0.01 || p.servers[0].Refusals != int64(aborted) || p.servers[0].PeakConnections != c.limit {
			t.Errorf("%+v: a share of %.4f aborted, want %.4f; totals %+v", c, got, want, p.servers[0].Totals)
		}
	}
}

// Each of three retries waits on average twice as long as the last: 1 + 2 + 4 s.
func TestRetriesWaitExponentially(t *testing.T) {
	cfg := line()
	cfg.Patience, cfg.Surrogates = Patience{Timeout: sim.Second, Retries: 3, Wait: sim.Second, Growth: 2}, nil
	cfg.Failures = []Failure{{Index: 0}}
	var mean float64
	for _, o := range run(t, cfg, make(list, 4000)...).outcomes {
		mean += o.Response.Seconds() / 4000
	}
	if math.Abs(mean-(4+7)) > 0.25 {
		t.Errorf("gave up after %.2f s on average, want four timeouts and 7 s", mean)
	}
}

func TestClientsFailOverOnceTheFailureIsKnown(t *testing.T) {
	cfg := line()
	cfg.Sizes[0], cfg.Stores = 2e6, pinned([]int{0, 1}, []int{0, 1})
	cfg.Patience, cfg.Detection = Patience{Timeout: 3 * sim.Second, Retries: 1}, 2*sim.Second
	cfg.Failures = []Failure{{Start: sim.Second, End: 20 * sim.Second}}
	// The first is cut off after a second, waits three, and takes two more from B.
	got := run(t, cfg, at(0, 0, 0), at(10, 0, 1), at(21, 0, 1), at(23, 0, 1)).outcomes
	if first := got[0]; first.Server != 1 || first.Retries != 1 || math.Abs(first.Response.Seconds()-6.1) > 0.1 {
		t.Errorf("the transfer in flight: %+v", first)
	}
	if got[1].Response != get(3, 1000) || got[2].Server != 1 || got[3].Response != get(2, 1000) {
		t.Errorf("later requests: %+v", got[1:])
	}
}

// ring closes the line with a link from router 3 back to router 0.
func ring() Config {
	cfg := line()
	graph, _ := topology.New(4, append(slices.Clone(cfg.Routes.Graph().Links()), topology.Link{A: 3, B: 0, Rate: everyLink.Rate, Delay: everyLink.Delay}))
	cfg.Routes = topology.NewRoutes(graph, topology.Hops)
	return cfg
}

func TestRoutesGoRoundAFailedLink(t *testing.T) {
	cfg := ring()
	cfg.Surrogates, cfg.Sizes[1] = nil, 2e6
	cfg.Failures = []Failure{{Link: true, Index: 3, Start: 2 * sim.Second, End: 10 * sim.Second}}
	got := run(t, cfg, at(0, 0, 0), at(1, 0, 1), at(9, 0, 0), at(11, 0, 0)).outcomes
	if got[0].Response != get(3, 1000) || got[2].Response != get(5, 1000) || got[3].Response != get(3, 1000) {
		t.Errorf("before, during and after: %+v", got)
	}
	if across := got[1]; across.Served != Origin || across.Retries != 0 || across.Response > 3*sim.Second {
		t.Errorf("the transfer in flight should carry on the long way: %+v", across)
	}
}

func TestRedirection(t *testing.T) {
	spread := func(change func(*Config), gap sim.Time) (sent [3]int64) {
		cfg := line()
		cfg.Stores = pinned([]int{0}, []int{0}, []int{0})
		cfg.SurrogateLimits.Processing = sim.Second
		change(&cfg)
		requests := make(list, 900)
		for i := range requests {
			requests[i].Time = sim.Time(i) * gap
		}
		p := run(t, cfg, requests...)
		for i := range sent {
			sent[i] = p.servers[i].BytesSent / 958
		}
		return sent
	}
	busy, quiet := 10*sim.Millisecond, 10*sim.Second
	for _, c := range []struct {
		name   string
		change func(*Config)
		gap    sim.Time
		want   [3]int64
		slack  int64
	}{
		{"nearest", func(*Config) {}, busy, [3]int64{900, 0, 0}, 0},
		{"random", func(c *Config) { c.Redirect = Random }, quiet, [3]int64{300, 300, 300}, 45},
		{"least loaded", func(c *Config) { c.Redirect = LeastLoaded }, busy, [3]int64{300, 300, 300}, 10},
		{"least loaded, when all are idle", func(c *Config) { c.Redirect = LeastLoaded }, quiet, [3]int64{900, 0, 0}, 0},
		{"misses to the nearest", func(c *Config) { c.Stores[0].Pinned = nil }, busy, [3]int64{900, 900, 0}, 0},
		{"misses at random", func(c *Config) { c.Stores[0].Pinned, c.Misses = nil, Random }, quiet, [3]int64{900, 450, 450}, 45},
		{"misses to the least loaded", func(c *Config) { c.Stores[0].Pinned, c.Misses = nil, LeastLoaded }, busy, [3]int64{900, 450, 450}, 10},
	} {
		got := spread(c.change, c.gap)
		for i := range got {
			if max(got[i]-c.want[i], c.want[i]-got[i]) > c.slack {
				t.Errorf("%s: the surrogates sent %v objects, want %v", c.name, got, c.want)
			}
		}
	}
}
