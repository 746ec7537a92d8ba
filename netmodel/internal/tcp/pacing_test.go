package tcp

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cdnlab/cdnlab/netmodel/internal/congestion"
	"github.com/cdnlab/cdnlab/sim"
)

// A recorder is NewReno with a fixed pacing rate. It keeps what it is told.
type recorder struct {
	congestion.Controller
	rate       float64
	self       *Endpoint
	sent       []congestion.Packet
	deliveries []congestion.Delivery
	losses     int
}

func (r *recorder) Sent(p congestion.Packet) { r.sent = append(r.sent, p) }
func (r *recorder) PacingRate() float64      { return r.rate }

func (r *recorder) Delivered(d congestion.Delivery) int64 {
	r.deliveries = append(r.deliveries, d)
	return r.self.cwnd
}

func (r *recorder) Lost(l congestion.Loss) int64 {
	r.losses++
	return r.Controller.Lost(l)
}

// connectPaced returns a connection with segments of 1,000 bytes, an initial window of
// ten and a round trip of 100 ms, and the controller of its server.
func connectPaced(rate float64, sack bool, bytes int64) (client, server *wire, r *recorder) {
	cc := &congestion.Algorithm{New: func() congestion.Controller {
		return &recorder{Controller: newReno.New(), rate: rate}
	}}
	client, server = connect(Config{1000, 10, 1 << 20, sack, cc, 0}, 100*sim.Millisecond, bytes)
	r = server.self.control.(*recorder)
	r.self = &server.self
	return client, server, r
}

// The server may send from 150 ms on. While the window is not the limit, segment k leaves
// k × 1,000 bytes / rate after the first.
func TestSegmentsLeaveAtThePacingRate(t *testing.T) {
	const ms = sim.Millisecond
	for _, c := range []struct {
		name     string
		rate     float64
		segments int64
		leaves   func(k sim.Time) sim.Time
	}{
		{"no rate", 0, 10, func(sim.Time) sim.Time { return 150 * ms }},
		{"the rate is the limit", 50_000, 500, func(k sim.Time) sim.Time { return (150 + 20*k) * ms }},
		{"slower than the timer", 500, 5, func(k sim.Time) sim.Time { return (150 + 2000*k) * ms }},
		// The second segment brings the first ACK, at 251 ms. The wait earns no burst.
		{"the window is the limit", 1e6, 13, func(k sim.Time) sim.Time { return (150 + k + k/10*91) * ms }},
	} {
		client, server, _ := connectPaced(c.rate, true, 1000*c.segments)
		var got, want []sim.Time
		server.lose = func(s Segment) bool {
			if s.payload() > 0 {
				got = append(got, server.engine.Now())
			}
			return false
		}
		client.run(t)
		for k := range sim.Time(c.segments) {
			want = append(want, c.leaves(k))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: segments left at %v, want %v", c.name, got, want)
		}
	}
}

// Four segments leave 10 ms apart from 150 ms on, and the first is lost. The SACKs of the
// others come a round trip after each, and the third brings the retransmission.
func TestWhatAPacerHearsOfALoss(t *testing.T) {
	const ms = sim.Millisecond
	client, server, r := connectPaced(100_000, true, 4000)
	server.lose = func(s Segment) bool { return s.serial == 2 }
	client.run(t)
	sent := []congestion.Packet{
		{Now: 150 * ms, Bytes: 1000},
		{Now: 160 * ms, Bytes: 1000},
		{Now: 170 * ms, Bytes: 1000},
		{Now: 180 * ms, Bytes: 1000, Last: true},
		{Now: 280 * ms, Bytes: 1000, Retransmission: true},
	}
	deliveries := []congestion.Delivery{
		{Now: 260 * ms, Bytes: 1000, Missing: 3000},
		{Now: 270 * ms, Bytes: 1000, Missing: 2000},
		{Now: 280 * ms, Bytes: 1000, Missing: 1000, Recovering: true},
		{Now: 380 * ms, Bytes: 1000},
	}
	if !slices.Equal(r.sent, sent) || !slices.Equal(r.deliveries, deliveries) || r.losses != 1 {
		t.Errorf("sent %+v\ndelivered %+v\nwith %d losses", r.sent, r.deliveries, r.losses)
	}
}

// The ACK of a lone segment is delayed, and the handshake's sample is not given again.
func TestAPacerHearsOfRoundTrips(t *testing.T) {
	client, _, r := connectPaced(100_000, true, 1000)
	client.run(t)
	if want := 100*sim.Millisecond + maxAckDelay; len(r.deliveries) != 1 || r.deliveries[0].RTT != want {
		t.Errorf("delivered %+v, want one sample of %v", r.deliveries, want)
	}
}

func TestPacingHoldsUnderLoss(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		nsPerByte := rapid.SampledFrom([]sim.Time{100, 5000, 50_000}).Draw(t, "ns a byte")
		sack, bytes := rapid.Bool().Draw(t, "sack"), rapid.Int64Range(1, 300_000).Draw(t, "bytes")
		rng := sim.Streams{Seed: rapid.Uint64().Draw(t, "seed")}.Stream("loss")
		client, server, r := connectPaced(1e9/float64(nsPerByte), sack, bytes)
		client.lose = func(Segment) bool { return rng.Float64() < 0.05 }
		server.lose = client.lose
		client.deliver = func() {
			if client.delivered == bytes {
				client.self.Close()
			}
		}
		client.run(t)

		var due sim.Time
		var sent, delivered int64
		early := 0
		for _, p := range r.sent {
			if p.Now < due {
				early++
			}
			if !p.Retransmission {
				sent += p.Bytes
			}
			// With SACK, only the fast retransmit of each recovery may jump its turn.
			if p.Now < due && !p.Retransmission || sack && early > r.losses {
				t.Fatalf("%+v left before %v", p, due)
			}
			due = max(due, p.Now) + sim.Time(p.Bytes)*nsPerByte
		}
		for _, d := range r.deliveries {
			delivered += d.Bytes
		}
		if sent != bytes || delivered != bytes || !client.self.Done() || !server.self.Done() {
			t.Fatalf("of %d bytes, %d were sent and %d delivered; done: %v, %v",
				bytes, sent, delivered, client.self.Done(), server.self.Done())
		}
	})
}
