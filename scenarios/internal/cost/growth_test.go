package cost_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

func TestTheEstimateCountsSwapsOfPopularity(t *testing.T) {
	scenariotest.InFolder(t)
	seconds := func(halfLife string) float64 {
		return estimateOf(t, "workload.generate.model=zipf", "workload.generate.window=100d",
			"site.generate={model: uniform, objects: 500, min_size: 100B, max_size: 100B}",
			"workload.drift.half_life="+halfLife).Cost.Total.Seconds
	}
	added := func(halfLife string) float64 { return seconds(halfLife) - seconds("3650d") }
	// There are ln(2)/2 swaps for each object and half-life, but a shuffle, worth
	// half a swap for each object, where each of the 2,000 gaps is long.
	if got, want := added("1ms")/added("1d"), 2000/(100*math.Ln2); !(math.Abs(got/want-1) < 0.01) {
		t.Errorf("the shuffles take %v times as long as the swaps, want %v", got, want)
	}
}

func TestTheEstimateDrawsOnlyTheChosenFigures(t *testing.T) {
	scenariotest.InFolder(t)
	var all, one strings.Builder
	err := errors.Join(estimateOf(t).Cost.Print(&all), estimateOf(t, "figures=[mean-response-time]").Cost.Print(&one))
	if err != nil || all.String() == one.String() {
		t.Errorf("one figure takes as long as all: %s (%v)", &one, err)
	}
}

func TestASlowSearchOfAnEvenRingNamesAnalytic(t *testing.T) {
	scenariotest.InFolder(t)
	for sets, want := range map[string]bool{
		"topology.generate.nodes=8":                              false,
		"topology.generate.nodes=160":                            true,
		"topology.generate.nodes=160 plan.method=analytic":       false,
		"topology.generate.nodes=160 plan.demand.busy_share=10%": false,
	} {
		e, err := scenariotest.Check(scenariotest.Load(t, "study: dimensioning", strings.Fields(sets)...))
		if err != nil {
			t.Fatal(err)
		}
		if slices.ContainsFunc(e.Warnings, func(w string) bool { return strings.Contains(w, "analytic") }) != want {
			t.Errorf("%s: the warnings are %q", sets, e.Warnings)
		}
	}
}
