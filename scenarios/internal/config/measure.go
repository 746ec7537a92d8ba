package config

import (
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// Measure says what is measured and written.
type Measure struct {
	WarmUp   keys.Duration `key:"warm_up" default:"0" range:"0..3650d" label:"Warm-up" doc:"Requests that start before this are played, and count only in the timeline."`
	Play     keys.Share    `key:"play" default:"100%" frozen:"100%" range:"0.0001%..100%" label:"Share played" doc:"Share of the workload's span that is simulated, from its start. Placement still learns from all of it."`
	Interval keys.Duration `key:"interval" range:"1ms..3650d" doc:"Width of the timeline's bins; by default about a hundredth of the workload. Giving it draws the timeline even where nothing changes over time."`
	Tables   bool          `key:"tables" default:"true" doc:"Whether to write surrogates.csv and links.csv."`
	Requests bool          `key:"requests" default:"false" doc:"Whether each run writes a line for every request. The results folder's files.csv lists the logs."`
}

// PlaysPart reports whether the simulation stops short of the workload's end.
func (m *Measure) PlaysPart() bool { return 0 < m.Play && m.Play < 1 }
