package runner_test

import (
	"bytes"
	"context"
	"errors"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/runner"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
	"github.com/cdnlab/cdnlab/surrogate/placement"
)

type placeFunc func() placement.Placement

func (f placeFunc) Place(*placement.Problem, *rand.Rand) (placement.Placement, error) {
	return f(), nil
}

func TestFailedRunsAreNamedAndTheOthersKept(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "s.yaml", scenariotest.Line)
	s, err := plan.Load("s.yaml", plan.Options{
		Set: []string{"sweep.cdn.placement=[panics, il2p, overfills]"},
		Methods: inputs.Methods{Placements: map[string]placement.Method{
			"panics":    placeFunc(func() placement.Placement { panic("broken") }),
			"overfills": placeFunc(func() placement.Placement { return placement.Placement{{0}, nil} }),
		}},
	})
	if err != nil {
		t.Fatal(err)
	}
	summary, err := runner.Run(t.Context(), s, "out", runner.Options{})
	if !errors.Is(err, runner.ErrIncomplete) || summary == nil || len(summary.Unfinished) != 2 {
		t.Fatalf("got %+v, %v", summary, err)
	}
	if first := summary.Unfinished[0]; !strings.Contains(first, "panics") || !strings.Contains(first, "broken") {
		t.Errorf("the failure is named %q", first)
	}
	if table, _ := os.ReadFile("out/runs.csv"); !strings.Contains(string(table), "il2p,0,4,4,0,") {
		t.Errorf("runs.csv lacks the run that finished:\n%s", table)
	}
}

func TestCancelStopsARun(t *testing.T) {
	scenariotest.InFolder(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := runner.Run(ctx, scenariotest.Load(t, scenariotest.Line, "repeats=3"), "out", runner.Options{Workers: 1, Progress: func(done, _ int) {
		if done == 1 {
			cancel()
		}
	}})
	kept, _ := filepath.Glob("out/runs/*.json")
	if !errors.Is(err, context.Canceled) || len(kept) != 1 {
		t.Errorf("got %v, with %d runs kept", err, len(kept))
	}
}

func TestARunInMemoryIsTheRunThatIsSaved(t *testing.T) {
	scenariotest.InFolder(t)
	s := scenariotest.Load(t, scenariotest.SmallWorld, "measure.requests=true", "cdn.save_placement=true")
	before, _ := filepath.Glob("*")
	inMemory := scenariotest.Evaluate(t, s.Study, scenariotest.Open(t, s).Builder(s.Points[0], 0))
	if after, _ := filepath.Glob("*"); !slices.Equal(before, after) {
		t.Errorf("the folder had %v, and now has %v", before, after)
	}
	made(t, s)
	folder, err := results.Open("out")
	if err != nil {
		t.Fatal(err)
	}
	saved := folder.Finished(scenariotest.RunIDs(t, s)[0])
	if !maps.Equal(saved.Metrics, inMemory.Metrics) || len(inMemory.Tables) != 2 {
		t.Errorf("saved %v\nin memory %v, with %d tables", saved.Metrics, inMemory.Metrics, len(inMemory.Tables))
	}
	for _, table := range inMemory.Tables {
		if text, err := os.ReadFile(folder.Path(saved.ID, table.Name)); err != nil || !bytes.Equal(text, table.CSV()) {
			t.Errorf("%s differs: %v", table.Name, err)
		}
	}
}
