package scenarios

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/batch"
)

// A runner makes the runs of a plan, or of a shard, that a folder lacks.
type runner struct {
	RunOptions
	points []*point
	common *shared
	plan   *results.Plan
	folder *results.Folder
	order  []int // of the points: those that share a topology, then a site, together

	mu       sync.Mutex
	finished map[string]*results.Run // by ID, with only their metrics; nil if looked for in vain
	failures map[slot]error
	tried    map[string]bool
}

// A slot is a run's place in the plan.
type slot struct{ point, repeat int }

func newRunner(points []*point, common *shared, plan *results.Plan, folder *results.Folder, options RunOptions) *runner {
	r := &runner{
		RunOptions: options, points: points, common: common, plan: plan, folder: folder,
		finished: map[string]*results.Run{}, failures: map[slot]error{}, tried: map[string]bool{},
	}
	if r.Workers < 1 {
		r.Workers = batch.CPUs()
	}
	ranks, first := make([][2]int, len(points)), map[string]int{}
	for i, p := range points {
		t := &trial{point: p, shared: common}
		for k, key := range [2]string{t.routesKey(), t.fingerprint("site")} {
			if _, seen := first[key]; !seen {
				first[key] = i
			}
			ranks[i][k] = first[key]
		}
		r.order = append(r.order, i)
	}
	slices.SortStableFunc(r.order, func(a, b int) int { return slices.Compare(ranks[a][:], ranks[b][:]) })
	return r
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
	return r.record(r.id(s), r.folder.Finished(r.id(s)))
}

