package runner_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/batch"
	"github.com/cdnlab/cdnlab/scenarios/internal/runner"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
)

func states(t *testing.T) (all []results.State) {
	t.Helper()
	plan, err := results.ReadPlan("out")
	if err != nil {
		t.Fatal(err)
	}
	runs, err := plan.Status("out")
	if err != nil {
		t.Fatal(err)
	}
	for _, run := range runs {
		all = append(all, run.State)
	}
	return all
}

// rewrite gives a file other text, and keeps its time.
func rewrite(t *testing.T, path, text string) {
	info, err := os.Stat(path)
	if err == nil {
		err = errors.Join(os.WriteFile(path, []byte(text), 0o666), os.Chtimes(path, info.ModTime(), info.ModTime()))
	}
	if err != nil {
		t.Error(err)
	}
}

func TestNoRunIsSavedFromAnInputThatChanged(t *testing.T) {
	for _, c := range []struct {
		before, after string
		sets          []string
	}{
		{"surrogate,storage\n0,0kB\n", "surrogate,storage\n0,9kB\n", []string{"cdn.surrogate_file=f.csv"}},
		{"surrogate,storage\n0,0kB\n", "not a table at all !!!!\n", []string{"cdn.surrogate_file=f.csv"}},
		{"10\n", "12\n", []string{"clients.placement=file", "clients.file=f.csv"}},
	} {
		scenariotest.InFolder(t)
		scenariotest.Write(t, "f.csv", c.before)
		s := scenariotest.Load(t, scenariotest.Line, append(c.sets, "repeats=3")...)
		_, err := runner.Run(t.Context(), s, "out", runner.Options{
			Workers: 1, Shard: batch.Shard{Count: 1}, Progress: func(done, _ int) {
				if done == 1 {
					rewrite(t, "f.csv", c.after)
				}
			},
		})
		if !errors.Is(err, runner.ErrIncomplete) || !strings.Contains(err.Error(), "f.csv has changed") {
			t.Fatalf("%q: got %v", c.sets, err)
		}
		rewrite(t, "f.csv", c.before)
		if got := made(t, s); got != 2 {
			t.Errorf("%q: with the file put back, %d runs are made, want 2", c.sets, got)
		}
	}
}

func TestTheSameBytesWrittenAgainAreNoChange(t *testing.T) {
	scenariotest.InFolder(t)
	const text = "surrogate,storage\n0,9kB\n"
	scenariotest.Write(t, "f.csv", text)
	s := scenariotest.Load(t, scenariotest.Line, "cdn.surrogate_file=f.csv", "repeats=3")
	if _, err := runner.Run(t.Context(), s, "out", runner.Options{
		Workers: 1, Shard: batch.Shard{Count: 1},
		Progress: func(int, int) { scenariotest.Write(t, "f.csv", text) },
	}); err != nil {
		t.Error(err)
	}
}

func TestEveryKindOfInputIsPinned(t *testing.T) {
	const log = "time,client,object,size\n0,a,/x,1000\n1,a,/y,2000\n"
	for _, c := range []struct{ key, before, after string }{
		{"topology.file", "10 11\n11 13\n", "10 12\n12 13\n"},
		{"site.file", "object,size\na,1000\n", "object,size\na,2000\n"},
		{"workload.file", log, strings.Replace(log, "2000", "3000", 1)},
	} {
		scenariotest.InFolder(t)
		scenariotest.Write(t, "f.txt", c.before)
		s := scenariotest.Load(t, scenariotest.Line, c.key+"=f.txt")
		shared := scenariotest.Open(t, s)
		rewrite(t, "f.txt", c.after)
		_, err := runner.Evaluate(t.Context(), s.Study, shared.Builder(s.Points[0], 0), study.Discard)
		if err == nil || !strings.Contains(err.Error(), "f.txt has changed") {
			t.Errorf("%s: got %v", c.key, err)
		}
	}
}

func TestACommandNeverReportsAnothersPlan(t *testing.T) {
	for _, shard := range []batch.Shard{{}, {Count: 1}} {
		scenariotest.InFolder(t)
		first, second := scenariotest.Load(t, scenariotest.Line), scenariotest.Load(t, scenariotest.Line, "seed=2")
		summary, err := runner.Run(t.Context(), first, "out", runner.Options{Shard: shard, Progress: func(done, _ int) {
			if done == 1 {
				made(t, second)
			}
		}})
		if summary != nil || !errors.Is(err, runner.ErrIncomplete) || !strings.Contains(err.Error(), "another command has taken") {
			t.Errorf("got %v, %v", summary, err)
		}
		if got := made(t, first); got != 0 {
			t.Errorf("%d runs of the first command were lost", got)
		}
	}
}
