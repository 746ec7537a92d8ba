package results

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/cdnlab/cdnlab/results/internal/figures"
	"github.com/cdnlab/cdnlab/results/internal/format"
)

// A Figure asks for a plot of Metrics, a Curve, a Timeline, Columns or a Network.
// Swept keys that are neither X nor Series become panels, and then separate figures.
type Figure struct {
	// Name is the stem of the files in plots/, with the characters of a run ID.
	Name  string `json:"name"`
	Title string `json:"title,omitempty"`
	// Metrics are drawn against X with 95% intervals, a panel each.
	Metrics []string `json:"metrics,omitempty"`
	// Stacked draws the Metrics as the parts of a bar instead, whose sum CurveY names.
	Stacked bool `json:"stacked,omitempty"`
	// Curve names one of the runs' curves, which is averaged over the repeats.
	// CurveX and CurveY give its axes a Label and a Unit. The curve "response" is a
	// distribution over the requests that completed, so if the plan has the metrics
	// "completed" and "requests", it is drawn up to their ratio.
	Curve  string `json:"curve,omitempty"`
	CurveX Metric `json:"curve_x,omitzero"`
	CurveY Metric `json:"curve_y,omitzero"`
	// Timeline names curves of the runs, a panel each, with X in seconds of
	// simulated time and Y in the Metric's Unit. The X are the middles of the
	// runs' Bins, and one that is absent is a gap. The runs' Events are shaded.
	Timeline []Metric `json:"timeline,omitempty"`
	// Columns names curves of the first repeat, whose Y are piled up at each X for
	// a few points. CurveX and CurveY name the axes, and Legend the curves.
	Columns []Metric `json:"columns,omitempty"`
	Legend  string   `json:"legend,omitempty"`
	// Network names one of the runs' networks, which is drawn for a few points.
	Network string `json:"network,omitempty"`
	// Method, if all points have the same, gives a lone series its style.
	Method string `json:"method,omitempty"`
	// Held names keys, or sections of them. Of those that are swept, the figure
	// shows only the first value.
	Held []string `json:"held,omitempty"`
	// At holds swept keys at other values, each given by its index.
	At map[string]int `json:"at,omitempty"`
	// Most, if not 0, limits the figures or networks that are drawn. They are
	// spread evenly over the sweep.
	Most int `json:"most,omitempty"`
	// X, Series and Panels name swept keys. By default X is the numeric key with
	// the most values, and Series is the key that compares methods.
	X      string   `json:"x,omitempty"`
	Series string   `json:"series,omitempty"`
	Panels []string `json:"panels,omitempty"`

	// Best names a swept key, and makes a map for each of the Metrics. It has a cell for each
	// value of X and of Rows, which names the value of that key that is best there.
	Best string `json:"best,omitempty"`
	Rows string `json:"rows,omitempty"`
	// MarkAt frames the cells that have these values, by index, and Mark says what they are.
	Mark   string         `json:"mark,omitempty"`
	MarkAt map[string]int `json:"mark_at,omitempty"`
}

// spec returns the figure as package figures takes it.
func (f Figure) spec() figures.Spec {
	return figures.Spec{
		Name: f.Name, Title: f.Title,
		Metrics: f.Metrics, Stacked: f.Stacked,
		Curve: f.Curve, CurveX: f.CurveX.internal(), CurveY: f.CurveY.internal(),
		Timeline: convertAll(f.Timeline, Metric.internal),
		Columns:  convertAll(f.Columns, Metric.internal), Legend: f.Legend,
		Network: f.Network, Method: f.Method,
		Held: f.Held, At: f.At, Most: f.Most,
		X: f.X, Series: f.Series, Panels: f.Panels,
		Best: f.Best, Rows: f.Rows, Mark: f.Mark, MarkAt: f.MarkAt,
	}
}

func (p *Plan) validateFigure(f Figure) error {
	kinds := 0
	for _, n := range []int{len(f.Metrics), len(f.Curve), len(f.Timeline), len(f.Network), len(f.Columns)} {
		kinds += min(n, 1)
	}
	if kinds != 1 {
		return errors.New("give one of metrics, a curve, a timeline, columns and a network")
	}
	for _, m := range f.Metrics {
		if p.metric(m) < 0 {
			return fmt.Errorf("%q is not among the plan's metrics", m)
		}
	}
	for _, k := range slices.AppendSeq([]string{f.X, f.Series, f.Best, f.Rows}, maps.Keys(f.MarkAt)) {
		if k != "" && p.key(k) < 0 {
			return fmt.Errorf("%q is not a swept key", k)
		}
	}
	for _, k := range f.Panels {
		if p.key(k) < 0 || k == f.X || k == f.Series || len(f.Timeline) > 0 {
			return fmt.Errorf("%q cannot make panels, "+
				"which takes a swept key with no other role, and no timeline", k)
		}
	}
	if f.X != "" && (f.X == f.Series || len(f.Metrics) == 0) {
		return fmt.Errorf("%q cannot be x, since it is the series or the figure is a curve or a timeline", f.X)
	}
	return cmp.Or(p.validateMap(f), checkStem("name", f.Name))
}

// validateMap checks a figure whose keys and metrics are the plan's.
func (p *Plan) validateMap(f Figure) error {
	roles := append([]string{f.X, f.Best, f.Rows}, f.Panels...)
	roles = slices.DeleteFunc(roles, func(k string) bool { return k == "" })
	switch {
	case f.Best == "" && f.Rows == "" && f.MarkAt == nil:
	case f.Best == "" || f.Series != "" || f.Stacked || len(f.Metrics) == 0:
		return errors.New("a map of winners takes best and metrics, and no series and no stack")
	case len(format.Distinct(slices.Clone(roles))) < len(roles):
		return errors.New("a swept key has two roles; keep one")
	case slices.ContainsFunc(f.Metrics, func(m string) bool { return p.Metrics[p.metric(m)].Better == "" }):
		return errors.New("a metric is neither better low nor high, so it has no winner; choose another")
	}
	return nil
}
