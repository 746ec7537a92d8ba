package netmodel

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
)

// next removes the earliest packet, as forward does.
func (c *calendar) next() packet {
	b := &c.buckets[due]
	for b.empty() {
		day, _ := c.nextDay()
		c.turnTo(day)
	}
	i := c.first(b)
	b.remove(i)
	return c.store[i]
}

// Ties, packets for today and for later years, and changes of width, against a search.
func TestCalendarKeepsTheOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := sim.Streams{Seed: rapid.Uint64().Draw(t, "seed")}.Stream("test")
		reach := rapid.IntRange(1, 28).Draw(t, "reach")
		c := new(calendar)
		c.init(func(p *packet) uint64 { return uint64(p.step) })
		c.lookahead = 0
		var naive []packet
		var now sim.Time
		for id := range 2000 {
			p := packet{arrives: now + sim.Time(rng.Int64N(1<<rng.IntN(reach))), step: rng.Uint32()<<11 | uint32(id)}
			c.add(p)
			naive = append(naive, p)
			if rng.IntN(300) == 0 {
				c.rebuild(now, uint8(rng.IntN(12)))
			}
			for len(naive) > 0 && rng.IntN(100) < 45 {
				want := naive[0]
				for _, q := range naive {
					if q.arrives < want.arrives || q.arrives == want.arrives && q.step < want.step {
						want = q
					}
				}
				if got := c.next(); got != want {
					t.Fatalf("got %+v, want %+v", got, want)
				}
				now, naive = want.arrives, slices.DeleteFunc(naive, func(q packet) bool { return q == want })
			}
		}
	})
}

// With a lookahead of 0 every packet is played at its own time. Setting packets aside
// must not show: with ties, loss, failures, and hosts that others' packets pass through.
func TestBatchesChangeNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const nodes = 6
		streams, delay := sim.Streams{Seed: rapid.Uint64().Draw(t, "seed")}, oneOf[sim.Time](t, "delay", 70_000, 300_000, 2_100_000)
		links := []topology.Link{{A: 0, B: 1}, {A: 1, B: 2}, {A: 2, B: 0}, {A: 0, B: 3}, {A: 1, B: 4}, {A: 2, B: 5}}
		for i := range links {
			links[i].Delay = delay
		}
		graph, _ := topology.New(nodes, links)
		cfg := Config{
			Routes: topology.NewRoutes(graph.WithDefaults(oneOf[int64](t, "rate", 1e8, 1e9), delay), topology.Hops),
			Queue:  12, Loss: oneOf(t, "loss", 0, 0.01), TCP: TCP{"cubic", 1460, 10, true, 1 << 20, 0}, Streams: streams,
		}
		attached := oneOf(t, "attached", 0, 6)
		run := func(lookahead sim.Time) (responses []sim.Time, seen []int64) {
			engine, rng := sim.NewEngine(), streams.Stream("test")
			specs, _ := cfg.specs()
			n := newPacket(engine, cfg, specs)
			n.packets.lookahead = min(n.packets.lookahead, lookahead)
			p := &player{engine: engine, net: n, responses: make([]sim.Time, 150)}
			for i := range attached {
				_, _ = n.Attach(i, Access{Rate: 1e9, Delay: delay / sim.Time(1+i/5*3)})
			}
			for i := range p.responses {
				pair := rng.Perm(nodes + attached)
				p.gets = append(p.gets, get{sim.Time(i/5) * sim.Millisecond, Host(pair[0]), Host(pair[1]), 1 + rng.Int64N(100_000)})
			}
			p.timer.Init(sim.NewKey(FirstFreeClass, 0), p)
			engine.Set(&p.timer, 0)
			var meddle sim.Timer
			meddle.Init(sim.NewKey(FirstFreeClass, 1), sim.HandlerFunc(func() {
				switch step := len(seen) / 3; {
				case step == 20:
					n.Reroute(cfg.Routes.Without([]int{0}))
				case step == 30:
					n.ResetCounters()
				case step/2 == 20 && attached > 0:
					n.SetDown(nodes, step%2 == 0)
				}
				seen = append(seen, n.Traffic(2).Bytes, n.Counters().PacketHops, n.Counters().Drops)
				if len(seen) < 300 {
					engine.Set(&meddle, engine.Now()+sim.Time(rng.Int64N(1e6)))
				}
			}))
			engine.Set(&meddle, 0)
			if err := engine.Run(t.Context()); err != nil {
				t.Fatal(err)
			}
			return p.responses, append(seen, n.Counters().PacketHops, n.Counters().Open)
		}
		responses, seen := run(sim.Horizon)
		if wantResponses, want := run(0); !slices.Equal(responses, wantResponses) || !slices.Equal(seen, want) {
			t.Fatalf("in batches: %v %v\none by one: %v %v", responses, seen, wantResponses, want)
		}
	})
}