func (r *runner) record(id string, run *results.Run) *results.Run {
	if run != nil {
		run = &results.Run{Metrics: run.Metrics}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.finished[id] = run
	return run
}

// slots lists each distinct run among the first counts[p] repeats of each point
// p, in the order of [results.Plan.Status].
func (r *runner) slots(counts []int) []slot {
	var slots []slot
	listed := map[string]bool{}
	for repeat := range slices.Max(counts) {
		for p, count := range counts {
			if s := (slot{p, repeat}); repeat < count && !listed[r.id(s)] {
				listed[r.id(s)], slots = true, append(slots, s)
			}
		}
	}
	return slots
}

// wanted returns the runs that this process answers for, as far as is known.
// With spare set, workers that a precision would leave idle get further repeats
// of the open points, which count only if they turn out to be needed.
func (r *runner) wanted(spare bool) []slot {
	counts := make([]int, len(r.points))
	var open []int
	for p := range counts {
		if r.plan.Precision == 0 {
			counts[p] = len(r.plan.Points[p].Runs)
			continue
		}
		stuck, waits := false, false
		counts[p] = r.plan.Needed(p, func(repeat int) *results.Run {
			run := r.lookUp(slot{p, repeat})
			waits, stuck = waits || run == nil, stuck || run == nil && r.tried[r.id(slot{p, repeat})]
			return run
		})
		if spare && waits && !stuck {
			open = append(open, p)
		}
	}
	for _, p := range open {
		counts[p] = min(counts[p]+max(r.Workers/len(open)-1, 0), len(r.plan.Points[p].Runs))
	}
	return r.ofShard(r.slots(counts))
}

func (r *runner) ofShard(slots []slot) []slot {
	seconds := make([]float64, len(slots))
	for i, s := range slots {
		seconds[i] = r.plan.Points[s.point].Seconds
	}
	var own []slot
	for i, shard := range batch.Split(seconds, r.Shard.Count) {
		if shard == r.Shard.Index {
			own = append(own, slots[i])
		}
	}
	return own
}

// pending keeps the runs that have neither finished nor been tried. They go
// repeat by repeat, with those that share a topology or a site as neighbours.
func (r *runner) pending(ctx context.Context, slots []slot) []slot {
	batch.Pool{Workers: r.Workers}.Run(ctx, len(slots), func(_ context.Context, i int) error {
		r.lookUp(slots[i])
		return nil
	})
	slots = slices.DeleteFunc(slices.Clone(slots), func(s slot) bool { return r.finished[r.id(s)] != nil || r.tried[r.id(s)] })
	rank := make([]int, len(r.order))
	for i, p := range r.order {
		rank[p] = i
	}
	slices.SortFunc(slots, func(a, b slot) int { return cmp.Or(a.repeat-b.repeat, rank[a.point]-rank[b.point]) })
	return slots
}

// runAll goes on in rounds until nothing is pending; with no precision one round
// does it. It returns an error only if it was interrupted or cannot save.
func (r *runner) runAll(ctx context.Context) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	wanted := r.wanted(false)
	if reused := len(wanted) - len(r.pending(ctx, wanted)); reused > 0 && ctx.Err() == nil {
		r.Note(fmt.Sprintf("Reusing %s of %s runs.", countText(reused), countText(len(wanted))))
	}
	r.noteCorrections(r.pending(ctx, wanted))
	for made := 0; ctx.Err() == nil; {
		round := r.pending(ctx, r.wanted(true))
		if len(round) == 0 {
			break
		}
		pool := batch.Pool{Workers: r.Workers, Progress: func(done, total int) { r.Progress(made+done, made+total) }}
		pool.Run(ctx, len(round), func(ctx context.Context, i int) error {
			if err := r.try(ctx, round[i]); err != nil {
				stop(fmt.Errorf("%w. The runs that finished are kept; run the same command again to go on", err))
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

// noteCorrections says why runs that an earlier version left in the folder are made again.
func (r *runner) noteCorrections(pending []slot) {
	remade := map[string]int{}
	for _, s := range pending {
		t := &trial{point: r.points[s.point], repeat: s.repeat, shared: r.common}
		for _, earlier := range t.earlierIDs() {
			if r.folder.Finished(earlier.id) != nil {
				for _, c := range earlier.lacks {
					remade[c.name]++
				}
				break
			}
		}
	}
	for _, c := range corrections {
		if count := remade[c.name]; count > 0 {
			r.Note(fmt.Sprintf("Making %s again for the correction %s: %s", howMany(count, "run"), c.name, c.why))
		}
	}
}

// try makes a run and saves it, or else its failure. It returns an error only
// if it can save neither.
func (r *runner) try(ctx context.Context, s slot) error {
	failure := r.make(ctx, s)
	// Another process may have finished the same run meanwhile.
	if failure == nil || ctx.Err() != nil || r.record(r.id(s), r.folder.Finished(r.id(s))) != nil {
		return nil
	}
	r.mu.Lock()
	r.failures[s] = failure
	r.mu.Unlock()
	return r.folder.Save(results.Run{ID: r.id(s), Failure: cmp.Or(failure.Error(), "no reason given")})
}

func (r *runner) make(ctx context.Context, s slot) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	t, start := &trial{point: r.points[s.point], repeat: s.repeat, shared: r.common, folder: r.folder}, time.Now()
	run, err := studies[t.Study].run(ctx, t)
	// A search that is interrupted may return its best so far, which is no result.
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	run.ID, run.Files, run.Warnings, run.Elapsed = r.id(s), t.files, appendNew(nil, t.warnings...), time.Since(start)
	if err = r.folder.Save(run); err == nil {
		r.record(run.ID, &run)
	}
	return err
}

// endShard says what to do next, or which of the shard's runs failed.
func (r *runner) endShard(dir string, axes []axis) error {
	const mostNamed = 10
	own := r.wanted(false)
	var failed []string
	for _, s := range own {
		if failure := r.failures[s]; failure != nil && len(failed) < mostNamed {
			failed = append(failed, strings.TrimSpace(fmt.Sprintf("%s repeat %d: %v", r.points[s.point].name(axes), s.repeat, failure)))
		}
	}
	if failed != nil {
		return fmt.Errorf("%s\n%w: %d of this shard's %d runs failed; the same command tries them again",
			strings.Join(failed, "\n"), ErrIncomplete, len(r.failures), len(own))
	}
	r.Note(fmt.Sprintf("Shard %v is done (runs: %s). When all shards are, and their runs/ are in one folder: cdnlab report %s",
		r.Shard, countText(len(own)), shellWord(dir)))
	return nil
}
