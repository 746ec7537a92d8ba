package responsetime

import (
	"testing"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate"
)

// idleNetwork has carried nothing.
type idleNetwork struct{ netmodel.Network }

func (idleNetwork) Counters() netmodel.Counters { return netmodel.Counters{} }

// collect tells the collectors of all columns how some requests ended.
func collect(s *simulation, servers []surrogate.Totals, outcomes ...surrogate.Outcome) results.Values {
	result := study.Result{Run: results.Run{Metrics: results.Values{}, Curves: map[string]results.Curve{}}}
	for _, m := range measurements {
		if m.metrics == nil {
			continue
		}
		c := m.start(s)
		for _, o := range outcomes {
			if c.Kinds()&surrogate.Done != 0 {
				c.Observe(&surrogate.Event{Kind: surrogate.Done, Outcome: o})
			}
		}
		c.Collect(&study.Ending{Servers: servers, Network: idleNetwork{}}, &result)
	}
	return result.Metrics
}

func TestMetricsLeaveOutAbortedRequests(t *testing.T) {
	s := &simulation{}
	s.cdn.Surrogates = []int{0}
	got := collect(s, []surrogate.Totals{{FalsePositives: 2, BytesSent: 90, BytesFetched: 90}, {BytesSent: 60}},
		surrogate.Outcome{Served: surrogate.Local, Size: 10, Response: sim.Second},
		surrogate.Outcome{Served: surrogate.Peer, Size: 30, Response: sim.Second},
		surrogate.Outcome{Served: surrogate.Origin, Size: 20, Response: sim.Second},
		surrogate.Outcome{Served: surrogate.Origin, Size: 40, Response: 5 * sim.Second},
		surrogate.Outcome{Served: surrogate.Aborted, Size: 900, Response: sim.Hour})
	for name, want := range (results.Values{
		"requests": 5, "completed": 4, "aborted": 1, "mean_response_s": 2, "false_positives": 2,
		"cdn_utility": 0.5, "origin_offload": 0.4, "hit_ratio": 0.5, "local_hit_ratio": 0.25,
		"byte_hit_ratio": 0.4, "local_byte_hit_ratio": 0.1,
	}) {
		if got[name] != want {
			t.Errorf("%s is %v, want %v", name, got[name], want)
		}
	}
	described := Study{}.Describe(nil).Metrics
	for _, metric := range described {
		if _, ok := got[metric.Name]; !ok {
			t.Errorf("%s is described and not measured", metric.Name)
		}
	}
	if len(got) != len(described) {
		t.Errorf("%d metrics are measured, and %d described", len(got), len(described))
	}
}
