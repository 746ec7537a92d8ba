package responsetime_test

import (
	"math"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

// A round trip to the origin takes 72 ms. The first request takes two, and the others one
// each, but for the first after the outage: a reset, a handshake and then the answer.
func TestAnOutageCostsAKeptConnectionTwoRoundTrips(t *testing.T) {
	scenariotest.InFolder(t)
	for _, model := range []string{"network.model=packet", "network.model=flow"} {
		got := scenariotest.Measure(t, scenariotest.Line, model, "cdn.policy=origin-only",
			"workload.generate.requests=100", "clients.keep_alive=1d",
			"failures=[{origin: 0, start: 43200s, end: 43200.1s}]")
		if want := 0.072 * 103 / 100; math.Abs(got["mean_response_s"]-want) > 1e-6 ||
			got["resends"] != 1 || got["retries"] != 0 {
			t.Errorf("%s: %v, want a mean of %v s", model, got, want)
		}
	}
}
