package netmodel

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
)

type fataler interface{ Fatal(...any) }

func parse(text string) (*Case, error) {
	in, err := input.NewText("x.case", strings.NewReader(text))
	if err != nil {
		return nil, err
	}
	return readCase(in)
}

func play(t fataler, text string, seed uint64) ([]sim.Time, Counters) {
	return playIn(t, Packet, text, seed)
}

func playIn(t fataler, model Model, text string, seed uint64) ([]sim.Time, Counters) {
	c, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	times, counters, err := c.Play(model, seed)
	if err != nil {
		t.Fatal(err)
	}
	return times, counters
}

// The server's ACK takes the link, and the ten segments behind it need ten places.
func TestQueueLimitLeavesOutThePacketBeingSent(t *testing.T) {
	for queue, drops := range map[int]int64{10: 0, 9: 1, 7: 3} {
		_, got := play(t, fmt.Sprintf("link 0 1 8000000 1000000 %d 0\nget 0 0 1 14600", queue), 1)
		if got.Drops != drops {
			t.Errorf("queue of %d: %d drops, want %d", queue, got.Drops, drops)
		}
	}
}

// SYN, SYN-ACK, ACK, request, ACK, data, FIN, ACK, FIN, ACK.
func TestSmallestGetIsTenPackets(t *testing.T) {
	_, got := play(t, "link 0 1 8000000 1000 10 0\nlink 1 2 8000000 1000 10 0\nget 0 0 2 1", 1)
	if got.PacketHops != 20 {
		t.Errorf("%d packet-hops over two links, want 20", got.PacketHops)
	}
}

func TestLossRateAndSeed(t *testing.T) {
	const text = "link 0 1 100000000 1000000 1000 0.02\nget 0 0 1 200000000"
	first, n := play(t, text, 1)
	if share := float64(n.Drops) / float64(n.PacketHops); math.Abs(share-0.02) > 0.001 {
		t.Errorf("lost a share of %.4f, want 0.02", share)
	}
	if other, _ := play(t, text, 2); other[0] == first[0] {
		t.Error("two seeds gave the same time")
	}
}

func TestDeadLinkFails(t *testing.T) {
	for _, model := range []Model{Packet, Flow} {
		if times, _ := playIn(t, model, "link 0 1 1000000 1000 10 1\nget 0 0 1 1", 1); times[0] != -1 {
			t.Errorf("%s: took %v, want a failure", model, times[0])
		}
	}
}

// Traffic elsewhere changes the order in which timers are set and connections
// are recycled, and must change nothing else.
func TestIndependentTrafficChangesNothing(t *testing.T) {
	text := func(otherBytes int) string {
		s := "link 0 1 10000000 1000000 10 0.01\nlink 2 3 10000000 1000000 10 0.01\n"
		for i := range 200 {
			s += fmt.Sprintf("get %d 0 1 40000\nget %[1]d 2 3 %d\n", i/2*100_000_000, otherBytes)
		}
		return s
	}
	quiet, _ := play(t, text(1), 1)
	busy, _ := play(t, text(55_555), 1)
	for i := 0; i < len(quiet); i += 2 {
		if quiet[i] != busy[i] {
			t.Fatalf("get %d took %v, and %v beside other traffic", i, quiet[i], busy[i])
		}
	}
}

