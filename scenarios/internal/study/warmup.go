package study

import (
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/sim"
)

// WarmUp returns measure.warm_up, and refuses one that covers the whole workload.
func WarmUp(in *inputs.Builder, span sim.Time) (sim.Time, error) {
	warmUp := sim.Time(in.Measure.WarmUp)
	switch {
	case warmUp < span || warmUp == 0:
		return warmUp, nil
	case in.Measure.PlaysPart():
		return 0, in.Errorf("measure.warm_up", "%s leaves nothing to measure of the %v that are played; "+
			"give a shorter one, or raise measure.play", &in.Measure.WarmUp, span)
	}
	return 0, in.Errorf("measure.warm_up",
		"%s leaves nothing of the workload's %v to measure; give a shorter one", &in.Measure.WarmUp, span)
}

// WarmUpEvents returns the warm-up as a band for a timeline, if there is one.
func WarmUpEvents(warmUp sim.Time) []results.Event {
	if warmUp == 0 {
		return nil
	}
	return []results.Event{{Label: "warm-up", End: warmUp.Seconds()}}
}
