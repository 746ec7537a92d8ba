package siting_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/siting"
)

// With three clients at 10 and one at 13, the best site is 10, and the best two are both.
func TestARunNamesItsSites(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "clients.txt", listedClients)
	for set, want := range map[string][]string{
		"cdn.siting=greedy": {"10"}, "cdn.siting=swap": {"10"},
		"cdn.surrogates=2": {"10", "13"}, "cdn.surrogates=[12]": {"12"},
	} {
		for repeat := range 2 {
			in := scenariotest.Builder(t, listedScenario, "study=siting", set)
			in.Repeat = repeat
			run := scenariotest.Evaluate(t, siting.Study{}, in)
			if got := chosen(run); !slices.Equal(got, want) || !slices.Equal(slices.Concat(run.Tables[0].Rows...), want) {
				t.Errorf("%s, repeat %d: the map has %q and the table %q", set, repeat, got, run.Tables[0].Rows)
			}
		}
	}
}

func chosen(run study.Result) (names []string) {
	for _, node := range run.Networks["sites"].Nodes {
		if node.Size > 0 {
			names = append(names, node.Name)
		}
	}
	return names
}

func TestOnlyRepeatsOnOneGraphAreCounted(t *testing.T) {
	scenariotest.InFolder(t)
	const text = "study: siting\ntopology: {generate: {nodes: 2000}}\ncdn: {surrogates: 5, siting: random}\n" +
		"clients: {share: 1%}"
	in := scenariotest.Builder(t, text)
	run := scenariotest.Evaluate(t, siting.Study{}, in)
	n := run.Networks["sites"]
	if len(chosen(run)) != 5 || n.Validate() != nil || len(n.Links) > 700 || !strings.HasSuffix(n.Note, "of 2,000 routers") {
		t.Errorf("the map has %q and %d links, with the note %q", chosen(run), len(n.Links), n.Note)
	}
	in.Repeat = 1
	if run := scenariotest.Evaluate(t, siting.Study{}, in); run.Networks != nil || len(run.Tables[0].Rows) != 5 {
		t.Errorf("a repeat on another graph has networks %v and sites %q", run.Networks, run.Tables[0].Rows)
	}
}

func TestAsManySitesAsClientsGiveAWarningAndNoRatio(t *testing.T) {
	scenariotest.InFolder(t)
	const text = "study: siting\ntopology: {generate: {nodes: 40}}\ncdn: {siting: swap}"
	for set, saturated := range map[string]bool{"cdn.surrogates=7": false, "cdn.surrogates=8": true} {
		e, err := scenariotest.Check(scenariotest.Load(t, text, set))
		if err != nil {
			t.Fatal(err)
		}
		in := scenariotest.Builder(t, text, set)
		ratio := sitingMetrics(t, in)["efficiency_ratio"]
		warned := strings.Contains(strings.Join(e.Warnings, " "), "only 8 routers")
		if warned != saturated || math.IsNaN(ratio) != saturated || siting.MaySaturate(in.Point) != saturated {
			t.Errorf("%s: ratio %v, warnings %q", set, ratio, e.Warnings)
		}
	}
}
