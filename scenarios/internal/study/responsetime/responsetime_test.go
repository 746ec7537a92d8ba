package responsetime_test

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/results/report"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/runner"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/responsetime"
	"github.com/cdnlab/cdnlab/surrogate/routing"
)

// The origin's link is as fast as any other, so only its load tells that it
// should be spared.
func TestLoadedCostsSpareABusyOrigin(t *testing.T) {
	scenariotest.InFolder(t)
	const busy = `
topology: {generate: {nodes: 60}}
network: {link_rate: 8Mbit/s}
site: {generate: {objects: 600, total_size: 20MB}}
workload: {generate: {model: zipf, exponent: 0.5, requests: 3000, clients: 200, window: 25s}}
origin: {access: {rate: 8Mbit/s}}
cdn: {surrogates: 10, storage: 10%, placement: gain-per-byte}`
	idle, loaded := scenariotest.Measure(t, busy), scenariotest.Measure(t, busy, "cdn.costs=loaded")
	if loaded["byte_hit_ratio"] < idle["byte_hit_ratio"]+0.05 || loaded["mean_response_s"] > 0.8*idle["mean_response_s"] {
		t.Errorf("with idle costs %v\nwith loaded costs %v", idle, loaded)
	}
}

// On the line, a hit takes 28 ms and a miss 160.
func TestLivingSettingsReachTheSimulation(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "own.csv", "surrogate,storage,cache\n0,1kB,sieve\n")
	scenariotest.Write(t, "loose.csv", "surrogate,object,pinned\n0,0,false\n")
	const pull, whole = "cdn.policy=cooperative-pull cdn.storage=100% ", "cdn.storage=100% "
	const restart = "failures=[{surrogate:~0,start:~1ns,end:~2ns}] "
	for sets, want := range map[string]results.Values{
		pull:                                    {"local_hits": 3, "mean_response_s": 0.061, "origin_offload": 0.75},
		pull + "cdn.admission=second-request":   {"local_hits": 2},
		pull + "cdn.lifetime=1s":                {"local_hits": 0, "cdn_utility": 0.5},
		pull + "cdn.learn=25%":                  {"requests": 3, "local_hits": 3, "cdn_utility": 1},
		pull + "origin.limits.processing=400ms": {"mean_response_s": 0.161, "mean_waiting_s": 0.133},
		"cdn.policy=uncooperative-pull cdn.surrogate_file=own.csv": {"local_hits": 3},
		whole + "cdn.cache_share=100%":                             {"local_hits": 3},
		whole + "cdn.limits.disk_rate=1kB/s":                       {"mean_response_s": 1.028},
		whole + "clients.keep_alive=1d":                            {"mean_response_s": 0.0175},
		whole + restart:                                            {"local_hits": 4},
		whole + restart + "cdn.pushed=evictable":                   {"local_hits": 3},
		whole + restart + "cdn.placement_file=loose.csv":           {"local_hits": 3},
		whole + "failures=[{node:~10,start:~0}]":                   {"origin_fetches": 4, "mean_response_s": 0.144},
		"failures=[{link:~[12,11],start:~0}] clients.retries=2":    {"aborted": 4, "retries": 8},
	} {
		assignments := strings.Fields(sets)
		for i := range assignments {
			assignments[i] = strings.ReplaceAll(assignments[i], "~", " ")
		}
		got := scenariotest.Measure(t, scenariotest.Line, assignments...)
		for name := range want {
			if !(math.Abs(got[name]-want[name]) < 1e-6) {
				t.Errorf("%s: %s is %v, want %v", sets, name, got[name], want[name])
			}
		}
	}
}

