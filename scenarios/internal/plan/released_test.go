package plan

import (
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/results"
)

func TestOnlyWhatTheReleaseLackedCountsAsAdded(t *testing.T) {
	released, err := results.ReadPlan("../../testdata/v1/results")
	if err != nil {
		t.Fatal(err)
	}
	if added := addedOutputs(released.Study, released); added != nil {
		t.Errorf("of a released plan: %q", added)
	}
	later := &results.Plan{
		Metrics: []results.Metric{{Name: "copies_level_3"}, {Name: "links"}},
		Figures: []results.Figure{{Curve: "links"}, {Network: "map"}},
	}
	want := []results.Output{"column links", "network map"}
	if added := addedOutputs("streaming", later); !slices.Equal(added, want) {
		t.Errorf("got %q, want %q", added, want)
	}
}
