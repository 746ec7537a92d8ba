package congestion

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/cdnlab/cdnlab/sim"
)

var tenSegments = Connection{MSS: 1000, InitialWindow: 10_000}

// tell passes an event to the method that takes it. A time stands for Resumed.
func tell(c Controller, event any) (window int64) {
	switch e := event.(type) {
	case Connection:
		return c.Start(e)
	case Ack:
		return c.Acked(e)
	case Loss:
		return c.Lost(e)
	case Timeout:
		return c.TimedOut(e)
	}
	return c.Resumed(event.(sim.Time))
}

// The windows are worked out from RFC 5681 §3.1 and §4.1, RFC 3465 §2.3, RFC 6928 §2
// and RFC 9438 §4.3 and §4.6. Package tcp tests the mean windows under periodic loss.
func TestWindowsFollowTheRFCs(t *testing.T) {
	timeout := Timeout{Flight: 6000, Window: 10_000}
	repeated := Timeout{Flight: 6000, Window: 1000, Repairing: true, Repeated: true}
	ack := func(bytes int64) Ack { return Ack{Bytes: bytes, Flight: 10_000} }
	for _, c := range []struct {
		name           string
		events         []any
		newReno, cubic int64
	}{
		{"slow start", []any{ack(2000)}, 11_000, 12_000},
		{"a window that is not used", []any{Ack{Bytes: 2000, Flight: 5000}}, 10_000, 10_000},
		{"a handshake that timed out twice", []any{Connection{1000, 10_000, 0, 2}}, 1000, 1000},
		{"a loss", []any{Loss{Flight: 8000}}, 4000, 7000},
		{"many losses", []any{Loss{}, Loss{}, Loss{}, Loss{}, Loss{}}, 2000, 2000},
		// NewReno adds 1000²/4000, and CUBIC 1000 × 3(1 − 0.7)/(1 + 0.7) × 2/7.
		{"congestion avoidance", []any{Loss{Flight: 8000}, ack(2000)}, 4250, 7151},
		{"a timeout", []any{timeout}, 1000, 1000},
		{"an ACK of all sent before a timeout", []any{timeout, ack(6000)}, 2000, 2000},
		{"and the next", []any{timeout, ack(6000), ack(2000)}, 3000, 4000},
		{"a repeated timeout keeps the threshold", []any{timeout, repeated, ack(1000), ack(1000)}, 3000, 3000},
		{"a pause", []any{ack(2000), sim.Second}, 10_000, 10_000},
		{"a pause after a loss", []any{Loss{Flight: 8000}, sim.Second}, 4000, 7000},
	} {
		for name, want := range map[string]int64{"newreno": c.newReno, "cubic": c.cubic} {
			control := Find(name).New()
			got := control.Start(tenSegments)
			for _, e := range c.events {
				got = tell(control, e)
			}
			if got != want {
				t.Errorf("%s, %s: window %d, want %d", name, c.name, got, want)
			}
		}
	}
}

// Every algorithm keeps room for a packet, and acts on its second connection as on its first.
func TestControllersCanBeUsedAgain(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		algorithm := rapid.SampledFrom(Algorithms).Draw(t, "algorithm")
		streams := sim.Streams{Seed: rapid.Uint64().Draw(t, "seed")}
		control := algorithm.New()
		play := func() (windows [200]int64) {
			rng := streams.Stream("events")
			window := control.Start(tenSegments)
			for i := range windows {
				now := sim.Time(i) * 50 * sim.Millisecond
				events := []any{Loss{now, window}, Timeout{Now: now, Flight: window, Window: window}, now}
				var event any = Ack{now, 1000, window, 100 * sim.Millisecond}
				if k := rng.IntN(40); k < len(events) {
					event = events[k]
				}
				window = tell(control, event)
				if window < tenSegments.MSS {
					t.Fatalf("a window of %d after %+v", window, event)
				}
				windows[i] = window
			}
			return windows
		}
		if first, second := play(), play(); first != second {
			t.Fatalf("windows %v, and then %v", first, second)
		}
	})
}
