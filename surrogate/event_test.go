package surrogate

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

var bothModels = []netmodel.Model{netmodel.Packet, netmodel.Flow}

// runSource plays a source through the exported Run, with no observer.
func runSource(model netmodel.Model, cfg Config, requests traces.Source) error {
	engine := sim.NewEngine()
	net, err := netmodel.New(model, engine, netmodel.Config{Routes: cfg.Routes, Queue: 100, TCP: plainTCP})
	if err == nil {
		_, err = Run(context.Background(), engine, net, cfg, requests, nil)
	}
	return err
}

func watch(t *testing.T, model netmodel.Model, cfg Config, requests ...traces.Request) (events []Event) {
	t.Helper()
	cfg.Watch = func(e Event) { events = append(events, e) }
	if err := runSource(model, cfg, (*list)(&requests)); err != nil {
		t.Fatal(err)
	}
	return events
}

func kinds(events []Event) (list []EventKind) {
	for _, e := range events {
		list = append(list, e.Kind)
	}
	return list
}

var wholeLife = []EventKind{Asked, Connected, LookedUp, FirstByte, Done}

// The client is two links from A. See get for the sizes of the packets.
func TestEventTimesWorkedOutOnPaper(t *testing.T) {
	const (
		us        = sim.Microsecond
		handshake = 2 * 2 * (46 + 1000) * us
		request   = 2 * (242 + 1000) * us
		ack       = 42 * us
		segment   = 2 * (1502 + 1000) * us
		arrival   = handshake + ack + request
	)
	for _, c := range []struct {
		name   string
		size   int64
		change func(*Config)
		// The times of Connected, LookedUp and FirstByte, for the second of two requests.
		want [3]sim.Time
	}{
		{"one packet", 958, func(*Config) {}, [3]sim.Time{handshake, arrival, get(2, 1000)}},
		{"one flight", 10_000, func(*Config) {}, [3]sim.Time{handshake, arrival, get(2, 1502)}},
		{"many flights", 2e6, func(*Config) {}, [3]sim.Time{handshake, arrival, get(2, 1502)}},
		{"processing and a disk", 10_000,
			func(c *Config) { c.SurrogateLimits = Limits{Processing: 7000 * us, DiskRate: 8e6} },
			[3]sim.Time{handshake, arrival + 7000*us, arrival + 17_000*us + segment}},
		{"kept alive", 2e6, func(c *Config) { c.KeepAlive = sim.Minute },
			[3]sim.Time{0, request, request + ack + segment}},
		// A slow access link takes 10 µs a byte.
		{"unequal links", 10_000, func(c *Config) { c.ClientAccess.Rate = 8e5 }, [3]sim.Time{
			handshake + 9*2*46*us, arrival + 9*(2*46+42+242)*us, get(2, 1502) + 9*(2*46+42+242+1502)*us}},
	} {
		for _, model := range bothModels {
			cfg := line()
			cfg.Sizes[0], cfg.Stores = c.size, pinned([]int{0})
			c.change(&cfg)
			events := watch(t, model, cfg, at(0, 0, 0), at(10, 0, 0))
			if !slices.Equal(kinds(events), slices.Repeat(wholeLife, 2)) {
				t.Fatalf("%s, %s: events %v", c.name, model, kinds(events))
			}
			start, second := 10*sim.Second, events[5:]
			got := [3]sim.Time{second[1].Time - start, second[2].Time - start, second[3].Time - start}
			if second[0].Time != start || got != c.want || !second[2].Hit || second[4].Number != 1 {
				t.Errorf("%s, %s: times %v, want %v; at the end %+v", c.name, model, got, c.want, second[4])
			}
		}
	}
}

// A megabyte takes 1.03 s from the origin to A. Unless it is relayed, the client's first
// byte must wait for all of it.
func TestFirstByteOfAMiss(t *testing.T) {
	for _, model := range bothModels {
		for relay, want := range map[bool][2]float64{true: {0.03, 0.1}, false: {1.03, 1.2}} {
			cfg := line()
			cfg.Sizes[0], cfg.Relay = 1e6, relay
			events := watch(t, model, cfg, at(0, 0, 0))
			if !slices.Equal(kinds(events), wholeLife) || events[2].Hit {
				t.Fatalf("%s, relay %v: %+v", model, relay, events)
			}
			first := events[3]
			travel := first.Time - first.Outcome.Connecting - first.Outcome.Waiting
			// A full segment crosses two links, and may leave behind A's FIN to the origin.
			late := travel - 2*(1502+1000)*sim.Microsecond
			if s := first.Time.Seconds(); s < want[0] || s > want[1] || late < 0 || late > 42*sim.Microsecond {
				t.Errorf("%s, relay %v: the first byte came at %v, after %v on its way", model, relay, first.Time, travel)
			}
		}
	}
}

