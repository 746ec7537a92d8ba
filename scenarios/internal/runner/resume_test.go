package runner_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/batch"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/runner"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/responsetime"
	"github.com/cdnlab/cdnlab/surrogate/placement"
	"github.com/cdnlab/cdnlab/webgraph"
)

// made runs a scenario as one shard, which draws no plots, and counts the runs made.
func made(t *testing.T, s *plan.Scenario) (n int) {
	t.Helper()
	options := runner.Options{Shard: batch.Shard{Count: 1}, Progress: func(done, _ int) { n = done }}
	if _, err := runner.Run(t.Context(), s, "out", options); err != nil {
		t.Fatal(err)
	}
	return n
}

func TestOnlyWhatChangedIsRunAgain(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "b.txt", "10 11\n11 13\n")
	const files, sizes = "sweep.topology.file=[line.txt, b.txt]", "sweep.cdn.storage=[100%, 1B]"
	expect := func(want int, sets ...string) {
		t.Helper()
		if got := made(t, scenariotest.Load(t, scenariotest.Line, sets...)); got != want {
			t.Errorf("%q: made %d runs, want %d", sets, got, want)
		}
	}
	expect(1, "cdn.storage=100%")
	expect(0, "cdn.storage=100.0%", "title=Another")
	expect(1, sizes)
	expect(4, sizes, "repeats=3")
	expect(6, sizes, "repeats=3", files)
	scenariotest.Write(t, "b.txt", "10 13\n")
	expect(6, sizes, "repeats=3", files)
	expect(0, sizes)
}

