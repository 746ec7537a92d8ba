package netmodel

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
)

func oneOf[T any](t *rapid.T, label string, options ...T) T {
	return rapid.SampledFrom(options).Draw(t, label)
}

func TestIdleFlowsTakeWhatPacketsTake(t *testing.T) {
	for range 10 {
		rapid.Check(t, func(t *rapid.T) {
			text := fmt.Sprintf("tcp cc=%s mss=%d initial_window=%d window=%d\n", oneOf(t, "cc", "newreno", "cubic"),
				oneOf(t, "mss", 536, 1024, 1460), oneOf(t, "initial window", 1, 2, 4, 10), oneOf(t, "window", 2920, 14336, 65535, 1<<18))
			hops := rapid.IntRange(1, 6).Draw(t, "hops")
			for i := range hops {
				text += fmt.Sprintf("link %d %d %d %d 100000 0\n", i, i+1, oneOf(t, "rate", 20, 100, 1000)*1_000_000, oneOf(t, "delay", 100, 50_000, 1_000_000, 9_000_000))
			}
			text += fmt.Sprintf("get 0 0 %d %d", hops, int(math.Pow(10, float64(rapid.IntRange(0, 650).Draw(t, "size"))/100)))
			want, _ := playIn(t, Packet, text, 1)
			if got, _ := playIn(t, Flow, text, 1); math.Abs(float64(got[0])/float64(want[0])-1) > 0.02 {
				t.Fatalf("%v as a flow, and %v as packets:\n%s", got[0], want[0], text)
			}
		})
	}
}

// bottleneck is Poisson arrivals of transfers that offer a share of one link.
func bottleneck(gets int, load float64, delay sim.Time, size func(normal float64) float64) string {
	const rate = 20e6
	rng := sim.Streams{Seed: 3}.Stream("gets")
	var text strings.Builder
	fmt.Fprintf(&text, "link 0 1 %d %d 100 0\n", int(rate), delay)
	for now := 0.0; gets > 0; gets-- {
		bytes := size(rng.NormFloat64())
		now += 8e9 * size(0) / (rate * load) * rng.ExpFloat64()
		fmt.Fprintf(&text, "get %d 0 1 %d\n", int(now), int(bytes))
	}
	return text.String()
}

func mean(times []sim.Time) (seconds float64) {
	for _, d := range times {
		seconds += d.Seconds() / float64(len(times))
	}
	return seconds
}

// Under processor sharing the mean time is S/(1−ρ), however the sizes are spread.
func TestLongFlowsAreProcessorSharing(t *testing.T) {
	const bytes, headers = 100e6, 1502.0 / 1460
	for _, load := range []float64{0.3, 0.7} {
		times, _ := playIn(t, Flow, bottleneck(20_000, load, 0, func(z float64) float64 { return bytes * (1 + 0.9*math.Tanh(z)) }), 1)
		if got, want := mean(times), 8*bytes*headers/20e6/(1-load*headers); math.Abs(got/want-1) > 0.04 {
			t.Errorf("load %v: mean %.1f s, want %.1f", load, got, want)
		}
	}
}

func TestLoadedFlowsAreNearPackets(t *testing.T) {
	for _, load := range []float64{0.12, 0.24} { // the mean size is 2.4 times the median
		text := bottleneck(8000, load, 15*sim.Millisecond, func(z float64) float64 { return 1 + min(2e4*math.Exp(1.4*z), 1e6) })
		packets, _ := playIn(t, Packet, text, 1)
		if flows, _ := playIn(t, Flow, text, 1); math.Abs(mean(flows)/mean(packets)-1) > 0.15 {
			t.Errorf("load %v: mean %.4f s as flows, and %.4f as packets", load, mean(flows), mean(packets))
		}
	}
}

// The changes of many flows are gathered, which must not waste the link or overfill it.
func TestManyFlowsFillTheirLink(t *testing.T) {
	times, _ := playIn(t, Flow, bottleneck(3000, 1000, sim.Millisecond, func(z float64) float64 { return 1e5 * (1 + 0.9*math.Tanh(z)) }), 1)
	var last sim.Time
	for _, d := range times {
		last = max(last, d)
	}
	if want := 3000 * 8e5 * 1502 / 1460 / 20e6; math.Abs(last.Seconds()/want-1) > 0.03 {
		t.Errorf("the last ends after %v, want %.0f s", last, want)
	}
}

// Rates are max-min fair exactly if no link is overfull, and each flow is at its own
// limit or is among the fastest on a full link.
func TestRatesAreMaxMinFair(t *testing.T) {
	c := busyTree(t, 1500)
	engine := sim.NewEngine()
	n := newFlow(engine, Config{Routes: c.routes, TCP: c.tcp}, c.specs)
	p := &player{engine: engine, net: n, gets: c.gets, responses: make([]sim.Time, len(c.gets))}
	p.timer.Init(sim.NewKey(FirstFreeClass, 0), p)
	engine.Set(&p.timer, 0)
	var look sim.Timer
	heldBack := 0
	look.Init(sim.NewKey(FirstFreeClass, 1), sim.HandlerFunc(func() {
		if n.Counters().Open > 0 {
			engine.Set(&look, engine.Now()+sim.Millisecond)
		}
		bottlenecked := map[*flow]bool{}
		for i, l := range n.links {
			var sum, fastest float64
			for _, f := range l.flows {
				sum, fastest = sum+f.rate, max(fastest, f.rate)
			}
			if sum > l.capacity*(1+1e-6) {
				t.Fatalf("link %d carries %v of %v", i, sum, l.capacity)
			}
			for _, f := range l.flows {
				bottlenecked[f.flow] = bottlenecked[f.flow] || sum > l.capacity*(1-1e-6) && f.rate > fastest*(1-1e-6)
			}
		}
		for f, held := range bottlenecked {
			if f.rate < f.limit*(1-1e-6) && !n.reallocation.Pending() {
				heldBack++
				if !held {
					t.Fatalf("a flow has %v of its %v, and no bottleneck", f.rate, f.limit)
				}
			}
		}
	}))
	engine.Set(&look, sim.Millisecond)
	if err := engine.Run(t.Context()); err != nil || heldBack < 1000 {
		t.Errorf("%v, with flows held back %d times", err, heldBack)
	}
}