func TestEventsOfFailedAttempts(t *testing.T) {
	for _, model := range bothModels {
		cfg := line()
		cfg.Patience = Patience{Timeout: sim.Second, Retries: 1}
		cfg.Failures, cfg.Detection = []Failure{{Index: 0}}, sim.Hour
		want := []EventKind{Asked, Asked, Done}
		if got := kinds(watch(t, model, cfg, at(1, 0, 0))); !slices.Equal(got, want) {
			t.Errorf("%s, with the surrogate down: %v", model, got)
		}
		// The surrogate answers with an error, which is no first byte.
		cfg.Failures = []Failure{{Index: 3}}
		want = []EventKind{Asked, Connected, LookedUp, Asked, Connected, LookedUp, Done}
		if got := kinds(watch(t, model, cfg, at(1, 0, 0))); !slices.Equal(got, want) {
			t.Errorf("%s, with the origin down: %v", model, got)
		}
	}
}

func TestWatchOnly(t *testing.T) {
	for _, model := range bothModels {
		cfg := line()
		cfg.Sizes[0] = 50_000
		all := watch(t, model, cfg, at(0, 0, 0))
		for cfg.WatchOnly = 1; cfg.WatchOnly <= allKinds; cfg.WatchOnly++ {
			want := slices.DeleteFunc(slices.Clone(all), func(e Event) bool { return e.Kind&cfg.WatchOnly == 0 })
			if got := watch(t, model, cfg, at(0, 0, 0)); !slices.Equal(got, want) {
				t.Errorf("%s, watching %v: %+v", model, cfg.WatchOnly, got)
			}
		}
	}
	if got := (Asked | FirstByte).String(); got != "asked|first-byte" {
		t.Errorf("two kinds are called %q", got)
	}
}

func TestWatchingAnyCDNChangesNothing(t *testing.T) {
	for range 3 {
		rapid.Check(t, checkWatching)
	}
}

func checkWatching(t *rapid.T) {
	cfg, loss, model := anyCDN(t), oneOf(t, "loss", 0, 0.05), oneOf(t, "model", bothModels...)
	requests := anyRequests(cfg)
	unwatched, err := tryRun(model, cfg, loss, requests, nil)
	if err != nil {
		t.Fatal(err)
	}
	var done []Outcome
	var now sim.Time
	lives := make([][]Event, len(requests))
	cfg.Watch = func(e Event) {
		if e.Time < now {
			t.Fatalf("%+v comes after %v", e, now)
		}
		now, lives[e.Number] = e.Time, append(lives[e.Number], e)
		if e.Kind == Done {
			done = append(done, e.Outcome)
		}
	}
	watched, err := tryRun(model, cfg, loss, requests, nil)
	if err != nil || !slices.Equal(watched.outcomes, unwatched.outcomes) || !slices.Equal(done, watched.outcomes) {
		t.Fatalf("the outcomes differ; error %v", err)
	}
	if watched.net.Counters() != unwatched.net.Counters() || watched.engine.Now() != unwatched.engine.Now() {
		t.Fatal("the network did something else")
	}
	for number, life := range lives {
		checkLife(t, requests[number], life)
	}
}

// checkLife checks that each attempt takes the steps in order, with none left out.
func checkLife(t *rapid.T, r traces.Request, life []Event) {
	last, steps := life[len(life)-1], life[:len(life)-1]
	retries, next := -1, Asked
	var kept bool // whether the attempt began on a kept connection, and so may begin again
	for i, e := range steps {
		switch {
		case e.Kind == Asked && kept && e.Outcome.Retries == retries:
			next, kept = Asked, false
		case e.Kind == Asked:
			retries, next = retries+1, Asked
			kept = i+1 < len(steps) && steps[i+1].Kind == Connected && steps[i+1].Time == e.Time
		}
		if e.Kind != next || e.Kind == Done || e.Outcome.Retries != retries || e.Outcome.Request != r {
			t.Fatalf("the life %+v", life)
		}
		next <<= 1
	}
	o := last.Outcome
	if last.Kind != Done || o.Retries != retries || steps[0].Time != r.Time || last.Time != r.Time+o.Response {
		t.Fatalf("the life %+v", life)
	}
	if o.Served == Aborted {
		return
	}
	first := steps[len(steps)-1]
	known := first.Outcome
	known.Served, known.Response = o.Served, o.Response
	if first.Kind != FirstByte || known != o || first.Time <= r.Time+o.Connecting+o.Waiting {
		t.Fatalf("the life %+v", life)
	}
}
