package responsetime_test

import (
	"math"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

// A server that refuses what it has no room for is Erlang's loss system, whatever the law
// of the time that a connection is held.
func TestRefusalsFollowErlangAndCountInTheElapsedTime(t *testing.T) {
	scenariotest.InFolder(t)
	m := scenariotest.Measure(t, `
topology: {generate: {model: ring, nodes: 3}}
network: {link_delay: 0}
site: {generate: {model: uniform, objects: 1, min_size: 1B, max_size: 1B}}
workload: {generate: {model: zipf, requests: 20000, clients: 1000, window: 20000s}}
clients: {retries: 0, access: {delay: 1ms}}
origin: {limits: {connections: 2, processing: 3s}, access: {delay: 0}}
cdn: {policy: origin-only}
`)
	const offered = 3.0 // a request a second, each held for 3 s
	refused := offered * offered / 2 / (1 + offered + offered*offered/2)
	if got := m["aborted"] / m["requests"]; math.Abs(got-refused) > 0.015 {
		t.Errorf("%.3f are refused, and Erlang's formula gives %.3f", got, refused)
	}
	// A refusal takes one round trip.
	want := (m["completed"]*m["mean_response_s"] + m["aborted"]*0.002) / m["requests"]
	if got := m["mean_elapsed_s"]; math.Abs(got-want) > 1e-4 || math.Abs(m["mean_response_s"]-3.004) > 1e-3 {
		t.Errorf("the means are %v and %v, want %v and 3.004", got, m["mean_response_s"], want)
	}
}
