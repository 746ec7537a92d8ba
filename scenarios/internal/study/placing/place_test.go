package placing_test

import (
	"os"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/runner"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
	"github.com/cdnlab/cdnlab/surrogate/placement"
)

func TestEveryMethodRunsWithOriginsAndRegions(t *testing.T) {
	scenariotest.InFolder(t)
	for _, study := range []string{"hops", "response-time"} {
		for _, method := range placement.Names() {
			got := scenariotest.Measure(t, scenariotest.SmallWorld, "study="+study, "cdn.placement="+method, "workload.generate.regions=3", "cdn.bound=true", "cdn.bound_iterations=20")
			if !(got["lower_bound"] > 0 && got["lower_bound"] <= got["placement_cost"]) {
				t.Errorf("%s in %s: %v", method, study, got)
			}
		}
	}
}

func TestKnowingMoreHelps(t *testing.T) {
	scenariotest.InFolder(t)
	for study, metric := range map[string]string{"hops": "mean_hops", "response-time": "mean_response_s"} {
		cost := func(sets ...string) float64 {
			return scenariotest.Measure(t, scenariotest.SmallWorld, append(sets, "study="+study)...)[metric]
		}
		regions := []string{"workload.generate.regions=4", "workload.generate.locality=100%"}
		if regional, global := cost(regions...), cost(append(regions, "cdn.demand=global")...); regional >= 0.95*global {
			t.Errorf("%s: %v knowing the regions, %v without", study, regional, global)
		}
		if much, little := cost("cdn.learn=50%"), cost("cdn.learn=0.2%"); much >= 0.95*little {
			t.Errorf("%s: %v learning from half the requests, %v from eight", study, much, little)
		}
	}
	if got := scenariotest.Measure(t, scenariotest.SmallWorld, "cdn.learn=25%")["requests"]; got != 3000 {
		t.Errorf("%v requests are measured, want the last 3,000", got)
	}
}

func TestSavedPlacementGivesTheSameRun(t *testing.T) {
	scenariotest.InFolder(t)
	for study, metric := range map[string]string{"hops": "mean_hops", "response-time": "mean_response_s"} {
		if _, err := runner.Run(t.Context(), scenariotest.Load(t, scenariotest.SmallWorld, "study="+study, "cdn.save_placement=true"), study, runner.Options{}); err != nil {
			t.Fatal(err)
		}
		index, _ := os.ReadFile(study + "/files.csv")
		path, found := strings.CutPrefix(strings.TrimSpace(string(index)), "repeat,file,path\n0,placement.csv,")
		if !found {
			t.Fatalf("files.csv is\n%s", index)
		}
		want := scenariotest.Measure(t, scenariotest.SmallWorld, "study="+study)[metric]
		if got := scenariotest.Measure(t, scenariotest.SmallWorld, "study="+study, "cdn.placement=file", "cdn.placement_file="+study+"/"+path)[metric]; got != want {
			t.Errorf("%s: %v from the file, %v from the method", study, got, want)
		}
	}
}
