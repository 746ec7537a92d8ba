package study

import (
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/sim"
)

const (
	// DefaultBins is how many bins a timeline has, unless measure.interval is given.
	DefaultBins = 100
	// MaxBins is where a timeline ends, however long the run goes on.
	MaxBins = 20_000
)

// BinWidth returns the width of a timeline's bins, for a workload of the given span.
func BinWidth(in *inputs.Builder, span sim.Time) (sim.Time, error) {
	width := sim.Time(in.Measure.Interval)
	if width == 0 {
		return max(span/DefaultBins, sim.Millisecond), nil
	}
	if span/width > MaxBins/2 {
		return 0, in.Errorf("measure.interval",
			"makes more than %d bins of the workload's %v; give a longer one", MaxBins/2, span)
	}
	return width, nil
}

// WarmUp returns measure.warm_up, and refuses one that covers the whole workload.
func WarmUp(in *inputs.Builder, span sim.Time) (sim.Time, error) {
	warmUp := sim.Time(in.Measure.WarmUp)
	if warmUp >= span && warmUp > 0 {
		return 0, in.Errorf("measure.warm_up",
			"%s leaves nothing of the workload's %v to measure; give a shorter one", &in.Measure.WarmUp, span)
	}
	return warmUp, nil
}

// WarmUpEvents returns the warm-up as a band for a timeline, if there is one.
func WarmUpEvents(warmUp sim.Time) []results.Event {
	if warmUp == 0 {
		return nil
	}
	return []results.Event{{Label: "warm-up", End: warmUp.Seconds()}}
}
