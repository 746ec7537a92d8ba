package surrogate

import (
	"errors"
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

// A takes ten seconds over each request, so the warm-up's two are fetched and answered
// after the warm-up. The second is refused at first, and tries again.
func TestTotalsGoByTheRequestNotByTheClock(t *testing.T) {
	cfg := pulling(9)
	cfg.WarmUp, cfg.Misses = 5*sim.Second, ToOrigin
	cfg.SurrogateLimits = Limits{Connections: 1, Processing: 10 * sim.Second}
	cfg.Patience = Patience{Timeout: sim.Minute, Retries: 200, Wait: sim.Second, Growth: 1}
	p := run(t, cfg, at(0, 0, 0), at(1, 0, 1), at(100, 0, 2), at(200, 0, 0))
	a := Totals{Requests: 2, PeakConnections: 1, BytesSent: 2 * 958, BytesFetched: 958, StoredBytes: 3 * 958}
	origin := Totals{Requests: 1, PeakConnections: 1, BytesSent: 958}
	if p.outcomes[1].Retries < 5 || p.servers[0].Totals != a || p.servers[3].Totals != origin {
		t.Errorf("A counted %+v and the origin %+v; outcomes %+v", p.servers[0].Totals, p.servers[3].Totals, p.outcomes)
	}
}

// B's first catalog claims an object that has expired by the time that A asks for it.
func TestWrongClaimsOfTheWarmUpAreNotCounted(t *testing.T) {
	for warmUp, want := range map[sim.Time]int64{0: 1, 5 * sim.Second: 0} {
		cfg := pulling(2)
		cfg.Stores[1].Preloaded, cfg.FalsePositiveRate, cfg.Lifetime = []int{0}, 0.01, sim.Second
		cfg.WarmUp, cfg.SurrogateLimits.Processing = warmUp, 10*sim.Second
		if got := run(t, cfg, at(0, 0, 0)).servers[0].StaleClaims; got != want {
			t.Errorf("after a warm-up of %v: %d stale claims, want %d", warmUp, got, want)
		}
	}
}

func TestStoresAreReadWhenTheLastRequestEnds(t *testing.T) {
	for name, outlast := range map[string]func(*Config){
		"an idle connection": func(c *Config) { c.KeepAlive = sim.Minute },
		"a later failure":    func(c *Config) { c.Failures = []Failure{{Start: 10 * sim.Second}} },
		"a catalog's turn":   func(c *Config) { c.FalsePositiveRate, c.CatalogInterval = 0.01, 1000*sim.Hour },
	} {
		cfg := pulling(2)
		cfg.Lifetime = 30 * sim.Second
		var held [][]int32
		cfg.Held = func(_ int, objects []int32) { held = append(held, objects) }
		outlast(&cfg)
		totals, err := run(t, cfg, at(0, 0, 7)).totals()
		if err != nil || totals[0].StoredBytes != 958 || totals[0].CatalogBytes != 0 ||
			len(held) != 3 || !slices.Equal(held[0], []int32{7}) {
			t.Errorf("with %s: A counted %+v, and the surrogates held %v; error %v", name, totals[0], held, err)
		}
	}
}

// The links carry a little under a megabyte a second, and the origin fails after one.
func TestABrokenTransferCountsAsFarAsItGot(t *testing.T) {
	for _, model := range bothModels {
		cfg := line()
		cfg.Surrogates, cfg.Sizes[0], cfg.Failures = nil, 5e6, []Failure{{Start: sim.Second}}
		p, err := tryRun(model, cfg, 0, list{{}}, nil)
		if got := p.servers[0].Totals; err != nil || got.Requests != 1 || got.BytesSent < 0.75e6 || got.BytesSent > 1e6 {
			t.Errorf("%s: the origin counted %+v; error %v", model, got, err)
		}
	}
}

func TestTooManyBytesAreAnError(t *testing.T) {
	cfg := line()
	cfg.Surrogates, cfg.Sizes[0] = nil, 4e18
	if _, err := tryRun(netmodel.Flow, cfg, 0, make([]traces.Request, 3), nil); !errors.Is(err, errTooManyBytes) {
		t.Errorf("error %v", err)
	}
}
