package runner

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/batch"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
)

// A runner makes the runs of a plan, or of a shard, that a folder lacks.
type runner struct {
	Options
	scenario *plan.Scenario
	shared   *inputs.Shared
	plan     *results.Plan
	folder   *results.Folder
	order    []int // of the points: those that share a topology, then a site, together

	rules []*results.StoppingRule // by point, under a precision

	mu       sync.Mutex
	finished map[string]*results.Run // by ID, with only their metrics and build; nil if looked for in vain
	remade   map[string]string       // by ID, why a sound run is made again
	failures map[slot]error
	tried    map[string]bool
}

// A slot is a run's place in the plan.
type slot struct{ point, repeat int }

func newRunner(
	s *plan.Scenario, shared *inputs.Shared, runs *results.Plan, folder *results.Folder, o Options,
) *runner {
	r := &runner{
		Options: o, scenario: s, shared: shared, plan: runs, folder: folder,
		finished: map[string]*results.Run{}, failures: map[slot]error{}, tried: map[string]bool{},
		remade: map[string]string{},
	}
	if r.Workers < 1 {
		r.Workers = batch.CPUs()
	}
	ranks, first := make([][2]int, len(s.Points)), map[string]int{}
	for i, p := range s.Points {
		in := shared.Builder(p, 0)
		for k, key := range [2]string{in.RoutesKey(), in.Fingerprint("site")} {
			if _, seen := first[key]; !seen {
				first[key] = i
			}
			ranks[i][k] = first[key]
		}
		r.order, r.rules = append(r.order, i), append(r.rules, runs.StoppingRule(i))
	}
	slices.SortStableFunc(r.order, func(a, b int) int { return slices.Compare(ranks[a][:], ranks[b][:]) })
	return r
}

func (r *runner) builder(s slot) *inputs.Builder {
	return r.shared.Builder(r.scenario.Points[s.point], s.repeat)
}

func (r *runner) id(s slot) string { return r.plan.Points[s.point].Runs[s.repeat] }

// lookUp returns a finished run or nil. It reads the folder once for each ID.
func (r *runner) lookUp(s slot) *results.Run {
	r.mu.Lock()
	run, known := r.finished[r.id(s)]
	r.mu.Unlock()
	if known {
		return run
	}
	return r.read(s)
}

// read returns the run that the folder has for a slot, unless it is to be made again.
func (r *runner) read(s slot) *results.Run {
	run := r.folder.Finished(r.id(s))
	if run == nil {
		return r.record(r.id(s), nil)
	}
	why := r.whyRemade(run, s.repeat)
	if why == "" {
		return r.record(r.id(s), run)
	}
	r.mu.Lock()
	r.remade[r.id(s)] = why
	r.mu.Unlock()
	return r.record(r.id(s), nil)
}

func (r *runner) record(id string, run *results.Run) *results.Run {
	if run != nil {
		run = &results.Run{Metrics: run.Metrics, Build: run.Build}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.finished[id] = run
	return run
}

// runAll goes on in rounds until nothing is pending; with no precision one round
// does it. It returns an error only if it was interrupted or cannot save.
func (r *runner) runAll(ctx context.Context) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	wanted := r.wanted(false)
	pending := r.pending(ctx, wanted)
	if reused := len(wanted) - len(pending); reused > 0 && ctx.Err() == nil {
		r.Note(fmt.Sprintf("Reusing %s of %s runs.", input.Count(reused), input.Count(len(wanted))))
	}
	r.noteCorrections(pending)
	r.noteRemade(pending)
	for made := 0; ctx.Err() == nil; {
		round := r.pending(ctx, r.wanted(true))
		if len(round) == 0 {
			break
		}
		pool := batch.Pool{
			Workers: r.Workers, Progress: func(done, total int) { r.Progress(made+done, made+total) },
		}
		pool.Run(ctx, len(round), func(ctx context.Context, i int) error {
			if err := r.try(ctx, round[i]); err != nil {
				stop(fmt.Errorf(
					"%w. The runs that finished are kept; run the same command again to go on", err))
			}
			return nil
		})
		for _, s := range round {
			r.tried[r.id(s)] = true
		}
		made += len(round)
	}
	return context.Cause(ctx)
}
