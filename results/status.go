package results

import (
	"runtime"
	"slices"
)

// A State is how far a planned run has come.
type State string

// Every run that is not Done is made again when its scenario is resumed.
const (
	Done    State = "done"
	Failed  State = "failed"
	Damaged State = "damaged" // its file, or one attached to it, is not as it was written
	Missing State = "missing"
	// An Outdated run is sound, but lacks an output that the plan needs: see [Plan.Lacks].
	Outdated State = "outdated"
)

// A RunStatus is the state of one planned run.
type RunStatus struct {
	ID string
	// Name gives its swept keys and its repeat.
	Name  string
	State State
	// Reason says why it has failed, what is damaged, or what it lacks.
	Reason string
	// Seconds is its estimated CPU time, by which shards are balanced.
	Seconds float64
}

// ReadPlan returns the plan that a results folder was created with.
func ReadPlan(dir string) (*Plan, error) {
	m, err := readManifest(dir)
	if err != nil {
		return nil, err
	}
	return m.Plan, nil
}

// Status returns the state in dir of each distinct run that the plan needs,
// repeat by repeat. It writes nothing, and dir need not exist.
func (p *Plan) Status(dir string) ([]RunStatus, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	found, names := p.find(dir, nil), p.sweep()
	var runs []RunStatus
	listed := map[string]bool{}
	for repeat := range p.mostRepeats() {
		for i, point := range p.Points {
			if repeat < len(found[i]) && !listed[point.Runs[repeat]] {
				id, f := point.Runs[repeat], found[i][repeat]
				listed[id] = true
				runs = append(runs, RunStatus{id, names.RunName(i, repeat), f.state, f.reason, point.Seconds})
			}
		}
	}
	return runs, nil
}

// find reads the runs that the plan needs, by point and repeat. Each finished run
// is handed to keep, those of a point in order; with a nil keep, none is kept.
// An outdated run that is kept counts as done, so that it still gives what it has.
func (p *Plan) find(dir string, keep func(point, repeat int, run *Run)) [][]finding {
	found := make([][]finding, len(p.Points))
	read := func(point, repeat int) *Run {
		f := readRun(dir, p.Points[point].Runs[repeat])
		if f.run != nil {
			f.lacks = p.Lacks(f.run, repeat)
		}
		if reason := outdated(f.lacks); reason != "" && keep == nil {
			f = finding{state: Outdated, reason: reason}
		}
		found[point][repeat] = f
		return f.run
	}
	hand := func(point, repeat int) {
		if f := &found[point][repeat]; keep == nil {
			f.run = nil
		} else if f.run != nil {
			keep(point, repeat, f.run)
		}
	}
	var all [][2]int
	for i, point := range p.Points {
		found[i] = make([]finding, len(point.Runs))
		for repeat := range point.Runs {
			all = append(all, [2]int{i, repeat})
		}
	}
	if p.Precision == 0 {
		for batch := range slices.Chunk(all, 4*runtime.GOMAXPROCS(0)) {
			inParallel(len(batch), func(i int) { read(batch[i][0], batch[i][1]) })
			for _, run := range batch {
				hand(run[0], run[1])
			}
		}
		return found
	}
	inParallel(len(found), func(i int) {
		found[i] = found[i][:p.Needed(i, func(repeat int) *Run {
			defer hand(i, repeat)
			return read(i, repeat)
		})]
	})
	return found
}
