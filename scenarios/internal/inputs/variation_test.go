package inputs_test

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
	"github.com/cdnlab/cdnlab/traces"
)

// Ten requests a second, for 100 s.
const steadyScenario = `
topology: {file: line.txt}
site: {generate: {model: uniform, objects: 50}}
workload: {generate: {model: zipf, requests: 1000, clients: 4, window: 100s}}
cdn: {surrogates: 1}`

const crowdOnSeven = "workload.flash_crowd={start: 20s, ramp: 5s, duration: 10s, size: 5, objects: [7]}"

// requestsOf returns a workload, with its regions, and all of its requests.
func requestsOf(t *testing.T, text string, sets ...string) (inputs.Workload, []traces.Request) {
	t.Helper()
	run := scenariotest.Builder(t, text, sets...)
	routes, routesErr := run.Routes()
	w, err := run.BuildWorkload()
	if err := errors.Join(routesErr, err); err != nil {
		t.Fatal(err)
	}
	source, err := run.Localise(w, routes, []int32{0, 1, 2, 3}).Open()
	var all []traces.Request
	for err == nil {
		var r traces.Request
		if r, err = source.Next(); err == nil {
			all = append(all, r)
		}
	}
	if !errors.Is(err, io.EOF) || int64(len(all)) != w.Requests {
		t.Fatalf("%d requests of the %d promised, then %v", len(all), w.Requests, err)
	}
	return w, all
}

func TestCrowdAddsOnlyItsOwnRequests(t *testing.T) {
	scenariotest.InFolder(t)
	for _, other := range []string{"seed=1", "workload.generate.regions=4", "workload.drift.half_life=10s", "workload.daily={swing: 80%, period: 50s}"} {
		_, usual := requestsOf(t, steadyScenario, other)
		w, all := requestsOf(t, steadyScenario, other, crowdOnSeven)
		if want := []results.Event{{Label: "flash crowd", Start: 20, End: 40}}; len(all) != 1000+4*10*15 || !slices.Equal(w.Events, want) {
			t.Errorf("%s: %d requests and events %v", other, len(all), w.Events)
		}
		for _, r := range all {
			if len(usual) > 0 && r == usual[0] {
				usual = usual[1:]
			} else if r.Object != 7 {
				t.Fatalf("%s: %+v is neither usual nor the crowd's", other, r)
			}
		}
		if len(usual) > 0 {
			t.Errorf("%s: %d usual requests are lost", other, len(usual))
		}
	}
}

func TestCrowdJoinsALog(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "a.log", `h - - [01/Jul/1995:00:00:00 +0000] "GET /a HTTP/1.0" 200 10
h - - [01/Jul/1995:00:00:10 +0000] "GET /b HTTP/1.0" 200 10
`)
	_, all := requestsOf(t, "topology: {file: line.txt}\nworkload: {file: a.log, flash_crowd: {start: 2s, ramp: 0, duration: 5s, size: 11, objects: [/b]}}")
	if len(all) != 12 || slices.ContainsFunc(all[1:], func(r traces.Request) bool { return r.Object != 1 }) {
		t.Errorf("got %v; want /a, then /b 11 times", all)
	}
}

func TestBadCrowdsAreRefusedBeforeAnyRun(t *testing.T) {
	scenariotest.InFolder(t)
	for set, want := range map[string]string{
		"objects=[7, /nowhere]": `no object "/nowhere"`,
		"objects=51":            "only 50 objects",
		"objects=leaves":        "give a count",
		"start=100s":            "the workload ends at",
		"size=0.5":              "out of range",
	} {
		if got := scenariotest.Refusal(t, steadyScenario, crowdOnSeven, "workload.flash_crowd."+set); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %q", set, got, want)
		}
	}
}
