package runner

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
)

// ErrIncomplete is wrapped by any error that comes after runs have started.
var ErrIncomplete = errors.New("the results are incomplete")

// gracePeriod is how long an interrupted Run waits for the work under way to
// stop its solvers and remove its unfinished files.
const gracePeriod = 500 * time.Millisecond

// Run checks a scenario, makes the runs that the results folder dir lacks and,
// unless it is a shard, builds the tables and the report. Once ctx is done it
// returns within a second, and leaves what cannot be cut short to run out.
func Run(ctx context.Context, s *plan.Scenario, dir string, options Options) (*results.Summary, error) {
	var summary *results.Summary
	options, mute := options.withMute()
	defer mute()
	ended := make(chan error, 1)
	go func() {
		var err error
		summary, err = run(ctx, s, dir, options)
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

func run(ctx context.Context, s *plan.Scenario, dir string, options Options) (*results.Summary, error) {
	if err := options.Shard.Validate(); err != nil {
		return nil, err
	}
	if options.Shard.Count > 1 {
		if err := checkShardable(s); err != nil {
			return nil, err
		}
	}
	shared, err := s.Open()
	if err != nil {
		return nil, err
	}
	defer shared.Close()
	runs, estimate, err := s.Plan(shared, dir)
	if err = errors.Join(err, ctx.Err()); err != nil {
		return nil, err
	}
	warnings := estimate.Warnings
	workers, tight, err := estimate.Cost.Fit(options.Workers)
	if err != nil {
		return nil, err
	}
	if tight != "" {
		warnings = append(warnings, tight)
	}
	options.Workers = workers
	folder, err := createFolder(s, shared, runs, dir, options.Replace)
	if err != nil {
		return nil, err
	}
	options.warn(warnings, nil)
	r := newRunner(s, shared, runs, folder, options)
	if err := r.runAll(ctx); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrIncomplete, err)
	}
	if options.Shard.Count > 0 {
		return nil, r.endShard(dir)
	}
	summary, err := results.Build(dir)
	if err != nil {
		return nil, fmt.Errorf("%w: %w. The runs are kept; `cdnlab report %s` tries again",
			ErrIncomplete, err, plan.ShellWord(dir))
	}
	options.warn(summary.Warnings, warnings)
	if failed := len(summary.Unfinished); failed > 0 {
		return summary, fmt.Errorf("%w: %d of the runs failed; the same command tries them again",
			ErrIncomplete, failed)
	}
	return summary, nil
}

// createFolder saves a scenario's plan in dir. Unless replace is set, it refuses a
// folder that holds the results of another scenario.
func createFolder(
	s *plan.Scenario, shared *inputs.Shared, runs *results.Plan, dir string, replace bool,
) (*results.Folder, error) {
	if earlier, err := results.ReadPlan(dir); replace || err == nil && s.Supersedes(shared, runs, earlier) {
		return results.Replace(dir, runs)
	}
	return results.Create(dir, runs)
}