func TestBadFailuresAndMeasures(t *testing.T) {
	scenariotest.InFolder(t)
	for set, want := range map[string]string{
		"failures={surrogate: 0}":                     "expected a list",
		"failures=[{surrogate: 0}]":                   "entry 1: needs a surrogate, origin, node or link, and a start",
		"failures=[{surogate: 0, start: 1s}]":         `did you mean "surrogate"?`,
		"failures=[{origin: 0, start: 2s, end: 1s}]":  "not after its start",
		"failures=[{origin: 0, start: 2}]":            "has no unit",
		"failures=[{origin: 0, node: 10, start: 2s}]": "make an entry for each",
		"failures=[{surrogate: 1, start: 1s}]":        "there is no surrogate 1",
		"failures=[{node: 99, start: 1s}]":            `has no node "99"`,
		"failures=[{node: 11, start: 1s}]":            "no surrogate or origin is at node",
		"failures=[{link: [10, 12], start: 1s}]":      "no link joins",
		"failures=[{link: [10, 11, 12], start: 1s}]":  "its two ends",
		"measure.warm_up=2d":                          "leaves nothing",
		"measure.interval=1s":                         "give a longer one",
	} {
		if got := scenariotest.Refusal(t, scenariotest.Line, set); !strings.Contains(got, want) {
			t.Errorf("%s: error %s, want %q", set, got, want)
		}
	}
}

func TestTablesLogAndTimelineAgree(t *testing.T) {
	scenariotest.InFolder(t)
	s := scenariotest.Load(t, scenariotest.SmallWorld, "cdn.policy=cooperative-pull", "measure={requests: true, interval: 1min}",
		"failures=[{surrogate: 1, start: 5min, end: 9min}]", "network.loss=1%", "clients.access.loss=0.5%")
	if _, err := runner.Run(t.Context(), s, "out", runner.Options{}); err != nil {
		t.Fatal(err)
	}
	logs, _ := filepath.Glob("out/runs/*.requests.csv")
	total := func(column string) float64 { return scenariotest.ColumnSum(t, "out/runs.csv", column, "") }
	for name, pair := range map[string][2]float64{
		"requests by surrogate": {scenariotest.ColumnSum(t, "out/surrogates.csv", "requests", "surrogate"), 4000},
		"peer hits":             {scenariotest.ColumnSum(t, "out/surrogates.csv", "peer_hits", ""), total("peer_hits")},
		"drops": {scenariotest.ColumnSum(t, "out/links.csv", "drops", "") + total("client_access_drops") +
			scenariotest.ColumnSum(t, "out/surrogates.csv", "access_drops", ""), total("drops")},
		"logged time": {scenariotest.ColumnSum(t, logs[0], "response_s", ""), 4000 * total("mean_response_s")},
	} {
		if !(math.Abs(pair[0]/pair[1]-1) < 1e-6) || name == "drops" && pair[0] != pair[1] {
			t.Errorf("%s: %v against %v", name, pair[0], pair[1])
		}
	}
	again, err := plan.Load("out/scenario.yaml", plan.Options{})
	if err != nil || !slices.Equal(scenariotest.RunIDs(t, again), scenariotest.RunIDs(t, s)) {
		t.Errorf("the saved scenario is another, or fails to load: %v", err)
	}
	run := scenariotest.Evaluate(t, s.Study, scenariotest.Builder(t, scenariotest.Line, "measure={interval: 1h, tables: false}"))
	var requests float64
	for i, rate := range run.Curves["request_rate"].Y {
		requests += rate * (run.Bins[i+1] - run.Bins[i])
	}
	if math.Abs(requests-4) > 1e-9 || math.Abs(run.Curves["mean_response_s"].Y[0]-0.16) > 1e-6 {
		t.Errorf("the timeline is %v", run.Curves)
	}
}

func TestTheFirstRepeatRecordsItsMapAndHoldings(t *testing.T) {
	scenariotest.InFolder(t)
	for _, c := range []struct {
		set         []string
		held        float64
		loadedLinks int
		served      float64
	}{
		{[]string{"cdn.storage=100%"}, 1000, 0, 0},
		{[]string{"cdn.storage=100%", "cdn.policy=cooperative-pull"}, 1000, 3, 1},
		{[]string{"cdn.storage=999B"}, 0, 3, 4},
	} {
		for repeat := range 2 {
			in := scenariotest.Builder(t, scenariotest.Line, c.set...)
			in.Repeat = repeat
			run := scenariotest.Evaluate(t, responsetime.Study{}, in)
			n, held := run.Networks["map"], run.Curves["held_top_1"].Y
			if repeat > 0 {
				if len(run.Networks) > 0 || held != nil {
					t.Errorf("%q: a later repeat has a map or holdings", c.set)
				}
				continue
			}
			nodes := []report.Node{{Name: "10", Size: 4}, {Name: "11"}, {Name: "12"}, {Name: "13", Origin: true, Served: c.served}}
			loaded := slices.DeleteFunc(n.Links, func(l report.Link) bool { return l.Load == 0 })
			if !slices.Equal(n.Nodes, nodes) || len(loaded) != c.loadedLinks || n.Note != "" || !slices.Equal(held, []float64{c.held}) {
				t.Errorf("%q: map %+v, holding %v", c.set, n, held)
			}
		}
	}
}

