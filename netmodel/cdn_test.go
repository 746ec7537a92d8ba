package netmodel_test

import (
	"io"
	"math/rand/v2"
	"testing"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate"
	"github.com/cdnlab/cdnlab/surrogate/cache"
	"github.com/cdnlab/cdnlab/traces"
)

const ms = sim.Millisecond

// A scenario is a random CDN on a ring of four routers, with requests at even gaps.
type scenario struct {
	rng      *rand.Rand
	network  netmodel.Config
	cdn      surrogate.Config
	gap      sim.Time
	requests int
	started  int
}

func pick[T any](s *scenario, options ...T) T { return options[s.rng.IntN(len(options))] }

// anyLink takes 6 ms for a segment at most. A path of four is under 750 ms there and back.
func (s *scenario) anyLink() netmodel.Access {
	return netmodel.Access{Rate: pick[int64](s, 2e6, 2e7, 1e9), Delay: pick(s, 0, ms, 20*ms, 50*ms, 85*ms)}
}

// anyScenario has no loss and no failures, and queues that never fill.
func anyScenario(seed uint64, requests int, gap sim.Time) *scenario {
	streams := sim.Streams{Seed: seed}
	s := &scenario{rng: streams.Stream("scenario"), requests: requests, gap: gap}
	var links []topology.Link
	for i := range 4 {
		l := s.anyLink()
		links = append(links, topology.Link{A: i, B: (i + 1) % 4, Rate: l.Rate, Delay: l.Delay + 1})
	}
	graph, _ := topology.New(4, links)
	routes := topology.NewRoutes(graph, topology.Hops)
	s.network = netmodel.Config{Routes: routes, Queue: 10_000, Streams: streams, TCP: netmodel.TCP{
		CC: pick(s, netmodel.CongestionControls()...), MSS: pick(s, 536, 1460), InitialWindow: pick(s, 1, 4, 10),
		SACK: pick(s, true, false), Window: pick[int64](s, 14_336, 1<<20), MinTimeout: pick(s, 0, 0, sim.Second),
	}}
	s.cdn = surrogate.Config{
		Layout: surrogate.Layout{
			Routes: routes, Surrogates: []int{0, 1}[:s.rng.IntN(3)], Origins: []int{2}, Clients: []int32{0, 1, 3},
			ClientAccess: s.anyLink(), ServerAccess: s.anyLink(), OriginAccess: s.anyLink(), Origin: make([]int, 30),
		},
		Relay: pick(s, true, false), ShareFetches: pick(s, true, false), KeepAlive: pick(s, 0, gap*3/2, 1000*gap),
		Patience: surrogate.Patience{Timeout: 10 * sim.Second, Retries: 2, Wait: 100 * ms, Growth: 2},
		Streams:  streams,
	}
	for range s.cdn.Origin {
		s.cdn.Sizes = append(s.cdn.Sizes, s.rng.Int64N(pick[int64](s, 3000, 60_000)))
	}
	lru, _ := cache.Lookup("lru")
	for range s.cdn.Surrogates {
		s.cdn.Stores = append(s.cdn.Stores, surrogate.Store{CacheBytes: 100_000, Cache: lru})
	}
	return s
}

func (s *scenario) Next() (traces.Request, error) {
	if s.started == s.requests {
		return traces.Request{}, io.EOF
	}
	s.started++
	return traces.Request{Time: sim.Time(s.started) * s.gap, Client: s.rng.Int32N(3), Object: s.rng.Int32N(30)}, nil
}

func (s *scenario) play(t *testing.T) (_ *netmodel.Ledger, retries int) {
	engine := sim.NewEngine()
	network, err := netmodel.New(netmodel.Packet, engine, s.network)
	if err != nil {
		t.Fatal(err)
	}
	ledger := netmodel.NewLedger(network)
	if _, err := surrogate.Run(t.Context(), engine, ledger, s.cdn, s, func(o surrogate.Outcome) {
		retries += o.Retries
	}); err != nil {
		t.Fatal(err)
	}
	return ledger, retries
}

// Servers fail and recover between the requests, which leaves kept connections stale.
func TestAnIdleLosslessPathSeesNoRetransmission(t *testing.T) {
	const requests, gap = 80, 100 * sim.Second
	for seed := range uint64(200) {
		s := anyScenario(seed, requests, gap)
		for range s.rng.IntN(4) {
			start := sim.Time(s.rng.IntN(requests))*gap + gap*9/10
			s.cdn.Failures = append(s.cdn.Failures, surrogate.Failure{
				Index: s.rng.IntN(len(s.cdn.Surrogates) + 1), Start: start, End: start + 100*ms,
			})
		}
		if ledger, retries := s.play(t); ledger.Repeated() != 0 || ledger.Counters().Drops != 0 || retries != 0 {
			t.Errorf("seed %d: %d bytes repeated, %d drops and %d retries",
				seed, ledger.Repeated(), ledger.Counters().Drops, retries)
		}
	}
}

func TestBytesSentAreReceivedOrLost(t *testing.T) {
	const requests, gap = 80, 50 * ms
	var allLost int64
	for seed := range uint64(200) {
		s := anyScenario(seed, requests, gap)
		s.network.Loss, s.network.Queue = pick(s, 0, 0.02), pick(s, 3, 30)
		s.cdn.FalsePositiveRate, s.cdn.CatalogInterval = pick(s, 0, 0.1), sim.Second
		for _, l := range []*netmodel.Access{&s.cdn.ClientAccess, &s.cdn.ServerAccess, &s.cdn.OriginAccess} {
			l.Loss, l.Queue = pick(s, 0, 0, 0.02), pick(s, 0, 5, 1000)
		}
		for range s.rng.IntN(6) {
			f := surrogate.Failure{Link: pick(s, true, false), Start: sim.Time(s.rng.Int64N(int64(requests * gap)))}
			f.Index, f.End = s.rng.IntN(len(s.cdn.Surrogates)+1), pick(s, 0, f.Start+ms, f.Start+sim.Second)
			s.cdn.Failures = append(s.cdn.Failures, f)
		}
		ledger, _ := s.play(t)
		sent, received, lost := ledger.Bytes()
		if sent != received+lost || ledger.Misdelivered() != 0 || ledger.Counters().Open != 0 {
			t.Errorf("seed %d: %d bytes sent, %d received and %d lost; %d connections misdelivered, %d open",
				seed, sent, received, lost, ledger.Misdelivered(), ledger.Counters().Open)
		}
		allLost += lost
	}
	if allLost == 0 {
		t.Error("nothing was lost")
	}
}
