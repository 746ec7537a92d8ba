package surrogate

import (
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

// withOutage returns a line with keep-alive and no retries, in which the origin is down
// for a tenth of a second.
func withOutage(surrogates int, start sim.Time) Config {
	cfg := line()
	cfg.Surrogates, cfg.KeepAlive = cfg.Surrogates[:surrogates], sim.Hour
	cfg.Failures = []Failure{{Index: surrogates, Start: start, End: start + 100*sim.Millisecond}}
	return cfg
}

func lastOutcome(t *testing.T, model netmodel.Model, cfg Config, requests ...traces.Request) Outcome {
	t.Helper()
	p, err := tryRun(model, cfg, 0, requests, nil)
	if err != nil || len(p.outcomes) != len(requests) {
		t.Fatalf("%s: %d outcomes, error %v", model, len(p.outcomes), err)
	}
	return p.outcomes[len(requests)-1]
}

func near(got, want sim.Time) bool { return max(got-want, want-got) <= 100*sim.Microsecond }

// The request of 242 bytes and the reset of 42 each cross the five links to the origin.
const resetTrip = 5 * (242 + 1000 + 42 + 1000) * sim.Microsecond

func TestAStaleConnectionCostsARoundTrip(t *testing.T) {
	for _, model := range bothModels {
		cfg := withOutage(0, 5*sim.Second)
		got := lastOutcome(t, model, cfg, at(0, 0, 0), at(10, 0, 1))
		if want := resetTrip + get(5, 1000); got.Response != want || got.Retries != 0 || got.Served != Origin {
			t.Errorf("%s, a client: %+v, want %v", model, got, want)
		}
		events := kinds(watch(t, model, cfg, at(0, 0, 0), at(10, 0, 1)))
		if want := slices.Concat(wholeLife, wholeLife[:2], wholeLife); !slices.Equal(events, want) {
			t.Errorf("%s: events %v", model, events)
		}

		// The surrogate is five links from the origin too, and its client keeps a sound connection.
		cfg = withOutage(1, 5*sim.Second)
		got = lastOutcome(t, model, cfg, at(0, 0, 0), at(10, 0, 1))
		if want := resetTrip + get(5, 1000); !near(got.Waiting, want) || got.Served != Origin {
			t.Errorf("%s, a surrogate: %+v, want a wait of %v", model, got, want)
		}
	}
}

// The request is lost, and the timer sends it again a little more than 200 ms later.
func TestARequestSentDuringAnOutageIsResetWhenRepeated(t *testing.T) {
	for _, model := range bothModels {
		got := lastOutcome(t, model, withOutage(0, 9990*sim.Millisecond), at(0, 0, 0), at(10, 0, 1))
		timer := got.Response - resetTrip - get(5, 1000)
		if timer < 210*sim.Millisecond || timer > 220*sim.Millisecond || got.Served != Origin {
			t.Errorf("%s: %+v", model, got)
		}
	}
}

// The reset leaves the origin as it recovers. A transfer that had begun is a failed attempt.
func TestARecoveredServerResetsTheTransfersThatItBroke(t *testing.T) {
	const reset = 5 * (42 + 1000) * sim.Microsecond
	for _, model := range bothModels {
		for _, keepAlive := range []sim.Time{0, sim.Hour} {
			cfg := withOutage(0, 13*sim.Second)
			cfg.Sizes[1], cfg.KeepAlive = 5e6, keepAlive
			got := lastOutcome(t, model, cfg, at(0, 0, 0), at(10, 0, 1))
			if want := 3100*sim.Millisecond + reset; got.Response != want || got.Served != Aborted {
				t.Errorf("%s, keep-alive %v: %+v, want it aborted after %v", model, keepAlive, got, want)
			}
		}

		// On a kept connection, a request that has had no byte of its answer is sent again.
		cfg := withOutage(0, 10500*sim.Millisecond)
		cfg.OriginLimits.Processing = sim.Second
		got := lastOutcome(t, model, cfg, at(0, 0, 0), at(10, 0, 1))
		if want := 1600*sim.Millisecond + reset + get(5, 1000); !near(got.Response, want) || got.Served != Origin {
			t.Errorf("%s, in processing: %+v, want %v", model, got, want)
		}
	}
}

// The origin takes the SYN after 5.23 ms, and fails before its answer has left its link.
func TestAHandshakeStartsAgainAfterAnOutage(t *testing.T) {
	for _, model := range bothModels {
		got := lastOutcome(t, model, withOutage(0, 5500*sim.Microsecond), at(0, 0, 0))
		if want := sim.Second + get(5, 1000); got.Response != want || got.Served != Origin {
			t.Errorf("%s: %+v, want %v", model, got, want)
		}
	}
}
