package surrogate

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate/cache"
)

// B holds the object and fails at 10 s, which is known at 110 s. Until then A asks it in
// vain, and waits for the timeout. B is back at 200 s, with nothing.
func TestPeersHearOfAFailureOnlyOnceItIsDetected(t *testing.T) {
	for _, falsePositives := range []float64{0, 1e-6} {
		cfg := pulling(0)
		cfg.Stores[1].CacheBytes, cfg.Stores[1].Preloaded = 958, []int{0}
		cfg.FalsePositiveRate, cfg.CatalogInterval = falsePositives, sim.Second
		cfg.Failures, cfg.Detection = []Failure{{Index: 1, Start: 10 * sim.Second, End: 200 * sim.Second}}, 100*sim.Second
		p := run(t, cfg, at(0, 0, 0), at(20, 0, 0), at(120, 0, 0), at(400, 0, 0))
		var seconds []sim.Time
		for _, o := range p.outcomes {
			seconds = append(seconds, o.Response/sim.Second)
		}
		if !slices.Equal(seconds, []sim.Time{0, 60, 0, 0}) || p.servers[0].StaleClaims != 0 ||
			!slices.Equal(p.served(), []Served{Peer, Origin, Origin, Origin}) {
			t.Errorf("at a false-positive rate of %g: %+v", falsePositives, p.outcomes)
		}
	}
}

// Object 0 is asked for five times and expires. Once renewed, it must outlast objects that
// were asked for less, as it does when nothing expires.
func TestARenewedCopyKeepsItsStanding(t *testing.T) {
	requests := list{
		at(0, 0, 0), at(1, 0, 0), at(2, 0, 0), at(3, 0, 0), at(4, 0, 0),
		at(100, 0, 0), at(101, 0, 1), at(102, 0, 2), at(103, 0, 0),
	}
	for _, name := range []string{"lfu", "gdsf", "s3-fifo", "sieve"} {
		cfg := pulling(2)
		cfg.Stores[0].Cache, _ = cache.Lookup(name)
		cfg.Lifetime = sim.Minute
		want := []Served{Origin, Origin, Origin, Local}
		if got := run(t, cfg, requests...).served()[5:]; !slices.Equal(got, want) {
			t.Errorf("%s: %v, want %v", name, got, want)
		}
	}
}

func TestARenewedCopyIsAdmittedAndAnnounced(t *testing.T) {
	cfg := pulling(2)
	cfg.Stores[0].Preloaded, cfg.SecondRequest, cfg.Lifetime = []int{0}, true, sim.Minute
	cfg.FalsePositiveRate, cfg.CatalogInterval = 1e-6, sim.Second
	// The catalog that tells of object 1 lacks object 0, which has expired.
	p := run(t, cfg, at(70, 0, 1), at(71, 0, 1), at(80, 0, 0), at(90, 1, 0))
	if got := p.served(); !slices.Equal(got, []Served{Origin, Origin, Origin, Peer}) {
		t.Errorf("served %v", got)
	}
}

// The origin fails while A relays. The client's next request must open a connection.
func TestARelayThatIsCutShortClosesItsConnection(t *testing.T) {
	cfg := line()
	cfg.Stores, cfg.Sizes[0], cfg.Relay, cfg.KeepAlive = pinned([]int{1}), 5e6, true, sim.Hour
	cfg.Failures = []Failure{{Index: 3, Start: sim.Second}}
	got := run(t, cfg, at(0, 0, 0), at(100, 0, 1)).outcomes
	if got[0].Served != Aborted || got[1].Response != get(2, 1000) {
		t.Errorf("outcomes %+v; want an abort, and then %v", got, get(2, 1000))
	}
}

// The server works for 50 s of the client's 60, and then fails.
func TestWorkBeforeAFailureIsNotSilence(t *testing.T) {
	cfg := line()
	cfg.Surrogates, cfg.OriginLimits.Processing = nil, sim.Hour
	cfg.Failures = []Failure{{Start: 50 * sim.Second}}
	if got := run(t, cfg, at(0, 0, 0)).outcomes[0]; got.Response != 110*sim.Second {
		t.Errorf("gave up after %v, want 110 s", got.Response)
	}
}

// Whatever a request waits for, its timer must not go on firing.
func TestRequestsThatWaitForAServerSleep(t *testing.T) {
	const requests = 20
	for name, slow := range map[string]func(*Config){
		"a disk":         func(c *Config) { c.OriginLimits.DiskRate = 8 },
		"processing":     func(c *Config) { c.OriginLimits.Processing = sim.Hour },
		"a shared fetch": func(c *Config) { c.OriginLimits.Processing, c.ShareFetches = sim.Hour, true },
	} {
		cfg := line()
		cfg.Stores, cfg.Patience.Timeout = pinned([]int{1}), sim.Second
		slow(&cfg)
		waiting, armed := -1, 0
		p, err := tryRun(netmodel.Flow, cfg, 0, append(make(list, requests), at(10, 0, 1)), func(c *cdn) {
			if waiting >= 0 {
				return
			}
			waiting = c.underWay - 1
			for _, conn := range c.connections.all {
				if conn.deadline.Pending() {
					armed++
				}
			}
		})
		if err != nil || waiting != requests || armed > 0 || slices.Contains(p.served(), Aborted) {
			t.Errorf("%s: %d requests wait with %d timers; served %v, error %v", name, waiting, armed, p.served(), err)
		}
	}
}

func TestIdleConnectionsAgainstASlice(t *testing.T) {
	rng, idle := rand.New(rand.NewPCG(1, 1)), idleConnections{}
	var want []*connection
	for range 2000 {
		if len(want) == 0 || rng.IntN(2) == 0 {
			want = append(want, new(connection))
			idle.add(want[len(want)-1])
		} else {
			i := rng.IntN(len(want))
			idle.remove(want[i])
			want = slices.Delete(want, i, i+1)
		}
		var got []*connection
		for conn := idle[endpoints{}]; conn != nil; conn = conn.older {
			got = append(got, conn)
		}
		if slices.Reverse(got); !slices.Equal(got, want) || len(idle) != min(len(want), 1) {
			t.Fatalf("%d connections are idle, want %d", len(got), len(want))
		}
	}
}
