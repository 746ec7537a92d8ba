package cost

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cdnlab/cdnlab/scenarios/batch"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
)

const (
	// ProgramBytes is what the program takes with nothing to run.
	ProgramBytes = 20e6
	// keptBytes bounds the topologies and sites that are kept for later runs.
	keptBytes = 256e6
)

// Fit returns how many runs to make at once on this machine: the given number, which
// below 1 means [batch.CPUs], or as many as fit in its memory, with a warning. If one
// run alone does not fit, the error names the setting to change.
func (e *Estimate) Fit(workers int) (fitting int, warning string, err error) {
	if workers < 1 {
		workers = batch.CPUs()
	}
	workers = min(workers, e.mostRuns())
	e.workers = workers
	for e.workers > 1 && e.peak(e.workers) > e.Room {
		e.workers--
	}
	if p := e.largest(); !p.FitsIn(e.Room) {
		part := p.largest()
		return 0, "", p.point.Errorf(part.Key,
			"a run needs about %s of memory, and %s is %s; the largest part, %s, is for %s; "+
				"change this setting, or use a larger machine",
			roughBytes(ProgramBytes+float64(p.Memory)), roughBytes(e.Room), e.roomSource,
			roughBytes(part.Bytes), part.What)
	}
	if e.workers < workers {
		warning = fmt.Sprintf(
			"%d runs at once need about %s of memory, and %s is %s, so they are made %d at a time.",
			workers, roughBytes(e.peak(workers)), roughBytes(e.Room), e.roomSource, e.workers)
	}
	return e.workers, warning, nil
}

// FitsIn reports whether the run fits in so many bytes of memory.
func (w *Work) FitsIn(room float64) bool { return ProgramBytes+float64(w.Memory) <= room }

// InputsFitIn reports whether what checking the run builds fits in so many bytes.
func (w *Work) InputsFitIn(room float64) bool {
	return ProgramBytes+w.bytes(func(part Term) bool { return part.Input }) <= room
}

// InputsToKeep returns how many topologies and sites like the run's may stay in
// memory for later runs.
func (w *Work) InputsToKeep() int { return keptValues(w.bytes(isKept)) }

// largest returns the point whose runs take most memory.
func (e *Estimate) largest() PointWork {
	return slices.MaxFunc(e.Points, func(a, b PointWork) int { return cmp.Compare(a.Memory, b.Memory) })
}

// peak is the bytes that so many workers take if all make the largest runs, and
// the largest inputs are those kept.
func (e *Estimate) peak(workers int) float64 {
	var own, kept float64
	for _, p := range e.Points {
		own = max(own, p.bytes(func(part Term) bool { return !part.kept }))
		kept = max(kept, p.bytes(isKept))
	}
	keptAtOnce := min(len(e.inputs)*e.mostRepeats, max(workers, keptValues(kept)))
	return ProgramBytes + float64(workers)*own + float64(keptAtOnce)*kept
}

func isKept(part Term) bool { return part.kept }

// keptValues is how many topologies and sites are kept, if a pair takes so many bytes.
func keptValues(bytes float64) int { return int(min(max(keptBytes/max(bytes, 1), 1), inputs.MostKept)) }