func TestSettingsReachTheSimulation(t *testing.T) {
	scenariotest.InFolder(t)
	for _, c := range []struct {
		set          string
		milliseconds float64
		hitRatio     float64
	}{
		{"cdn.storage=100%", 4 * (5 + 2), 1},
		{"cdn.storage=999B", 4*(5+2) + 4*(2+30+1), 0},
		{"cdn.policy=origin-only", 4 * (5 + 30 + 1), 0},
	} {
		m := scenariotest.Evaluate(t, responsetime.Study{}, scenariotest.Builder(t, scenariotest.Line, c.set)).Metrics
		if math.Abs(m["mean_response_s"]*1000-c.milliseconds) > 0.001 || m["hit_ratio"] != c.hitRatio || m["completed"] != 4 {
			t.Errorf("%s: got %v, want a mean of %v ms", c.set, m, c.milliseconds)
		}
	}
}

// toOrigin sends every client past the surrogates, and has no opinion on misses.
type toOrigin struct{}

func (toOrigin) Redirector(cdn *routing.View, _ *rand.Rand) routing.Redirector {
	return func(r routing.Request) int { return cdn.Origin(r.Object) }
}

func (toOrigin) Forwarder(*routing.View, *rand.Rand) routing.Forwarder { return nil }

func TestAUsersOwnRouting(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "s.yaml", scenariotest.Line)
	load := func(name, version, set string) (*plan.Scenario, error) {
		own := inputs.Methods{Routings: map[string]routing.Strategy{name: toOrigin{}}, Version: version}
		return plan.Load("s.yaml", plan.Options{Methods: own, Set: []string{"cdn.storage=100%", set}})
	}
	var ids []string
	for _, version := range []string{"a", "b"} {
		s, err := load("past", version, "sweep.cdn.redirect=[past, nearest]")
		if err != nil {
			t.Fatal(err)
		}
		ids = append(ids, scenariotest.RunIDs(t, s)...)
		m := scenariotest.Evaluate(t, s.Study, scenariotest.Open(t, s).Builder(s.Points[0], 0)).Metrics
		if math.Abs(m["mean_response_s"]-0.144) > 1e-6 || m["origin_fetches"] != 4 {
			t.Errorf("got %v, want the 144 ms of the origin", m)
		}
	}
	if ids[0] == ids[2] || ids[1] != ids[3] {
		t.Errorf("a new version must rename the strategy's runs alone: %v", ids)
	}
	for _, name := range []string{"nearest", "origin", ""} {
		if _, err := load(name, "", "seed=1"); err == nil {
			t.Errorf("a strategy may be called %q", name)
		}
	}
	s, err := load("past", "", "cdn.misses=past")
	if err != nil {
		t.Fatal(err)
	}
	in := scenariotest.Open(t, s).Builder(s.Points[0], 0)
	if _, err := runner.Evaluate(t.Context(), s.Study, in, study.Discard); err == nil {
		t.Error("a strategy with no forwarder routes misses")
	}
}

func TestLearningIsNoColdStart(t *testing.T) {
	scenariotest.InFolder(t)
	const text = `
network: {model: flow}
topology: {generate: {model: ring, nodes: 4}}
workload: {generate: {requests: 20}}
cdn: {surrogates: 2, policy: cooperative-pull}
`
	for learn, want := range map[string]string{"0": "cold start", "25%": "first 25% of the requests"} {
		result := scenariotest.Evaluate(t, responsetime.Study{}, scenariotest.Builder(t, text, "cdn.learn="+learn))
		got := strings.Join(result.Assumptions, " ")
		if !strings.Contains(got, want) || learn != "0" && strings.Contains(got, "cold") {
			t.Errorf("with cdn.learn at %s: %s", learn, got)
		}
	}
}
