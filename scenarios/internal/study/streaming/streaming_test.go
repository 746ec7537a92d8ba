package streaming_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/clientgen"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

const streamingScenario = `
study: streaming
topology: {generate: {nodes: 9}}
network: {link_rate: 10Gbit/s}`

func checkNear(t *testing.T, got, want results.Values, tolerance float64) {
	t.Helper()
	for name, value := range want {
		if measured, ok := got[name]; !ok || !(math.Abs(measured-value) <= tolerance*value) {
			t.Errorf("%s is %v, want %v", name, measured, value)
		}
	}
}

// By Little's law 450 streams play at once. Without storage each half of the ring
// carries 4, 3, 2 and 1 eighths of them outwards, and ten links carry none.
func TestStreamingWithoutStorage(t *testing.T) {
	scenariotest.InFolder(t)
	got := scenariotest.Measure(t, streamingScenario, "streaming.slots=0", "measure.warm_up=90min", "repeats=4")
	const eighth = 450.0 / 8
	mean := 20 * eighth / 18
	checkNear(t, got, results.Values{
		"origin_streams": 450, "mean_link_load": mean, "max_link_load": 4 * eighth,
		"link_load_stddev": math.Sqrt(60*eighth*eighth/18 - mean*mean),
		"transport_cost":   35_000, "total_cost": 40_000,
	}, 0.015)
	checkNear(t, got, results.Values{"relative_load": 1, "origin_share": 1, "storage_cost": 500, "refused": 0, "copies_level_0": 0}, 0)
}

func TestStreamsOnlyGoDownAccessTrees(t *testing.T) {
	scenariotest.InFolder(t)
	// Leaf 3 stores the one object, but cannot send it to its sibling, 4.
	got := scenariotest.Measure(t, streamingScenario, "topology.generate={nodes: 3, splits: [2]}", "site.generate.objects=1",
		"origin.nodes=[1]", "streaming.surrogates=[3]", "streaming.clients=[3, 4]")
	checkNear(t, got, results.Values{"origin_share": 0.5, "copies_level_1": 1, "copies_level_0": 0}, 0.03)
	// The ring link from 1 to 0 is the only one of the core's six that is used.
	checkNear(t, got, results.Values{"mean_link_load": got["origin_streams"] / 6}, 1e-9)
}

// Every subset of the four surrogates is tried for each object.
func TestStaticOptimumAgainstBruteForce(t *testing.T) {
	scenariotest.InFolder(t)
	const nodes, alpha, requests = 5, 300, 10_000
	var want float64
	for _, p := range clientgen.ZipfPopularity(12, 0.7) {
		best := math.Inf(1)
		for holders := 1; holders < 1<<nodes; holders += 2 {
			cost := p * requests
			for node := range nodes {
				hops := nodes
				for h := range nodes {
					if holders>>h&1 == 1 {
						hops = min(hops, (h-node+nodes)%nodes, (node-h+nodes)%nodes)
					}
				}
				cost += p*requests/(nodes-1)*float64(hops) + alpha*float64(holders>>node&1)
			}
			best = min(best, cost)
		}
		want += best
	}
	sets := []string{"topology.generate.nodes=5", "site.generate.objects=12", "streaming={heuristic: storage-renting, alpha: 300, optimum: expected}"}
	got := scenariotest.Measure(t, streamingScenario, sets...)
	checkNear(t, got, results.Values{"optimal_cost": want, "excess_cost": got["total_cost"]/want - 1}, 1e-9)
	checkNear(t, scenariotest.Measure(t, streamingScenario, append(sets, "streaming.optimum=hindsight")...), results.Values{"optimal_cost": want}, 0.01)
}

func TestWithNoSlotsStreamingIsOptimalInHindsight(t *testing.T) {
	scenariotest.InFolder(t)
	got := scenariotest.Measure(t, streamingScenario, "site.generate.objects=10", "streaming={slots: 0, optimum: hindsight}", "measure.warm_up=10h")
	checkNear(t, got, results.Values{"optimal_cost": got["total_cost"]}, 1e-9)
}

// With free storage each of 8 surrogates ends up with all 20 objects.
func TestRentingForFree(t *testing.T) {
	scenariotest.InFolder(t)
	got := scenariotest.Measure(t, streamingScenario, "site.generate.objects=20", "streaming={heuristic: storage-renting, alpha: 0}", "measure.warm_up=20h")
	checkNear(t, got, results.Values{"copies_level_0": 160, "storage_cost": 180, "total_cost": 10_000, "mean_link_load": 0}, 1e-9)
}

func TestStreamingGivesTheSameBytes(t *testing.T) {
	scenariotest.InFolder(t)
	s := scenariotest.Load(t, "study: streaming", "topology.generate={model: waxman, nodes: 30}", "origin.nodes=3", "network.link_rate=40Mbit/s",
		"streaming={gamma: 1, surrogates: 10}", "workload.flash_crowd.start=5h", "workload.drift.half_life=5h")
	var texts [2]string
	for i := range texts {
		run := scenariotest.Evaluate(t, s.Study, scenariotest.Open(t, s).Builder(s.Points[0], 0))
		if run.Metrics["refused"] == 0 {
			t.Fatal("no stream is refused")
		}
		text, err := json.Marshal(run)
		if err != nil {
			t.Fatal(err)
		}
		texts[i] = string(text)
	}
	if texts[0] != texts[1] {
		t.Error("two runs differ")
	}
}

func TestStreamingRefusesBadSettings(t *testing.T) {
	scenariotest.InFolder(t)
	for sets, want := range map[string]string{
		"streaming.bit_rate=20Gbit/s":                            "does not fit the 10Gbit/s of the link",
		"measure.warm_up=9d":                                     "leaves nothing",
		"origin.nodes=9":                                         "leaves none for clients",
		"origin.nodes=10":                                        "do not fit a ring of 9",
		"topology.generate.splits=[2] origin.nodes=[12]":         "is in an access tree",
		"streaming.surrogates=9":                                 "there are 8 routers to choose from",
		"streaming.clients=[nowhere]":                            "has no node",
		"streaming.optimum=expected origin.nodes=2":              "needs a single origin",
		"streaming.optimum=expected workload.drift.half_life=1h": "use hindsight",
		"streaming.optimum=hindsight site.generate.objects=1e6":  "objects times routers",
	} {
		if got := scenariotest.Refusal(t, streamingScenario, strings.Fields(sets)...); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", sets, got, want)
		}
	}
}
