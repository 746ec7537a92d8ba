package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cdnlab/cdnlab/results/internal/stats"
	"github.com/cdnlab/cdnlab/results/report"
)

// A Run is the outcome of one repeat of one point.
type Run struct {
	ID string `json:"id"`
	// Metrics are by name; the plan gives their order.
	Metrics Values           `json:"metrics,omitempty"`
	Curves  map[string]Curve `json:"curves,omitempty"`
	// Bins are the edges of the timeline's bins, in ascending seconds. Without them,
	// the X of its curves are taken for the middles of bins of one width.
	Bins []float64 `json:"bins_s,omitempty"`
	// Networks are drawn by the figures that name them.
	Networks map[string]report.Network `json:"networks,omitempty"`
	// Events are shaded in timelines.
	Events []Event `json:"events,omitempty"`
	// Files names what was written for the run by [Folder.Attach].
	Files []string `json:"files,omitempty"`
	// Warnings tell of what may mislead, such as skipped log lines, and
	// Assumptions of what the model takes for granted. Each is a sentence, which
	// the report shows once however many runs give it.
	Warnings    []string `json:"warnings,omitempty"`
	Assumptions []string `json:"assumptions,omitempty"`
	// Failure says why the run has no result. It is empty if the run succeeded.
	Failure string `json:"failure,omitempty"`
	// Build is the cdnlab that made the run. Undefined lists those of the plan's Added
	// outputs that it knew of, but had no value for. [Folder.Save] sets both.
	Build     Program  `json:"build,omitzero"`
	Undefined []Output `json:"undefined,omitempty"`
	// Elapsed is wall-clock time. It goes to the manifest and into no table.
	Elapsed time.Duration `json:"elapsed_ns"`
}

// An Event is something that happens during a run, such as a failure. Start and
// End are in seconds of simulated time; with an End of 0 it never ends.
type Event struct {
	Label string  `json:"label"`
	Start float64 `json:"start_s"`
	End   float64 `json:"end_s,omitempty"`
}

// Values maps the names of metrics to their values. One that is absent, NaN or
// infinite is undefined: it is an empty cell, and takes no part in a mean.
type Values map[string]float64

// MarshalJSON leaves out undefined values, which JSON cannot hold.
func (v Values) MarshalJSON() ([]byte, error) {
	kept := make(map[string]float64, len(v))
	for name, x := range v {
		if stats.Defined(x) {
			kept[name] = x
		}
	}
	return json.Marshal(kept)
}

// A Curve is a function sampled at finite points, in ascending X: a
// distribution, say, or a time series.
type Curve struct {
	X []float64 `json:"x"`
	Y []float64 `json:"y"`
}

// value returns a metric of the run, or NaN. A nil run has no values.
func (r *Run) value(metric string) float64 {
	if r != nil {
		if x, ok := r.Metrics[metric]; ok {
			return x
		}
	}
	return math.NaN()
}

func (r *Run) validate() error {
	for name, c := range r.Curves {
		if len(c.X) != len(c.Y) || !slices.IsSorted(c.X) {
			return fmt.Errorf("curve %q needs a Y for each X, in ascending X", name)
		}
	}
	if !slices.IsSorted(r.Bins) {
		return errors.New("the edges of the bins must ascend")
	}
	for name, n := range r.Networks {
		if err := n.Validate(); err != nil {
			return fmt.Errorf("network %q: %w", name, err)
		}
	}
	for _, e := range r.Events {
		if !stats.Defined(e.Start) || !stats.Defined(e.End) || e.Start < 0 || e.End != 0 && e.End < e.Start {
			return fmt.Errorf("event %q needs a start of 0 or more, and an end of 0 or no earlier", e.Label)
		}
	}
	for _, name := range r.Files {
		if err := checkStem("file", name); err != nil {
			return err
		}
	}
	return checkStem("run ID", r.ID)
}
