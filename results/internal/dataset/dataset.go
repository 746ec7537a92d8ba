// Package dataset holds what the runs of a sweep measured, with each metric's
// estimate at each point. Tables, figures, rankings and claims all read it, and
// none changes it. It knows nothing of folders.
package dataset

import (
	"slices"

	"github.com/cdnlab/cdnlab/results/internal/stats"
	"github.com/cdnlab/cdnlab/results/internal/sweep"
	"github.com/cdnlab/cdnlab/results/report"
)

// A Metric describes a number that runs measure, or an axis of one of their curves.
type Metric struct {
	Name, Label string
	BaseUnit    string
	// Sign turns the metric into a cost. It is 1 if lower is better, -1 if higher
	// is, and 0 if neither.
	Sign float64
	// Brief puts the metric in the short table, beside the headline.
	Brief bool
	// Beside names the metric that this one follows in the full table, if any.
	Beside string
	// Signed says that it can be negative, and Unbounded that a ratio can pass 1.
	Signed, Unbounded bool
}

// A Run is what one finished repeat of one point measured, by name.
type Run struct {
	Metrics map[string]float64
	// Curves are those that are drawn from this repeat alone.
	Curves   map[string]stats.Curve
	Networks map[string]report.Network
	Events   []Event
	// Lacks names the metrics that the run's build did not know of.
	Lacks []string
}

// An Event is something that happens during a run. With an End of 0 it never ends.
type Event struct {
	Label      string
	Start, End float64 // in seconds of simulated time
}

// A Spec says what a study measures, and how to read it.
type Spec struct {
	Sweep   *sweep.Sweep
	Metrics []Metric
	// Headline and Caveat name metrics. The caveat may be empty.
	Headline, Caveat string
	SiteNetwork      string
	Baseline         *sweep.Baseline
	Exact            bool
	MostRepeats      int
}

// A Dataset is a sweep together with those of its runs that finished.
type Dataset struct {
	*sweep.Sweep
	// Runs are by point and repeat. One that is planned but has no result is nil.
	Runs [][]*Run
	// Curves are by point. They are averaged as runs are read, so the caller fills them.
	Curves  []Curves
	Columns []*Column
	// Headline is the column by which points are ranked.
	Headline *Column
	// Caveat, unless nil, is a column that can flatter the headline.
	Caveat *Column
	// CaveatShare, unless nil, is the caveat as a share of the requests. It is not
	// among the Columns.
	CaveatShare *Column
	// Baseline, unless nil, is what differences are taken from.
	Baseline *sweep.Baseline
	// SiteNetwork, unless empty, names the network that [Dataset.Sites] tallies.
	SiteNetwork string
	// Exact says that nothing in a run is random, so that one repeat decides.
	Exact bool
	// MostRepeats is the most that any point may take.
	MostRepeats int
}

// New estimates every metric at every point, from runs by point and repeat.
func New(spec Spec, runs [][]*Run) *Dataset {
	d := &Dataset{
		Sweep: spec.Sweep, Runs: runs, Curves: make([]Curves, len(runs)),
		SiteNetwork: spec.SiteNetwork, Baseline: spec.Baseline, Exact: spec.Exact, MostRepeats: spec.MostRepeats,
	}
	for _, metric := range spec.Metrics {
		d.Columns = append(d.Columns, newColumn(metric, runs))
	}
	for _, c := range d.Columns {
		if partner := d.Column(c.Beside); partner != nil && partner.BaseUnit == c.BaseUnit {
			c.Unit = partner.Unit // since the two are read together
		}
	}
	d.Headline = d.Column(spec.Headline)
	if spec.Caveat != "" {
		d.Caveat = d.Column(spec.Caveat)
		d.CaveatShare = d.shareOfRequests(d.Caveat)
	}
	return d
}

// Column returns the column of the named metric, or nil.
func (d *Dataset) Column(name string) *Column {
	if i := slices.IndexFunc(d.Columns, func(c *Column) bool { return c.Name == name }); i >= 0 {
		return d.Columns[i]
	}
	return nil
}

// Finished counts the runs of a point that have a result.
func (d *Dataset) Finished(point int) int {
	n := 0
	for _, run := range d.Runs[point] {
		if run != nil {
			n++
		}
	}
	return n
}

// SharedRepeats counts the repeats in which both of two points have a result.
func (d *Dataset) SharedRepeats(a, b int) int {
	n := 0
	for repeat := range min(len(d.Runs[a]), len(d.Runs[b])) {
		if d.Runs[a][repeat] != nil && d.Runs[b][repeat] != nil {
			n++
		}
	}
	return n
}

// Progress counts the runs of all points that have a result, and that are planned.
func (d *Dataset) Progress() (finished, planned int) {
	for p, runs := range d.Runs {
		finished += d.Finished(p)
		planned += len(runs)
	}
	return finished, planned
}
