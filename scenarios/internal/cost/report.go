package cost

import (
	"cmp"
	"fmt"

	"github.com/cdnlab/cdnlab/results"
)

// What a report holds, in bytes, with the collector's slack.
const (
	bytesPerRun = 10e3 // its metrics, notes and rows, once its curves are averaged
	// A value of a timeline is a sum at every point, and a row, a step and a tip if it is drawn.
	bytesPerSum, bytesPerDrawn = 50, 1500
)

// A figure has so many series in a part, and so many parts, at most.
const mostSeries, mostParts = 8, 12

// usualBins is the length of the timelines that the cost of any report allows for.
const usualBins = 100

// reportSeconds is what it takes to draw the figures, and to save and read the runs.
func (e *Estimate) reportSeconds(plan results.Plan) float64 {
	const perBin = 4500 * Ns // all of a run's series go to JSON and back
	seconds := 0.05 + (0.002+perBin*max(e.meanBins()-usualBins, 0))*float64(e.Runs)
	for _, f := range plan.Figures {
		seconds += 0.1 + 0.05*float64(len(f.Metrics)+len(f.Timeline))
	}
	return seconds
}

// meanBins is the mean length of the points' timelines.
func (e *Estimate) meanBins() (bins float64) {
	for _, p := range e.Points {
		bins += p.Bins / float64(len(e.Points))
	}
	return bins
}

// reportBytes is what the report adds once the runs are over. More points make larger
// figures, until a page is full.
func (e *Estimate) reportBytes(plan results.Plan) float64 {
	points := len(e.Points)
	bytes := 40e6 + 3e6*float64(min(points-1, 25)) + bytesPerRun*float64(points*e.repeats)
	bins := e.meanBins()
	for _, f := range plan.Figures {
		drawn := min(points, mostSeries*cmp.Or(f.Most, mostParts))
		bytes += float64(len(f.Timeline)) *
			(bytesPerSum*float64(points)*bins + bytesPerDrawn*float64(drawn)*max(bins-usualBins, 0))
	}
	return bytes
}

// reportWarnings tells of a report that may not fit in memory, though the runs do.
func (e *Estimate) reportWarnings() []string {
	if ProgramBytes+e.reportMemory <= e.Room || !new(e.largest()).FitsIn(e.Room) {
		return nil
	}
	return []string{fmt.Sprintf("The report needs about %s of memory, and %s is %s. Give a longer "+
		"measure.interval or fewer figures, or build it on a larger machine with cdnlab report.",
		roughBytes(ProgramBytes+e.reportMemory), e.roomSource, roughBytes(e.Room))}
}
