package cost

import (
	"github.com/cdnlab/cdnlab/internal/machine"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/batch"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
)

// An Estimate adds up the work of a scenario's runs, and holds it against the
// memory of this machine.
type Estimate struct {
	// Points has the work of one run of each point.
	Points []PointWork
	// Runs counts the runs. Points whose settings come to the same share theirs.
	Runs int
	// Total is the work of them all, with each shared thing made once, and without memory.
	Total Work
	// Room is the bytes of memory on this machine.
	Room float64

	title        string
	repeats      int
	mostRepeats  int     // more than repeats only under a precision
	report       float64 // seconds
	reportMemory float64 // bytes
	roomSource   string  // what sets Room
	workers      int

	counted map[string]bool    // the runs, by ID
	inputs  map[string]bool    // the different pairs of a topology and a site in a repeat
	made    map[[2]string]bool // the shared things
}

// A PointWork is the work of one run of a point.
type PointWork struct {
	Work
	point *config.Point
	name  string
}

// NewEstimate returns an estimate of no points yet. Each will take from repeats to
// mostRepeats runs.
func NewEstimate(title string, repeats, mostRepeats int) *Estimate {
	room, source := machine.Memory()
	return &Estimate{
		title: title, repeats: repeats, mostRepeats: mostRepeats, Room: float64(room), roomSource: source,
		counted: map[string]bool{}, inputs: map[string]bool{}, made: map[[2]string]bool{},
	}
}

// Add adds a point, given the builder, the ID and the work of its first run. What
// other points have made does not count again.
func (e *Estimate) Add(in *inputs.Builder, name, id string, w Work) {
	e.Points = append(e.Points, PointWork{w, in.Point, name})
	if e.counted[id] {
		return
	}
	e.counted[id], e.inputs[in.RoutesKey()+in.Fingerprint("site")] = true, true
	e.Runs += e.repeats
	e.Total.Requests += w.Requests * int64(e.repeats)
	e.Total.PacketHops += w.PacketHops * float64(e.repeats)
	for _, part := range w.terms {
		if thing := [2]string{part.What, part.Shared}; part.Shared == "" || !e.made[thing] {
			e.made[thing] = true
			e.Total.Seconds += part.Seconds * float64(e.repeats)
		}
	}
}

// AddReport adds the drawing of a plan's figures. It comes after the last point.
func (e *Estimate) AddReport(plan results.Plan) {
	e.report, e.workers = e.reportSeconds(plan), min(batch.CPUs(), e.mostRuns())
	e.reportMemory = e.reportBytes(plan)
}

func (e *Estimate) mostRuns() int { return e.Runs / e.repeats * e.mostRepeats }

// Warnings tells of a run that is needlessly long, and of a report that is too large.
func (e *Estimate) Warnings() []string { return append(e.packetWarnings(), e.reportWarnings()...) }

// packetWarnings tells of the longest run, if it is long and its packets make it so.
func (e *Estimate) packetWarnings() []string {
	const long, gain = 30 * 60, 5
	var longest PointWork
	for _, p := range e.Points {
		if p.PacketHops > 0 && p.Seconds > max(longest.Seconds, long) && p.Seconds > gain*p.AsFlows {
			longest = p
		}
	}
	if longest.point == nil {
		return nil
	}
	return []string{longest.point.Errorf("network.model",
		"a run takes about %s packet by packet, and about %s with flow; "+
			"docs/reference/flow.md says when to trust that model",
		roughTime(longest.Seconds), roughTime(longest.AsFlows)).Error()}
}
