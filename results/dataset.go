package results

import (
	"cmp"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/stats"
	"github.com/cdnlab/cdnlab/results/internal/sweep"
)

// This file hands a plan and its runs to the internal packages, which cannot
// import the types that are declared here.

// sweep returns the keys and points of a valid plan.
func (p *Plan) sweep() *sweep.Sweep {
	values := convertAll(p.Points, func(point Point) []int { return point.Values })
	return sweep.New(convertAll(p.Keys, Key.internal), values)
}

// baseline returns what the plan's differences are taken from, or nil.
func (p *Plan) baseline() *sweep.Baseline {
	return p.sweep().FindBaseline(p.Baseline.Key, p.Baseline.Value)
}

// dataset joins a valid plan with its runs, by point and repeat. A run that has
// no result is nil.
func (p *Plan) dataset(runs [][]*Run) *dataset.Dataset {
	spec := dataset.Spec{
		Sweep: p.sweep(), Metrics: convertAll(p.Metrics, Metric.internal),
		Headline: p.Headline, Caveat: p.Caveat, Baseline: p.baseline(),
		SiteNetwork: p.Sites, Exact: p.Exact, MostRepeats: p.mostRepeats(),
	}
	return dataset.New(spec, convertAll(runs, func(repeats []*Run) []*dataset.Run {
		converted := convertAll(repeats, (*Run).internal)
		for repeat, run := range repeats {
			if run != nil {
				converted[repeat].Lacks = p.lackedColumns(run)
			}
		}
		return converted
	}))
}

func (k Key) internal() sweep.Key {
	return sweep.Key{
		Name: k.Name, Label: k.Label, Values: k.Values, Numbers: k.Numbers, Unit: k.Unit,
		Named: k.Named, ByUnit: convertAll(k.ByUnit, Key.internal),
	}
}

func (m Metric) internal() dataset.Metric {
	return dataset.Metric{
		Name: m.Name, Label: cmp.Or(m.Label, m.Name), BaseUnit: m.Unit,
		Sign: map[Direction]float64{Lower: 1, Higher: -1}[m.Better], Brief: m.Brief, Beside: m.Beside,
		Signed: m.Signed, Unbounded: m.Unbounded,
	}
}

// internal returns nil for a nil run. The result shares the run's numbers.
func (r *Run) internal() *dataset.Run {
	if r == nil {
		return nil
	}
	curves := make(map[string]stats.Curve, len(r.Curves))
	for name, c := range r.Curves {
		curves[name] = stats.Curve(c)
	}
	events := convertAll(r.Events, func(e Event) dataset.Event { return dataset.Event(e) })
	return &dataset.Run{Metrics: r.Metrics, Curves: curves, Networks: r.Networks, Events: events}
}

func convertAll[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}
