package runner

import (
	"fmt"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
)

// Prepare checks a scenario and readies dir for its shards, but runs nothing. Of the
// options, only Replace and Warn apply.
func Prepare(s *plan.Scenario, dir string, options Options) (*results.Plan, error) {
	return planShards(s, dir, func(shared *inputs.Shared, runs *results.Plan, warnings []string) error {
		_, notes, err := createFolder(s, shared, runs, dir, options.Replace)
		if err == nil {
			options.warn(append(warnings, notes...), nil)
		}
		return err
	})
}

// Preview returns the plan that [Prepare] would save, and writes nothing.
func Preview(s *plan.Scenario, dir string) (*results.Plan, error) {
	return planShards(s, dir, func(*inputs.Shared, *results.Plan, []string) error { return nil })
}

// planShards checks that shards can share a scenario's runs, and hands save their plan.
func planShards(
	s *plan.Scenario, dir string, save func(*inputs.Shared, *results.Plan, []string) error,
) (*results.Plan, error) {
	if err := checkShardable(s); err != nil {
		return nil, err
	}
	shared, err := s.Open()
	if err != nil {
		return nil, err
	}
	defer shared.Close()
	runs, estimate, err := s.Plan(shared, dir)
	if err != nil {
		return nil, err
	}
	if shared.Files.ReadsPipe() {
		return nil, fmt.Errorf("%s: reads a pipe or standard input, which its shards could not read again; "+
			"save that input to a file", s.Source)
	}
	if err := save(shared, runs, estimate.Warnings); err != nil {
		return nil, err
	}
	return runs, nil
}

func checkShardable(s *plan.Scenario) error {
	for _, p := range s.Points {
		if p.Precision > 0 {
			return p.Errorf("precision",
				"cannot be combined with shards or Slurm, since each repeat of a point "+
					"depends on those before; run it in one process with -j, "+
					"or give a number of repeats and no precision")
		}
	}
	if s.Methods.Version == "" && s.UsesOwnMethods() {
		return fmt.Errorf("%s: shards cannot tell that they run the same methods of your own; "+
			"set Options.MethodsVersion", s.Source)
	}
	return nil
}

// endShard says what to do next, or which of the shard's runs failed.
func (r *runner) endShard(dir string) error {
	own := r.wanted(false)
	r.noteOtherBuilds(own)
	if failed := r.failed(); len(failed) > 0 {
		return fmt.Errorf("%w\n%w: %d of this shard's %d runs failed; the same command tries them again",
			r.reasons(failed), ErrIncomplete, len(failed), len(own))
	}
	if err := r.plan.CheckFolder(dir); err != nil {
		return fmt.Errorf("%w: %w", ErrIncomplete, err)
	}
	r.Note(fmt.Sprintf("Shard %v is done (runs: %s). When all shards are, "+
		"and their runs/ are in one folder: cdnlab report %s",
		r.Shard, input.Count(len(own)), plan.ShellWord(dir)))
	return nil
}
