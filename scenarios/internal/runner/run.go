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
	folder, notes, err := createFolder(s, shared, runs, dir, options.Replace)
	if err != nil {
		return nil, err
	}
	options.warn(warnings, nil)
	for _, note := range append(estimate.Notes, notes...) {
		options.Note(note)
	}
	r := newRunner(s, shared, runs, folder, options)
	if err := r.runAll(ctx); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrIncomplete, err)
	}
	if options.Shard.Count > 0 {
		return nil, r.endShard(dir)
	}
	return r.report(dir, warnings)
}

// report builds the folder, and gives the warnings that have not been given.
func (r *runner) report(dir string, given []string) (*results.Summary, error) {
	failed := r.failed()
	summary, err := r.plan.Build(dir)
	if err != nil {
		if !errors.Is(err, results.ErrTooFewRuns) && r.plan.CheckFolder(dir) == nil {
			err = fmt.Errorf("%w. The runs are kept; `cdnlab report %s` tries again", err, plan.ShellWord(dir))
		}
		return nil, errors.Join(r.reasons(failed), fmt.Errorf("%w: %w", ErrIncomplete, err))
	}
	for _, note := range summary.Notes {
		r.Note(note)
	}
	r.warn(summary.Warnings, given)
	if count := max(len(summary.Unfinished), len(failed)); count > 0 {
		return summary, errors.Join(r.reasons(failed), fmt.Errorf(
			"%w: %d of the runs failed; the same command tries them again", ErrIncomplete, count))
	}
	return summary, nil
}

// createFolder saves a scenario's plan in dir, and says if its tables will replace ones
// with other runs. Unless replace is set, it refuses the folder of another scenario.
func createFolder(
	s *plan.Scenario, shared *inputs.Shared, runs *results.Plan, dir string, replace bool,
) (folder *results.Folder, notes []string, err error) {
	create := results.Create
	earlier, err := results.ReadPlan(dir)
	supersedes := err == nil && s.Supersedes(shared, runs, earlier)
	if replace || supersedes {
		create = results.Replace
	}
	if folder, err = create(dir, runs); err != nil || supersedes || folder.Earlier() == "" {
		return folder, nil, err
	}
	return folder, []string{fmt.Sprintf("The tables, plots and report in %s have runs that this scenario "+
		"leaves out, and will be replaced once its own are done. To get them back: cdnlab run %s -o %s",
		dir, plan.ShellWord(folder.Earlier()), plan.ShellWord(dir))}, nil
}
