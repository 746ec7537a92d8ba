package results

import (
	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/stats"
)

// A curveAverager takes the curves out of runs as they are read, so that the memory
// of a report follows its points and not its runs. It keeps only what figures draw.
type curveAverager struct {
	means           []dataset.Curves // by point
	curves, columns map[string]bool
	series          map[string]Metric
}

func newCurveAverager(plan *Plan) *curveAverager {
	a := &curveAverager{
		means:  make([]dataset.Curves, len(plan.Points)),
		curves: map[string]bool{}, columns: map[string]bool{}, series: map[string]Metric{},
	}
	for _, f := range plan.Figures {
		if f.Curve != "" {
			a.curves[f.Curve] = true
		}
		for _, m := range f.Timeline {
			a.series[m.Name] = m
		}
		for _, m := range f.Columns {
			a.columns[m.Name] = true
		}
	}
	return a
}

// take adds a run's curves to the means of its point, and leaves the run only those
// that are drawn from the first repeat. Points may be taken concurrently.
func (a *curveAverager) take(point, repeat int, run *Run) {
	var kept map[string]Curve
	for name, curve := range run.Curves {
		if a.curves[name] {
			a.means[point].Add(name, stats.Curve(curve))
		}
		if m, drawn := a.series[name]; drawn {
			a.means[point].AddSeries(name, stats.Curve(curve), run.Bins, m.Unit == PerSecond)
		}
		if repeat == 0 && a.columns[name] {
			if kept == nil {
				kept = map[string]Curve{}
			}
			kept[name] = curve
		}
	}
	run.Curves, run.Bins = kept, nil
}
