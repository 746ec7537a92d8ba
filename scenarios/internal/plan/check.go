package plan

import (
	"slices"

	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
)

// An Estimate is what checking a scenario finds.
type Estimate struct {
	Cost *cost.Estimate
	// Warnings tell of what may mislead, each once.
	Warnings []string
	// Notes tell of what a user may not expect or want to check, though nothing is amiss.
	Notes []string
}

// Check tries the settings of every point against the input files. It generates no
// input that is too large for this machine.
func (s *Scenario) Check(shared *inputs.Shared) (*Estimate, error) { return s.estimate(shared, false) }

// Recheck is like Check for a scenario that has passed it, perhaps on another
// machine. It tries only the points that seem too large for this one.
func (s *Scenario) Recheck(shared *inputs.Shared) (*Estimate, error) { return s.estimate(shared, true) }

func (s *Scenario) estimate(shared *inputs.Shared, passed bool) (*Estimate, error) {
	least, most := s.repeats()
	e := &Estimate{Cost: cost.NewEstimate(s.title(), least, most), Warnings: s.warnings(), Notes: s.Notes()}
	for _, p := range s.Points {
		in := shared.Builder(p, 0)
		work, err := s.checkPoint(in, e.Cost.Room, passed)
		if err != nil {
			return nil, err
		}
		e.Warnings, e.Notes = withNew(e.Warnings, in.Warnings()), withNew(e.Notes, in.Notes())
		e.Cost.Add(in, s.PointName(p), s.RunID(in), work)
	}
	shown := s.Study.Describe(s.Points)
	shown.Figures = s.plannedFigures(shown)
	e.Cost.AddReport(shown)
	e.Warnings = append(e.Warnings, e.Cost.Warnings()...)
	return e, nil
}

// withNew appends the texts that a list lacks.
func withNew(list, texts []string) []string {
	for _, text := range texts {
		if !slices.Contains(list, text) {
			list = append(list, text)
		}
	}
	return list
}

// checkPoint refuses a run that cannot be made, and estimates the work of one that can.
// If its inputs need more than room bytes, the estimate is from the settings alone.
func (s *Scenario) checkPoint(in *inputs.Builder, room float64, passed bool) (_ cost.Work, err error) {
	defer func() {
		if cause := recover(); cause != nil { // a user's own siting is tried here
			err = study.Recovered(cause).Placed()
		}
	}()
	size, err := cost.GuessScale(in)
	if err != nil {
		return cost.Work{}, err
	}
	guess := s.Study.Estimate(in, size)
	if !guess.InputsFitIn(room) {
		in.Warnf("The inputs are too large to build on this machine, " +
			"so the settings were not tried against them.")
		return guess, nil
	}
	in.Shared.KeepAtMost(guess.InputsToKeep())
	if passed && guess.FitsIn(room) {
		return guess, nil
	}
	if err := s.Study.Check(in, size); err != nil {
		return cost.Work{}, err
	}
	work := s.Study.Estimate(in, size)
	if work.PacketHops > 0 {
		flows := *in.Point
		flows.Network.Model = "flow"
		work.AsFlows = s.Study.Estimate(in.Shared.Builder(&flows, 0), size).Seconds
	}
	return work, nil
}
