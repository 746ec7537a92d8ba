package runner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/scenarios/batch"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/slurm"
)

// RunTask makes the missing runs of one task of a job array, and tells log of
// its work. submission is the folder that the array's script names. The scenario
// is the one frozen there, whatever the results folder has been given since.
func RunTask(ctx context.Context, submission string, index int, log io.Writer) error {
	ids, err := slurm.TaskJobs(submission, index)
	if err != nil {
		return err
	}
	s, err := plan.Load(filepath.Join(submission, frozenScenario), plan.Options{})
	if err != nil {
		return err
	}
	frozen, err := readFrozenInputs(submission)
	if err != nil {
		return err
	}
	shared, err := s.Open()
	if err != nil {
		return err
	}
	defer shared.Close()
	if err := matchInputs(frozen, shared.Files.Listed); err != nil {
		return err
	}
	runs := s.Describe(shared)
	folder, err := runs.Open(filepath.Join(submission, "..", ".."))
	if err != nil {
		return err
	}
	estimate, err := s.Recheck(shared)
	if err != nil {
		return err
	}
	// If the largest run seems not to fit, it may be another task's, so try anyway.
	workers, _, tooLarge := estimate.Cost.Fit(batch.CPUs())
	if tooLarge != nil {
		workers = 1
		fmt.Fprintln(log, "warning:", tooLarge)
	}
	r := newRunner(s, shared, runs, folder, Options{Workers: workers})
	own := map[string]bool{}
	for _, id := range ids {
		own[id] = true
	}
	slots := slices.DeleteFunc(r.wanted(false), func(s slot) bool { return !own[r.id(s)] })
	if len(slots) != len(ids) {
		return errors.New("this cdnlab's model is not the one that the sweep was submitted with; submit again")
	}
	slots = r.pending(ctx, slots)
	fmt.Fprintf(log, "%s to make, %d at once; %s done before.\n",
		input.Plural(len(slots), "run"), r.Workers, input.Count(len(ids)-len(slots)))

	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	batch.Pool{Workers: r.Workers}.Run(ctx, len(slots), func(ctx context.Context, i int) error {
		if err := r.try(ctx, slots[i]); err != nil {
			stop(err)
		}
		return nil
	})
	if err := context.Cause(ctx); err != nil {
		return fmt.Errorf("%w: %w; submit again", ErrIncomplete, err)
	}
	if failed := len(r.failures); failed > 0 {
		return fmt.Errorf("%w\n%w: %s failed; `cdnlab status` says why",
			r.reasons(r.failed()), ErrIncomplete, input.Plural(failed, "run"))
	}
	return nil
}