type listener struct {
	engine  *sim.Engine
	last    sim.Time
	longest sim.Time // silence
	total   int64
}

func (*listener) Accept() bool { return true }
func (*listener) Failed()      {}
func (l *listener) Received(_ Side, total int64) {
	l.longest, l.last, l.total = max(l.longest, l.engine.Now()-l.last), l.engine.Now(), total
}

// An answer of 30 segments takes two round trips from the initial window, and one from
// the window that an earlier answer has left, unless a pause has shrunk that again.
func TestBothModelsRestartAfterIdle(t *testing.T) {
	const oneWay, bytes = 25 * sim.Millisecond, 30 * 1460
	graph, _ := topology.New(2, []topology.Link{{A: 0, B: 1, Rate: 1e10, Delay: oneWay}})
	cfg := Config{
		Routes: topology.NewRoutes(graph, topology.Hops), Queue: 1000,
		TCP: TCP{CC: "cubic", MSS: 1460, InitialWindow: 10, SACK: true, Window: 1 << 20},
	}
	for _, model := range []Model{Packet, Flow} {
		// The first answer's last segments leave at 225 ms, and are acknowledged at 275.
		for at, want := range map[sim.Time]sim.Time{300 * sim.Millisecond: oneWay, sim.Second: 3 * oneWay} {
			engine := sim.NewEngine()
			net, _ := New(model, engine, cfg)
			l := &listener{engine: engine}
			conn := net.Dial(1, 0, 1, l)
			conn.Send(Server, 150*1460)
			var again sim.Timer
			again.Init(sim.NewKey(FirstFreeClass, 0), sim.HandlerFunc(func() { conn.Send(Server, bytes) }))
			engine.Set(&again, at)
			if err := engine.Run(t.Context()); err != nil {
				t.Fatal(err)
			}
			if got := l.last - at; got < want || got > want+sim.Millisecond {
				t.Errorf("%s: an answer at %v took %v, want %v", model, at, got, want)
			}
		}
	}
}

// A direct link of 1 Mbit/s fails half way, and the rest takes a detour of 2 Mbit/s.
func TestBothModelsReportProgressRerouteAndCountBytes(t *testing.T) {
	graph, _ := topology.New(3, []topology.Link{{A: 0, B: 1, Rate: 1e6, Delay: 1e6}, {A: 0, B: 2, Rate: 2e6, Delay: 1e6}, {A: 2, B: 1, Rate: 2e6, Delay: 1e6}})
	routes := topology.NewRoutes(graph, topology.Hops)
	const bytes = 1460 * 100_000
	for _, model := range []Model{Packet, Flow} {
		engine := sim.NewEngine()
		net, _ := New(model, engine, Config{Routes: routes, Queue: 100, TCP: TCP{"cubic", 1460, 10, true, 14600, 0}, Silence: 2 * sim.Second})
		l := &listener{engine: engine}
		net.Dial(1, 0, 1, l).Send(Server, bytes)
		var cut sim.Timer
		cut.Init(sim.NewKey(FirstFreeClass, 0), sim.HandlerFunc(func() { net.Reroute(routes.Without([]int{0})) }))
		engine.Set(&cut, 600*sim.Second)
		if err := engine.Run(t.Context()); err != nil || l.total != bytes || l.longest > 2100*sim.Millisecond {
			t.Fatalf("%s: %v after %d bytes, silent for %v", model, err, l.total, l.longest)
		}
		for what, pair := range map[string][2]float64{
			"seconds":         {l.last.Seconds(), 600 + (1502e5-75e6)/250e3},
			"bytes, directly": {float64(net.Traffic(1).Bytes), 75e6},
			"bytes, detour":   {float64(net.Traffic(3).Bytes), 1502e5 - 75e6},
			"ACKs":            {float64(net.Traffic(0).Bytes + net.Traffic(2).Bytes), 42 * 50_000},
		} {
			if math.Abs(pair[0]/pair[1]-1) > 0.005 {
				t.Errorf("%s: %s: %.0f, want %.0f", model, what, pair[0], pair[1])
			}
		}
	}
}

// BenchmarkLargeObjects plays objects of 50 MB on a half-loaded link, in both models.
func BenchmarkLargeObjects(b *testing.B) {
	c, err := parse(bottleneck(200, 0.5, 10*sim.Millisecond, func(float64) float64 { return 50e6 }))
	if err != nil {
		b.Fatal(err)
	}
	for _, model := range []Model{Packet, Flow} {
		b.Run(string(model), func(b *testing.B) {
			for b.Loop() {
				if _, _, err := c.Play(model, 1); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