// Clients with access links share one bottleneck, under any settings.
func TestNetworkProperties(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const rate = 10_000_000
		graph, _ := topology.New(2, []topology.Link{{A: 0, B: 1, Rate: rate, Delay: sim.Millisecond}})
		cfg := Config{
			Routes: topology.NewRoutes(graph, topology.Hops),
			Queue:  rapid.IntRange(2, 50).Draw(t, "queue"), Loss: rapid.Float64Range(0, 0.05).Draw(t, "loss"),
			TCP: TCP{rapid.SampledFrom(CongestionControls()).Draw(t, "cc"),
				rapid.SampledFrom([]int{150, 1460, 65495}).Draw(t, "mss"), 10, rapid.Bool().Draw(t, "sack"), 1 << 18, 0},
		}
		model := rapid.SampledFrom([]Model{Packet, Flow}).Draw(t, "model")
		sizes := rapid.SliceOfN(rapid.Int64Range(1, 300_000), 1, 12).Draw(t, "sizes")
		run := func() []sim.Time {
			engine := sim.NewEngine()
			net, err := New(model, engine, cfg)
			if err != nil {
				t.Fatal(err)
			}
			p := &player{engine: engine, net: net, responses: make([]sim.Time, len(sizes))}
			server, _ := net.Attach(1, Access{Rate: 10 * rate})
			for _, size := range sizes {
				client, _ := net.Attach(0, Access{Rate: 2 * rate, Delay: sim.Millisecond})
				p.gets = append(p.gets, get{0, client, server, size})
				p.Fire()
			}
			if err := engine.Run(t.Context()); err != nil {
				t.Fatal(err)
			}
			var spare []step
			switch n := net.(type) {
			case *packetNetwork:
				spare = n.sparePorts
			case *flowNetwork:
				spare = n.sparePorts
			}
			if open := net.Counters().Open; open != 0 || len(spare) != len(sizes)+1 {
				t.Fatalf("%d connections open and %d ports released after %d gets", open, len(spare), len(sizes))
			}
			return p.responses
		}
		times := run()
		if slices.Min(times) <= 0 || !slices.Equal(times, run()) {
			t.Fatalf("times %v are unfinished or do not repeat", times)
		}
		for _, by := range times {
			var bytes int64
			for i, d := range times {
				if d <= by {
					bytes += sizes[i]
				}
			}
			if 8*float64(bytes) > rate*by.Seconds() {
				t.Fatalf("%d bytes by %v is more than the link carries", bytes, by)
			}
		}
	})
}

func TestEstimateIsNearALongTransfer(t *testing.T) {
	for _, window := range []int64{14600, 1 << 20} {
		tcp := TCP{"newreno", 1460, 10, true, window, 0}
		times, _ := play(t, fmt.Sprintf("tcp window=%d\nlink 0 1 50000000 10000000 1000 0\nget 0 0 1 50000000", window), 1)
		fixed, perByte := tcp.Estimate([]Access{{Rate: 50e6, Delay: 10 * sim.Millisecond}})
		if want := fixed + 50e6*perByte; math.Abs(times[0].Seconds()/want-1) > 0.04 {
			t.Errorf("window %d: took %v, estimated %.2f s", window, times[0], want)
		}
	}
}

func TestBadCases(t *testing.T) {
	const link = "link 0 1 1000 5 10 0\n"
	for text, want := range map[string]string{
		"":                                "x.case: the case has no transfer",
		"lnik 0 1":                        `x.case:1: unknown kind of line "lnik"; did you mean "link"?`,
		"tcp mss=70000":                   "x.case:1: mss is 70000",
		"tcp sack=2":                      "write sack=0 or sack=1",
		"tcp window=10":                   "at least one segment",
		"tcp\ntcp":                        "x.case:2: a second tcp line",
		"link 0 1 0 5 10 0":               "the rate is 0",
		"link 0 1 1Mb 5 10 0":             `"1Mb" is not a whole number`,
		"link 0 1 1000 5 10 NaN":          "is not a number",
		link + link:                       "x.case:2: the link from 0 to 1 is a loop or a repeat",
		link + "get 0 0 1":                "a get has 4 values",
		link + "get 0 0 0 1":              "both client and server",
		link + "get 0 0 1 -1":             `"-1" is not a whole number`,
		link + "get 0 0 99999999999 1":    "x.case:2: no links lead from node 0 to node 99999999999",
		link + "get 5 0 1 1\nget 4 0 1 1": "x.case:3: this get starts before",
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", text, err, want)
		}
	}
}

