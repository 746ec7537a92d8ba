package playback

import (
	"io"
	"math"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

const objects = 5

func drawRun(t *rapid.T) (*Config, []traces.Request) {
	nodes, seed := rapid.IntRange(5, 12).Draw(t, "nodes"), sim.Streams{Seed: rapid.Uint64().Draw(t, "seed")}
	rng := seed.Stream("test")
	graph, err := topology.Random{Nodes: nodes, MeanDegree: 3}.Generate(rng)
	if err != nil {
		t.Fatal(err)
	}
	c := &Config{
		Graph: graph, Gamma: float64(rng.IntN(3)), Duration: sim.Time(1+rng.IntN(30)) * sim.Second,
		Surrogates: rng.Perm(nodes)[:rng.IntN(nodes)], Ties: seed.Hash("ties"),
		Renting: rapid.Bool().Draw(t, "renting"), Rent: float64(rng.IntN(12)) / 4, Slots: rng.IntN(4),
		End: sim.Hour, BinEdge: hourly, Bin: func(Load) {},
	}
	for range 2 * len(graph.Links()) {
		c.Capacity = append(c.Capacity, 1+rng.Int64N(4))
	}
	for range objects {
		c.Origin = append(c.Origin, rng.IntN(2))
	}
	for node := range int32(nodes) {
		c.Clients = append(c.Clients, node)
	}
	requests, now := make([]traces.Request, rapid.IntRange(0, 200).Draw(t, "requests")), sim.Time(0)
	for i := range requests {
		now += sim.Time(rng.IntN(2)) * sim.Second
		requests[i] = traces.Request{Time: now, Client: rng.Int32N(int32(nodes)), Object: rng.Int32N(objects)}
	}
	return c, requests
}

// checkStores compares the heaps with the heuristics as the paper states them,
// given each copy's S, which it then raises.
func checkStores(t *rapid.T, p *player, rented map[*account]float64) {
	for node, accounts := range p.stores.accounts {
		held, weakest, strongestLeft := 0, math.Inf(1), 0.0
		for object, a := range accounts {
			if balance := a.transport - p.Rent*rented[a]; p.Renting && a.stored != (balance > 0) {
				t.Fatalf("node %d, object %d: stored is %v with a balance of %v", node, object, a.stored, balance)
			}
			if a.stored {
				held, weakest = held+1, min(weakest, a.transport)
				rented[a]++
			} else {
				strongestLeft = max(strongestLeft, a.transport)
			}
		}
		if !p.Renting && (held != min(p.Slots, len(accounts)) || strongestLeft > weakest) {
			t.Fatalf("node %d holds %d of %d slots, down to %v, and leaves out %v", node, held, p.Slots, weakest, strongestLeft)
		}
	}
}

func TestAnyRun(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c, requests := drawRun(t)
		p, rented := newPlayer(c, &script{requests, io.EOF}), map[*account]float64{}
		var outcomes, again []Outcome
		var hops float64
		c.Request = func(o Outcome) {
			outcomes, hops = append(outcomes, o), hops+float64(o.Hops)
			checkStores(t, p, rented)
			for _, a := range p.links.arcs {
				if a.streams.value > a.capacity {
					t.Fatalf("%d streams on a link for %d", a.streams.value, a.capacity)
				}
			}
		}
		if err := p.engine.Run(t.Context()); err != nil || len(outcomes) != len(requests) || len(p.live) != 0 || p.fromOrigins.value != 0 {
			t.Fatalf("%d outcomes of %d requests, %d still live: %v", len(outcomes), len(requests), len(p.live), err)
		}
		// Little's law: each stream played loads its links for one duration.
		load, total := p.between(p.warm, p.lastBin), 0.0
		for _, streams := range load.Arcs {
			total += streams
		}
		if want := hops * float64(c.Duration) / float64(c.End); math.Abs(total-want) > 1e-9 {
			t.Fatalf("the links carry %v streams, want %v", total, want)
		}
		c.Request = func(o Outcome) { again = append(again, o) }
		if second, err := Play(t.Context(), c, &script{requests, io.EOF}); err != nil || !reflect.DeepEqual(second, load) || !reflect.DeepEqual(again, outcomes) {
			t.Fatalf("a second run differs (%v)", err)
		}
	})
}
