package scenarios

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/batch"
)

// ErrIncomplete is wrapped by any error that [Scenario.Run] returns after runs
// have started, or on being interrupted. The runs that finished are kept.
var ErrIncomplete = errors.New("the results are incomplete")

// gracePeriod is how long an interrupted Run waits for the work under way to
// stop its solvers and remove its unfinished files.
const gracePeriod = 500 * time.Millisecond

// RunOptions say how to run a scenario. None of them changes a result.
type RunOptions struct {
	// Workers is the most runs under way at once. Below 1 it means [batch.CPUs].
	// Fewer are used if so many would not fit in memory: see [Estimate.Fit].
	Workers int
	// Shard, if set, limits the work to the runs that [batch.Split] gives it, by
	// the Seconds of the list that [results.Plan.Status] returns.
	Shard batch.Shard
	// Replace allows a folder that holds the results of another scenario.
	Replace bool
	// Progress, if set, is called before the first run and after each one,
	// never concurrently. Under a precision the total grows.
	Progress func(done, total int)
	// Warn, if set, is called once with each warning, and Note with how many runs
	// are reused and what a shard leaves to do. Neither is called during the runs.
	Warn, Note func(text string)
}

// Run checks the scenario, makes the runs that the results folder dir lacks,
// and builds its tables and report. A shard builds nothing and returns no
// summary: [results.Build] does that once all shards have ended.
//
// A run that fails does not stop the others: the tables and the report are
// built from the rest, and Run returns both their summary, which names the
// failures, and an error that wraps [ErrIncomplete].
//
// Once ctx is done Run returns within a second. A step that cannot be cut short,
// such as a placement, then runs out in the background.
func (s *Scenario) Run(ctx context.Context, dir string, options RunOptions) (*results.Summary, error) {
	var summary *results.Summary
	options, mute := options.mutable()
	defer mute()
	ended := make(chan error, 1)
	go func() {
		var err error
		summary, err = s.run(ctx, dir, options)
		ended <- err
	}()
	select {
	case err := <-ended:
		if err == nil || ctx.Err() == nil {
			return summary, err
		}
	case <-ctx.Done():
		select {
		case <-ended: //nolint:errcheck // the interruption is the error to report
		case <-time.After(gracePeriod):
		}
	}
	return nil, fmt.Errorf("%w: %w. The runs that finished are kept in %s; run the same command again to go on",
		ErrIncomplete, context.Cause(ctx), dir)
}

func (s *Scenario) run(ctx context.Context, dir string, options RunOptions) (*results.Summary, error) {
	if err := options.Shard.Validate(); err != nil {
		return nil, err
	}
	if options.Shard.Count > 1 {
		if err := s.checkShardable(); err != nil {
			return nil, err
		}
	}
	common := newShared(s.options)
	defer common.files.close()
	plan, estimate, err := s.plan(common, dir)
	if err = errors.Join(err, ctx.Err()); err != nil {
		return nil, err
	}
	if options.Workers, err = estimate.Fit(options.Workers); err != nil {
		return nil, err
	}
	warnings := estimate.Warnings
	options.Replace = options.Replace || s.supersedes(dir, common, plan)
	folder, err := options.create(dir, plan)
	if err != nil {
		return nil, err
	}
	options.warn(warnings, nil)
	r := newRunner(s.points, common, plan, folder, options)
	if err := r.runAll(ctx); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrIncomplete, err)
	}
	if options.Shard.Count > 0 {
		return nil, r.endShard(dir, s.axes)
	}
	summary, err := results.Build(dir)
	if err != nil {
		return nil, fmt.Errorf("%w: %w. The runs are kept; `cdnlab report %s` tries again", ErrIncomplete, err, shellWord(dir))
	}
	options.warn(summary.Warnings, warnings)
	if failed := len(summary.Unfinished); failed > 0 {
		return summary, fmt.Errorf("%w: %d of the runs failed; the same command tries them again", ErrIncomplete, failed)
	}
	return summary, nil
}

// Prepare checks the scenario and readies dir for its shards, but runs nothing.
// Afterwards dir/scenario.yaml stands for the scenario. Of the options, only
// Replace and Warn apply.
func (s *Scenario) Prepare(dir string, options RunOptions) (*results.Plan, error) {
	plan, warnings, err := s.planShards(dir)
	if err != nil {
		return nil, err
	}
	if _, err := options.create(dir, plan); err != nil {
		return nil, err
	}
	options.warn(warnings, nil)
	return plan, nil
}

// Preview returns the plan that [Scenario.Prepare] would save, and writes nothing.
func (s *Scenario) Preview(dir string) (*results.Plan, error) {
	plan, _, err := s.planShards(dir)
	return plan, err
}

func (s *Scenario) planShards(dir string) (*results.Plan, []string, error) {
	if err := s.checkShardable(); err != nil {
		return nil, nil, err
	}
	common := newShared(s.options)
	defer common.files.close()
	plan, estimate, err := s.plan(common, dir)
	if err != nil {
		return nil, nil, err
	}
	if len(common.files.spools) > 0 {
		err = fmt.Errorf("%s: reads a pipe or standard input, which its shards could not read again; save that input to a file", s.source)
	}
	return plan, estimate.Warnings, err
}

func (s *Scenario) checkShardable() error {
	for _, p := range s.points {
		if p.Precision > 0 {
			return p.errorf("precision", "cannot be combined with shards or Slurm, since each repeat of a point depends on those before; run it in one process with -j, or give a number of repeats and no precision")
		}
		if s.options.MethodsVersion == "" && p.usesOwn(s.options) {
			return fmt.Errorf("%s: shards cannot tell that they run the same methods of your own; set Options.MethodsVersion", s.source)
		}
	}
	return nil
}

func (o RunOptions) create(dir string, plan *results.Plan) (*results.Folder, error) {
	if o.Replace {
		return results.Replace(dir, plan)
	}
	return results.Create(dir, plan)
}

func (o RunOptions) warn(warnings, alreadyGiven []string) {
	for _, warning := range warnings {
		if o.Warn != nil && !slices.Contains(alreadyGiven, warning) {
			o.Warn(warning)
		}
	}
}

// mutable returns options whose functions are all set, and call nothing after
// mute, so that work left in the background is silent.
func (o RunOptions) mutable() (_ RunOptions, mute func()) {
	var mu sync.Mutex
	muted := false
	unlessMuted := func(set bool, call func()) {
		mu.Lock()
		defer mu.Unlock()
		if set && !muted {
			call()
		}
	}
	guarded := o
	guarded.Progress = func(done, total int) { unlessMuted(o.Progress != nil, func() { o.Progress(done, total) }) }
	guarded.Warn = func(text string) { unlessMuted(o.Warn != nil, func() { o.Warn(text) }) }
	guarded.Note = func(text string) { unlessMuted(o.Note != nil, func() { o.Note(text) }) }
	return guarded, func() { unlessMuted(true, func() { muted = true }) }
}