// busyTree is an origin, 20 surrogates and 200 clients under 5 regions, with
// enough load to drop packets.
func busyTree(t fataler, gets int) *Case {
	rng := sim.Streams{Seed: 1}.Stream("tree")
	var text strings.Builder
	nodes := 1
	hang := func(parent, mbit int, ms float64) int {
		fmt.Fprintf(&text, "link %d %d %d %d 100 0\n", parent, nodes, mbit*1e6, int(ms*1e6))
		nodes++
		return nodes - 1
	}
	var pairs [][2]int
	core := hang(0, 1000, 2)
	for range 5 {
		region := hang(core, 200, 5+15*rng.Float64())
		for range 4 {
			edge := hang(region, 100, 1+4*rng.Float64())
			surrogate := hang(edge, 100, 0.1)
			for range 10 {
				client := hang(edge, 20, 1+9*rng.Float64())
				pairs = append(pairs, [2]int{client, surrogate}, [2]int{client, 0})
			}
		}
	}
	for now := 0.0; gets > 0; gets-- {
		now += 290e3 * rng.ExpFloat64()
		pair := pairs[rng.IntN(len(pairs))]
		fmt.Fprintf(&text, "get %d %d %d %d\n", int(now), pair[0], pair[1], 1+int(min(2e4*math.Exp(1.4*rng.NormFloat64()), 1e6)))
	}
	c, err := parse(text.String())
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func BenchmarkBusyTree(b *testing.B) {
	c := busyTree(b, 40_000)
	var hops int64
	for b.Loop() {
		_, n, _ := c.Play(Packet, 1)
		hops += n.PacketHops
	}
	b.ReportMetric(float64(b.Elapsed())/float64(hops), "ns/hop")
}

// steadyLoad returns a function that plays the transfers of a case
// again on one network, and returns the packet-hops that it took.
func steadyLoad(t testing.TB, c *Case) func() int64 {
	engine := sim.NewEngine()
	net := newPacket(engine, Config{Routes: c.routes, TCP: c.tcp}, c.specs)
	p := &player{engine: engine, net: net, gets: c.gets, responses: make([]sim.Time, len(c.gets))}
	p.timer.Init(sim.NewKey(FirstFreeClass, 0), p)
	burst := func() int64 {
		before := net.counters.PacketHops
		p.started = 0
		engine.Set(&p.timer, engine.Now())
		if err := engine.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		return net.counters.PacketHops - before
	}
	for range 100 { // rings, routes and scoreboards grow to their working size
		burst()
	}
	return burst
}

// Once its buffers have grown, a network allocates for no packet and no connection,
// whether packets are delivered, dropped by a full queue or lost at random.
func TestPacketPathAllocatesNothing(t *testing.T) {
	addFixedRate(t)
	for _, settings := range []string{"cc=cubic sack=1", "cc=newreno sack=0", "cc=fixed sack=1"} {
		for _, loss := range []float64{0, 0.01} {
			c, err := parse(fmt.Sprintf("tcp %s\nlink 0 1 1e8 1e6 100 0\nlink 1 2 2e7 5e6 20 %v\n%s",
				settings, loss, strings.Repeat("get 0 0 2 200000\n", 10)))
			if err != nil {
				t.Fatal(err)
			}
			burst := steadyLoad(t, c)
			var hops int64
			// AllocsPerRun rounds down, and so forgives a buffer that grows now and then.
			if n := testing.AllocsPerRun(20, func() { hops = burst() }); n != 0 || hops < 4000 {
				t.Errorf("%s, loss %v: %v allocations in %d packet-hops", settings, loss, n, hops)
			}
		}
	}
}

// BenchmarkSteadyState shows that the packet path allocates nothing.
func BenchmarkSteadyState(b *testing.B) {
	burst := steadyLoad(b, busyTree(b, 500))
	var hops int64
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for b.Loop() {
		hops += burst()
	}
	runtime.ReadMemStats(&after)
	b.ReportMetric(float64(hops)/float64(b.N), "hops/op")
	b.ReportMetric(float64(after.Mallocs-before.Mallocs)/float64(hops), "allocs/hop")
}

// A segment of 64 KiB takes half a second here, and the handshake suggested far less.
func TestAHigherFloorSparesNeedlessTimeouts(t *testing.T) {
	c, _ := parse("tcp mss=65495\nlink 0 1 1000000 1000 10 0\nget 0 0 1 65495")
	_, hasty, _ := c.Play(Packet, 1)
	c.tcp.MinTimeout = sim.Second
	if _, patient, _ := c.Play(Packet, 1); patient.PacketHops != 10 || hasty.PacketHops <= 10 {
		t.Errorf("%d packets with a floor of 1 s, and %d with 200 ms; want 10, and more", patient.PacketHops, hasty.PacketHops)
	}
}
