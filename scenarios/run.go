package scenarios

import (
	"context"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/batch"
	"github.com/cdnlab/cdnlab/scenarios/internal/runner"
)

// ErrIncomplete is wrapped by any error that [Scenario.Run] returns after runs
// have started, or on being interrupted. The runs that finished are kept.
var ErrIncomplete = runner.ErrIncomplete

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
	// Refresh makes again the runs that another build of cdnlab made, or that lack
	// any column or table.
	Refresh bool
	// Progress, if set, is called before the first run and after each one,
	// never concurrently. Under a precision the total grows.
	Progress func(done, total int)
	// Warn, if set, is called once with each warning, and Note with how many runs
	// are reused, why any are made again, and what a shard leaves to do. Neither is
	// called during the runs.
	Warn, Note func(text string)
}

// Run checks the scenario, makes the runs that the results folder dir lacks,
// and builds its tables and report. A shard builds nothing and returns no
// summary: [results.Build] does that once all shards have ended.
//
// A run that fails does not stop the others: the tables and the report are
// built from the rest, and Run returns both their summary, which names the
// failures, and an error that wraps [ErrIncomplete] and the first failure.
// Tables that were built from more runs are kept, and there is then no summary.
//
// Once ctx is done Run returns within a second. A step that cannot be cut short,
// such as a placement, then runs out in the background.
func (s *Scenario) Run(ctx context.Context, dir string, options RunOptions) (*results.Summary, error) {
	return runner.Run(ctx, &s.loaded, dir, runner.Options(options))
}

// Prepare checks the scenario and readies dir for its shards, but runs nothing.
// Afterwards dir/scenario.yaml stands for the scenario. Of the options, only
// Replace and Warn apply.
func (s *Scenario) Prepare(dir string, options RunOptions) (*results.Plan, error) {
	return runner.Prepare(&s.loaded, dir, runner.Options(options))
}

// Preview returns the plan that [Scenario.Prepare] would save, and writes nothing.
func (s *Scenario) Preview(dir string) (*results.Plan, error) {
	return runner.Preview(&s.loaded, dir)
}
