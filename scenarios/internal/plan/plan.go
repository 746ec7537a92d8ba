package plan

import (
	"slices"

	"github.com/cdnlab/cdnlab/internal/units"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
)

// leastRepeats is the fewest repeats by which a precision is judged: two that
// happen to agree say little.
const leastRepeats = 3

// Plan lists the runs for the results folder dir, with the estimate of the check.
// A folder that already lists the same runs has passed the check and holds its
// estimates, so a shard or a resumed sweep starts without trying every point.
func (s *Scenario) Plan(shared *inputs.Shared, dir string) (*results.Plan, *Estimate, error) {
	plan := s.Describe(shared)
	sameRuns := func(a, b results.Point) bool { return slices.Equal(a.Runs, b.Runs) }
	if earlier, err := results.ReadPlan(dir); err == nil &&
		slices.EqualFunc(earlier.Points, plan.Points, sameRuns) {
		for i, p := range earlier.Points {
			plan.Points[i].Seconds = p.Seconds
		}
		estimate, err := s.Recheck(shared) // the machine may be another
		if err == nil {
			estimate.Warnings = slices.Clone(plan.Warnings)
		}
		return plan, estimate, err
	}
	estimate, err := s.Check(shared)
	if err != nil {
		return nil, nil, err
	}
	for i, w := range estimate.Cost.Points {
		plan.Points[i].Seconds = units.Round(w.Seconds, 3) // CPUs may differ in the last bits
	}
	return plan, estimate, nil
}

// Describe lists the runs and says how to show them, without checking them.
func (s *Scenario) Describe(shared *inputs.Shared) *results.Plan {
	first := s.Points[0]
	plan := s.Study.Describe(s.Points)
	plan.Added = addedOutputs(first.Study, &plan)
	plan.Figures = s.plannedFigures(plan)
	plan.Title, plan.Study, plan.Source, plan.Command = s.title(), first.Study, s.origin, s.command()
	plan.Scenario, plan.Inputs = string(resolvedYAML(s.Points, s.axes)), shared.Files.Listed
	plan.Warnings = s.warnings()
	plan.Baseline, _ = s.baseline()
	s.describeClaims(&plan)
	least, most := s.repeats()
	if first.Precision > 0 {
		plan.Precision, plan.LeastRepeats = float64(first.Precision), least
	}
	for _, a := range s.axes {
		plan.Keys = append(plan.Keys, a.describe())
	}
	for _, p := range s.Points {
		point := results.Point{Values: p.Choices}
		for repeat := range most {
			point.Runs = append(point.Runs, s.RunID(shared.Builder(p, repeat)))
		}
		plan.Points = append(plan.Points, point)
	}
	return &plan
}

// repeats returns the fewest and the most runs of each point. They differ only
// under a precision.
func (s *Scenario) repeats() (least, most int) {
	first := s.Points[0]
	if first.Precision > 0 {
		return max(first.Repeats, leastRepeats), first.MaxRepeats
	}
	return first.Repeats, first.Repeats
}

// warnings are about the scenario as a whole.
func (s *Scenario) warnings() []string {
	_, baselineWarnings := s.baseline()
	_, placementWarnings := s.defaultPlacementAdvice()
	return slices.Concat(setAsideWarnings(s.Points), noEffectWarnings(s.Points), placementWarnings,
		s.claimWarnings(), baselineWarnings)
}
