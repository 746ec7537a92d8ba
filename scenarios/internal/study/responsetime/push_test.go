package responsetime_test

import (
	"io"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

const pushed = `
topology: {generate: {model: ring, nodes: 8}}
site: {generate: {objects: 200, total_size: 20MB}}
workload: {generate: {requests: 3000, clients: 300, window: 10h}}
network: {model: flow}
cdn: {surrogates: 4, save_placement: true}
measure: {requests: true}
`

// keptFiles holds what a run writes.
type keptFiles map[string]string

func (k keptFiles) Path(string) string { return "" }

func (k keptFiles) Write(name string, write func(io.Writer) error) error {
	var text strings.Builder
	err := write(&text)
	k[name] = text.String()
	return err
}

// filesOf returns the files of the first run of each point, which share their inputs.
func filesOf(t *testing.T, text string, sets ...string) (all []keptFiles) {
	t.Helper()
	s := scenariotest.Load(t, text, sets...)
	shared := scenariotest.Open(t, s)
	for _, p := range s.Points {
		files := keptFiles{}
		if _, err := s.Study.Run(t.Context(), shared.Builder(p, 0), files); err != nil {
			t.Fatal(err)
		}
		all = append(all, files)
	}
	return all
}

func placementOf(t *testing.T, sets ...string) string {
	t.Helper()
	return filesOf(t, pushed, sets...)[0]["placement.csv"]
}

func TestLatencyHasNoCostForEachByte(t *testing.T) {
	scenariotest.InFolder(t)
	// Nothing is stored, and the origin is two round trips of 66 ms away. Its 100 kB take 0.8 s.
	for distance, want := range map[string]float64{"latency": 0.132, "transfer": 0.932} {
		m := scenariotest.Measure(t, scenariotest.Line, "site.generate.total_size=100kB", "origin.access.rate=1Mbit/s",
			"cdn.bound=true", "cdn.distance="+distance)
		if got := m["placement_cost"]; math.Abs(got/want-1) > 0.04 {
			t.Errorf("by %s a fetch costs %v s, want %v s and headers", distance, got, want)
		}
	}
	sweep := "sweep={cdn.placement: [random, il2p], cdn.distance: [transfer, latency]}"
	if ids := scenariotest.RunIDs(t, scenariotest.Load(t, pushed, sweep)); ids[0] != ids[1] || ids[2] == ids[3] {
		t.Errorf("random should share its run, and il2p should not: %v", ids)
	}
}

func TestPerMethodDemandIsLocalForPopularityAlone(t *testing.T) {
	scenariotest.InFolder(t)
	for method, like := range map[string]string{"popularity": "regional", "il2p": "global"} {
		for _, demand := range []string{"regional", "global"} {
			same := placementOf(t, "cdn.placement="+method, "cdn.demand=per-method") ==
				placementOf(t, "cdn.placement="+method, "cdn.demand="+demand)
			if same != (demand == like) {
				t.Errorf("%s is the same as with %s demand: %v", method, demand, same)
			}
		}
	}
}

func TestAPlayedPartIsTheStartOfTheWholeRun(t *testing.T) {
	scenariotest.InFolder(t)
	sweep := "sweep={cdn.placement: [popularity, il2p], cdn.surrogates: [3, 4], workload.generate.jump: [5%, 50%]}"
	wholes := filesOf(t, pushed, sweep, "cdn.demand=per-method")
	for i, part := range filesOf(t, pushed, sweep, "cdn.demand=per-method", "measure.play=10%") {
		if part["placement.csv"] != wholes[i]["placement.csv"] {
			t.Errorf("point %d: the placement did not learn from the whole workload", i)
		}
		var want strings.Builder
		for line := range strings.Lines(wholes[i]["requests.csv"]) {
			start, _, _ := strings.Cut(line, ",")
			if seconds, _ := strconv.ParseFloat(start, 64); seconds < 3600 {
				want.WriteString(line)
			}
		}
		if got := part["requests.csv"]; got != want.String() || strings.Count(got, "\n") < 100 {
			t.Errorf("point %d: got\n%s\nwant\n%s", i, got, &want)
		}
	}
}

func TestAPlayedPartMustLeaveSomethingToMeasure(t *testing.T) {
	scenariotest.InFolder(t)
	for set, want := range map[string]string{
		"measure.warm_up=2h": "or raise measure.play", "cdn.learn=50%": "raise it above 50%",
	} {
		if got := scenariotest.Refusal(t, pushed, "measure.play=10%", set); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", set, got, want)
		}
	}
	estimate, err := scenariotest.Check(scenariotest.Load(t, pushed, "measure.play=10%", "cdn.placement=random",
		"workload.flash_crowd.start=2h", "failures=[{surrogate: 0, start: 3h}]"))
	if err != nil || len(estimate.Warnings) != 2 {
		t.Errorf("want warnings of the crowd and of the failure, got %v and %v", estimate, err)
	}
}
