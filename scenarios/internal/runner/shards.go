package runner

import (
	"fmt"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
)

// Prepare checks a scenario and readies dir for its shards, but runs nothing. Of the
// options, only Replace and Warn apply.
func Prepare(s *plan.Scenario, dir string, options Options) (*results.Plan, error) {
	return planShards(s, dir, func(shared *inputs.Shared, runs *results.Plan, warnings []string) error {
		_, err := createFolder(s, shared, runs, dir, options.Replace)
		if err == nil {
			options.warn(warnings, nil)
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
	const mostNamed = 10
	own := r.wanted(false)
	var failed []string
	for _, s := range own {
		if failure := r.failures[s]; failure != nil && len(failed) < mostNamed {
			failed = append(failed,
				strings.TrimSpace(fmt.Sprintf("%s repeat %d: %v",
					r.scenario.PointName(r.scenario.Points[s.point]), s.repeat, failure)))
		}
	}
	if failed != nil {
		return fmt.Errorf("%s\n%w: %d of this shard's %d runs failed; the same command tries them again",
			strings.Join(failed, "\n"), ErrIncomplete, len(r.failures), len(own))
	}
	r.Note(fmt.Sprintf("Shard %v is done (runs: %s). When all shards are, "+
		"and their runs/ are in one folder: cdnlab report %s",
		r.Shard, input.Count(len(own)), plan.ShellWord(dir)))
	return nil
}
