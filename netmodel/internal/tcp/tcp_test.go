package tcp

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cdnlab/cdnlab/netmodel/internal/congestion"
	"github.com/cdnlab/cdnlab/sim"
)

var cubic, newReno = congestion.Find("cubic"), congestion.Find("newreno")

// A wire is an Owner that delays each segment by a fixed time, or loses it.
type wire struct {
	engine     *sim.Engine
	self       Endpoint
	delay      sim.Time
	lose       func(Segment) bool
	delivered  int64
	deliver    func()
	gaveUp     bool
	sent, side uint64
}

func (w *wire) Transmit(s Segment) {
	if w.lose != nil && w.lose(s) {
		return
	}
	w.sent++
	t := new(sim.Timer)
	t.Init(sim.NewKey(0, 2*w.sent+w.side), sim.HandlerFunc(func() { w.self.peer.Receive(s) }))
	w.engine.Set(t, w.engine.Now()+w.delay)
}

func (w *wire) Deliver(total int64) {
	w.delivered = total
	if w.deliver != nil {
		w.deliver()
	}
}

func (w *wire) Accept() bool { return true }

func (w *wire) Connected() {}

func (w *wire) Broken() {
	w.gaveUp = true
	w.self.Abort()
}

// connect returns the two ends of a connection whose server has bytes to send.
func connect(cfg Config, rtt sim.Time, bytes int64) (client, server *wire) {
	engine := sim.NewEngine()
	client, server = &wire{engine: engine, delay: rtt / 2}, &wire{engine: engine, delay: rtt / 2, side: 1}
	client.self.Reset(&cfg, engine, sim.NewKey(1, 0), client, &server.self)
	server.self.Reset(&cfg, engine, sim.NewKey(1, 1), server, &client.self)
	server.self.Write(bytes)
	return client, server
}

func (w *wire) run(t interface{ Fatal(...any) }) {
	w.self.Connect()
	if err := w.engine.Run(context.Background()); err != nil {
		t.Fatal(err)
	}
}

// shortSlowStart begins as if a timeout had struck at the given window, so that slow
// start ends below it and the steady state comes sooner.
type shortSlowStart struct {
	congestion.Controller
	window int64
}

func (s shortSlowStart) Start(c congestion.Connection) int64 {
	s.Controller.Start(c)
	return s.TimedOut(congestion.Timeout{Flight: s.window, Window: s.window})
}

// The mean window when every 1/p-th segment is lost. CUBIC's values are those of
// RFC 9438 §5.1, Tables 1 and 2. NewReno's are √(3/4p), from Mathis et al. 1997
// with an ACK for every second segment. Both leave out the round trip spent in
// recovery, and the RFC leaves out fast convergence, hence the tolerance.
func TestResponseFunction(t *testing.T) {
	for _, c := range []struct {
		cc    *congestion.Algorithm
		rtt   sim.Time
		every int64
		want  float64
	}{
		{cubic, 100 * sim.Millisecond, 1000, 38},
		{cubic, 100 * sim.Millisecond, 10_000, 187},
		{cubic, 100 * sim.Millisecond, 100_000, 1054},
		{cubic, 10 * sim.Millisecond, 1000, 38},
		{cubic, 10 * sim.Millisecond, 10_000, 120},
		{newReno, 100 * sim.Millisecond, 1000, 27.4},
		{newReno, 10 * sim.Millisecond, 10_000, 86.6},
	} {
		const mss, warmUp, cycles = 1000, 20, 10
		client, server := connect(Config{mss, 10, 1 << 30, true, c.cc, 0}, c.rtt, 1<<50)
		server.self.control = shortSlowStart{server.self.control, int64(c.want * mss)}
		var sent int64
		var from sim.Time
		server.lose = func(Segment) bool {
			sent++
			switch sent {
			case warmUp * c.every:
				from = server.engine.Now()
			case (warmUp + cycles) * c.every:
				server.engine.Halt()
			}
			return sent%c.every == 0
		}
		client.run(t)
		got := float64(cycles*c.every) * float64(c.rtt) / float64(server.engine.Now()-from)
		t.Logf("%s %+v: %.1f", c.cc.Name, c, got)
		if math.Abs(got/c.want-1) > 0.15 {
			t.Errorf("%s %+v: mean window %.1f", c.cc.Name, c, got)
		}
	}
}

