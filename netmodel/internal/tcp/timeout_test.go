package tcp

import (
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/sim"
)

// The handshake measures 100 ms, which makes the timeout 100 + 4 × 50 (RFC 6298 §2.2).
// By Karn's rule (§3), the ACK of a segment that was sent twice must change neither.
func TestRetransmittedSegmentsAreNotTimed(t *testing.T) {
	const ms = sim.Millisecond
	for _, c := range []struct {
		name      string
		bytes     int64
		lost      uint32 // among the server's segments; its SYN is 1
		srtt, rto sim.Time
	}{
		{"a fast retransmit", 10_000, 2, 100 * ms, 300 * ms},
		{"a timeout, whose backoff stays", 1000, 2, 100 * ms, 600 * ms},
		{"a lost SYN-ACK", 0, 1, 0, 3000 * ms},
	} {
		client, server := connect(Config{1000, 10, 1 << 20, true, newReno, 0}, 100*ms, c.bytes)
		server.lose = func(s Segment) bool { return s.serial == c.lost }
		client.run(t)
		if e := &server.self; client.delivered != c.bytes || e.srtt != c.srtt || e.rto != c.rto {
			t.Errorf("%s: %d bytes, srtt %v, rto %v; want %d, %v and %v",
				c.name, client.delivered, e.srtt, e.rto, c.bytes, c.srtt, c.rto)
		}
	}
}

// A SYN that is sent twice is timed by neither end: the client repeats it on a timeout,
// and here the server hears the copy, and answers it, before its own timer fires.
func TestRepeatedSYNsAreNotTimed(t *testing.T) {
	client, server := connect(Config{1000, 10, 1 << 20, true, newReno, 0}, 100*sim.Millisecond, 0)
	client.lose = func(s Segment) bool {
		client.delay = 50 * sim.Millisecond
		if s.serial == 1 {
			client.delay = 980 * sim.Millisecond
		}
		return false
	}
	client.run(t)
	for _, e := range []*Endpoint{&client.self, &server.self} {
		if e.state != established || e.srtt != 0 {
			t.Errorf("server %v: state %d, srtt %v; want no sample", e.server, e.state, e.srtt)
		}
	}
}

// Ten segments leave at 150 ms. Their ACKs, at 250, add two segments each to the window
// while it is under twice the flight, which takes it to 14. The timeout is then 300 ms,
// and a longer pause in sending brings the initial window back (RFC 5681 §4.1).
func TestWindowRestartsAfterIdle(t *testing.T) {
	for _, c := range []struct {
		writeAt sim.Time
		burst   int
	}{{440 * sim.Millisecond, 14}, {460 * sim.Millisecond, 10}} {
		client, server := connect(Config{1000, 10, 1 << 20, true, cubic, 0}, 100*sim.Millisecond, 10_000)
		var sent []sim.Time
		server.lose = func(Segment) bool {
			sent = append(sent, server.engine.Now())
			return false
		}
		var write sim.Timer
		write.Init(sim.NewKey(2, 0), sim.HandlerFunc(func() { server.self.Write(100_000) }))
		server.engine.Set(&write, c.writeAt)
		client.run(t)
		burst := slices.DeleteFunc(sent, func(at sim.Time) bool { return at != c.writeAt })
		if len(burst) != c.burst {
			t.Errorf("a write at %v sent %d segments at once, want %d", c.writeAt, len(burst), c.burst)
		}
	}
}

// Answers of one segment keep the round trip steady for long enough that its deviation
// dies away. The ACK of each is delayed, and yet must come before the timer fires.
func TestTheTimerLeavesTimeForADelayedAck(t *testing.T) {
	const ms = sim.Millisecond
	for _, rtt := range []sim.Time{ms, 170 * ms, 205 * ms, 900 * ms} {
		for _, floor := range []sim.Time{0, ms, 30 * ms, sim.Second} {
			client, server := connect(Config{1000, 10, 1 << 20, true, cubic, floor}, rtt, 0)
			var sent, written int64
			server.lose = func(s Segment) bool {
				sent += s.payload()
				return false
			}
			var write sim.Timer
			write.Init(sim.NewKey(2, 0), sim.HandlerFunc(func() {
				// Pairs of segments are acknowledged at once, and the last segment is alone.
				if written == 100_000 {
					written += 1000
					server.self.Write(1000)
					return
				}
				written += 2000
				server.self.Write(2000)
				server.engine.Set(&write, server.engine.Now()+5*sim.Second)
			}))
			server.engine.Set(&write, 5*sim.Second)
			client.run(t)
			if sent != written || client.delivered != written {
				t.Errorf("round trip %v, floor %v: sent %d bytes to deliver %d", rtt, floor, sent, written)
			}
		}
	}
}