func withOwnMethod(t *testing.T, version string, place placeFunc) *plan.Scenario {
	scenariotest.Write(t, "s.yaml", scenariotest.Line)
	s, err := plan.Load("s.yaml", plan.Options{
		Set:     []string{"sweep.cdn.placement=[il2p, own]"},
		Methods: inputs.Methods{Placements: map[string]placement.Method{"own": place}, Version: version},
	})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func placeNothing() placement.Placement { return placement.Placement{nil, nil} }

func TestOwnMethodsAreReusedOnlyUnderOneVersion(t *testing.T) {
	scenariotest.InFolder(t)
	for i, c := range []struct {
		version string
		want    int
	}{{"", 2}, {"", 1}, {"a", 1}, {"a", 0}, {"b", 1}} {
		if got := made(t, withOwnMethod(t, c.version, placeNothing)); got != c.want {
			t.Errorf("step %d: made %d runs, want %d", i, got, c.want)
		}
	}
	if _, err := runner.Prepare(withOwnMethod(t, "", placeNothing), "out", runner.Options{}); err == nil {
		t.Error("methods with no version are sharded")
	}
}

func TestFailureIsSavedAtOnceAndRetried(t *testing.T) {
	scenariotest.InFolder(t)
	s := withOwnMethod(t, "a", func() placement.Placement { panic("broken") })
	plan, err := runner.Prepare(s, "out", runner.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var seen []results.RunStatus
	_, err = runner.Run(t.Context(), s, "out", runner.Options{
		Shard: batch.Shard{Count: 1}, Progress: func(int, int) { seen, _ = plan.Status("out") },
	})
	if !errors.Is(err, runner.ErrIncomplete) || seen[0].State != results.Done || seen[1].Reason != "panic: broken" {
		t.Errorf("got %v, with %+v", err, seen)
	}
	if got := made(t, withOwnMethod(t, "a", placeNothing)); got != 1 {
		t.Errorf("made %d runs, want 1", got)
	}
}

func TestCancelDoesNotWaitForAPlacement(t *testing.T) {
	scenariotest.InFolder(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := runner.Run(ctx, withOwnMethod(t, "", func() placement.Placement {
		cancel()
		<-t.Context().Done()
		return placeNothing()
	}), "out", runner.Options{Workers: 1})
	kept, _ := filepath.Glob("out/runs/*.json")
	if !errors.Is(err, runner.ErrIncomplete) || !strings.Contains(err.Error(), "same command again") || len(kept) != 1 {
		t.Errorf("got %v, with %d runs kept", err, len(kept))
	}
}

func TestRunStopsWhenNothingCanBeSaved(t *testing.T) {
	scenariotest.InFolder(t)
	_, err := runner.Run(t.Context(), scenariotest.Load(t, scenariotest.Line, "repeats=9"), "out", runner.Options{Workers: 1, Progress: func(done, _ int) {
		if done == 2 && os.Rename("out/runs", "away") != nil || done > 3 {
			t.Errorf("at run %d", done)
		}
	}})
	if !errors.Is(err, runner.ErrIncomplete) || !strings.Contains(err.Error(), "cannot write") || os.Rename("away", "out/runs") != nil {
		t.Fatal(err)
	}
	if got := made(t, scenariotest.Load(t, scenariotest.Line, "repeats=9")); got != 7 {
		t.Errorf("made %d runs, want 7", got)
	}
}

// sharingStudy notes the routes and the site that each run is given.
type sharingStudy struct {
	responsetime.Study
	mu     sync.Mutex
	routes map[*topology.Routes]bool
	sites  map[*webgraph.Site]bool
}

func (s *sharingStudy) Run(_ context.Context, in *inputs.Builder, _ study.Files) (study.Result, error) {
	routes, routesErr := in.Routes()
	site, siteErr := in.BuildSite()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.routes[routes], s.sites[site] = true, true
	return study.Result{}, errors.Join(routesErr, siteErr)
}

func TestWorkIsSharedWithinARepeatOrAFile(t *testing.T) {
	scenariotest.InFolder(t)
	var log strings.Builder
	for i := range 20 {
		fmt.Fprintf(&log, "h%d - - [01/Jul/1995:00:00:%02d -0400] \"GET /%d HTTP/1.0\" 200 1000\n", i%3, i, i%7)
	}
	scenariotest.Write(t, "access.log", log.String())
	const text = `
repeats: 3
topology: {generate: {nodes: 30}}
site: {generate: {objects: 20, total_size: 1MB}}
workload: {generate: {requests: 20, clients: 5}}
cdn: {surrogates: 2}
sweep: {cdn.placement: [il2p, random], cdn.storage: [50%, 90%]}`
	for _, c := range []struct {
		sets          []string
		routes, sites int
	}{
		{nil, 3, 3},
		{[]string{"topology.file=line.txt", "workload.file=access.log"}, 1, 1},
		// There are more topologies in a repeat than are kept at once.
		{[]string{"sweep.topology.generate.nodes=[20, 21, 22, 23, 24, 25, 26, 27, 28, 29]"}, 30, 3},
	} {
		seen := &sharingStudy{routes: map[*topology.Routes]bool{}, sites: map[*webgraph.Site]bool{}}
		s := scenariotest.Load(t, text, c.sets...)
		s.Study = seen
		made(t, s)
		if len(seen.routes) != c.routes || len(seen.sites) != c.sites {
			t.Errorf("%q: built %d topologies and %d sites, want %d and %d", c.sets, len(seen.routes), len(seen.sites), c.routes, c.sites)
		}
	}
}

func TestPrecisionGivesTheSameTablesHoweverItIsRun(t *testing.T) {
	scenariotest.InFolder(t)
	s := scenariotest.Load(t, scenariotest.SmallWorld, "study=hops", "precision=5%", "max_repeats=12", "sweep.cdn.storage=[1%, 30%, 100%]")
	tables := func(dir string, workers int) (string, *results.Summary) {
		summary, err := runner.Run(t.Context(), s, dir, runner.Options{Workers: workers})
		if err != nil {
			t.Fatal(err)
		}
		runs, _ := os.ReadFile(dir + "/runs.csv")
		means, _ := os.ReadFile(dir + "/summary.csv")
		return string(means) + string(runs), summary
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := runner.Run(ctx, s, "resumed", runner.Options{Workers: 2, Progress: func(done, _ int) {
		if done == 12 {
			cancel()
		}
	}}); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	want, summary := tables("one", 1)
	for _, dir := range []string{"many", "resumed"} {
		if got, _ := tables(dir, 7); got != want {
			t.Errorf("%s has\n%s\nwant\n%s", dir, got, want)
		}
	}
	// With all objects stored every repeat is alike; with few they are not.
	if !strings.Contains(want, ",3,0,1\n") || !strings.Contains(want, ",12,0,0.3\n") ||
		!slices.ContainsFunc(summary.Warnings, func(w string) bool { return strings.Contains(w, "reached the cap of 12 repeats") }) {
		t.Errorf("warnings %q, with\n%s", summary.Warnings, want)
	}
}