// With a round trip of 100 ms, ten segments leave at 150 ms and arrive at 200.
func TestRecoveryTimes(t *testing.T) {
	for _, c := range []struct {
		name string
		sack bool
		lost []int64 // among the server's segments; its SYN is 1
		want sim.Time
	}{
		{"no loss", true, nil, 200},
		{"fast retransmit", false, []int64{2}, 300},
		{"SACK repairs three holes in one round trip", true, []int64{2, 3, 4}, 300},
		{"NewReno takes a round trip for each", false, []int64{2, 4, 6}, 500},
		// The ACKs of the first eight come at 250 and make the timeout 100 + 200.
		{"a lost tail waits for the timer, and its ACK for the delay", true, []int64{10, 11}, 250 + 300 + 50 + 40 + 100},
		{"a lost SYN-ACK waits a second", true, []int64{1}, 1200},
	} {
		client, server := connect(Config{1000, 10, 1 << 20, c.sack, newReno, 0}, 100*sim.Millisecond, 10_000)
		server.lose = func(s Segment) bool { return slices.Contains(c.lost, int64(s.serial)) }
		var done sim.Time
		client.deliver = func() { done = client.engine.Now() }
		client.run(t)
		if client.delivered != 10_000 || done != c.want*sim.Millisecond {
			t.Errorf("%s: %d bytes by %v, want all by %d ms", c.name, client.delivered, done, c.want)
		}
	}
}

func TestTimerBacksOffAndGivesUp(t *testing.T) {
	client, _ := connect(Config{1000, 10, 1 << 20, true, newReno, 0}, sim.Millisecond, 0)
	var times []sim.Time
	client.lose = func(Segment) bool {
		times = append(times, client.engine.Now()/sim.Second)
		return true
	}
	client.run(t)
	want := []sim.Time{0, 1, 3, 7, 15, 31, 63, 123, 183, 243, 303, 363, 423, 483, 543, 603}
	if !slices.Equal(times, want) || !client.gaveUp {
		t.Errorf("SYNs at %d s, gave up %v; want %d and true", times, client.gaveUp, want)
	}
}

func TestEveryByteArrivesAndBothEndsClose(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		mss := rapid.SampledFrom([]int64{100, 1460, MaxMSS}).Draw(t, "mss")
		cc := rapid.SampledFrom(congestion.Algorithms).Draw(t, "cc")
		cfg := Config{mss, rapid.Int64Range(1, 10).Draw(t, "iw"), rapid.Int64Range(mss, 64*mss).Draw(t, "window"),
			rapid.Bool().Draw(t, "sack"), &cc, 0}
		bytes := rapid.Int64Range(1, 300*mss).Draw(t, "bytes")
		loss := rapid.Float64Range(0, 0.15).Draw(t, "loss")
		rng := sim.Streams{Seed: rapid.Uint64().Draw(t, "seed")}.Stream("loss")
		client, server := connect(cfg, 20*sim.Millisecond, bytes)
		client.lose = func(Segment) bool { return rng.Float64() < loss }
		server.lose = func(s Segment) bool {
			if end := unwrap(s.seq, server.self.sndUna) + s.payload(); s.payload() > 0 && end > client.delivered+cfg.Window {
				t.Fatalf("sent up to %d with %d delivered: beyond the window", end, client.delivered)
			}
			return rng.Float64() < loss
		}
		client.deliver = func() {
			if client.delivered == bytes {
				client.self.Close()
			}
		}
		client.run(t)
		if client.delivered != bytes || !client.self.Done() || !server.self.Done() || client.gaveUp || server.gaveUp {
			t.Fatalf("%d of %d bytes; done: %v, %v", client.delivered, bytes, client.self.Done(), server.self.Done())
		}
	})
}

func TestSequenceNumbersWrap(t *testing.T) {
	const bytes = 5 << 30
	client, server := connect(Config{MaxMSS, 10, 1 << 24, true, cubic, 0}, sim.Millisecond, bytes)
	server.lose = func(s Segment) bool { return s.serial%1000 == 0 }
	client.run(t)
	if client.delivered != bytes {
		t.Errorf("%d bytes arrived, want %d", client.delivered, int64(bytes))
	}
}

func TestSpansMatchABitmap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const n = 60
		var set spans
		var in [n + 1]bool
		for range rapid.IntRange(0, 12).Draw(t, "spans") {
			lo := rapid.Int64Range(0, n-1).Draw(t, "lo")
			hi := min(lo+rapid.Int64Range(1, 8).Draw(t, "length"), n)
			if got, want := set.add(span{lo, hi}), slices.Contains(in[lo:hi], false); got != want {
				t.Fatalf("add(%d, %d) = %v", lo, hi, got)
			}
			for i := lo; i < hi; i++ {
				in[i] = true
			}
		}
		var missing int64
		for seq := int64(n); seq >= 0; seq-- {
			if seq < n && !in[seq] {
				missing++
			}
			first, copied := seq+int64(slices.Index(in[seq:], false)), slices.Clone(set)
			if set.missing(seq, n) != missing || set.hole(seq, n).lo != first || copied.advance(seq) != first {
				t.Fatalf("%v from %d: want %d missing, the first at %d", set, seq, missing, first)
			}
		}
	})
}
