package responsetime

import (
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/surrogate"
)

// A measurement is some of what a run reports: columns, curves, a table or a log.
// Each has a file of its own.
type measurement struct {
	// metrics are its columns of runs.csv.
	metrics []results.Metric
	// describe, if set, adds its figures and tables to the plan of a scenario.
	describe func(plan *results.Plan, points []*config.Point)
	// start returns its collector for one run, or nil if that run has no use for it.
	start func(s *simulation) study.Collector
}

// measurements are in the order of their columns, figures and tables. Programs may
// count columns, so new ones go after the others.
var measurements = []measurement{
	requestCounts,
	responseTimes,
	hitRatios,
	serverTotals,
	networkTotals,
	timeline,
	holdings,
	networkMap,
	serverTable,
	linkTable,
	requestLog,
	placementBound,
	originLoad,
	clientDrops,
	resends,
	elapsedTime,
	advice,
}

// onDone is embedded by the collectors that watch only how requests end.
type onDone struct{}

func (onDone) Kinds() surrogate.EventKind { return surrogate.Done }

// atEnd is a collector that watches no request, and only looks at the ending.
type atEnd func(end *study.Ending, result *study.Result)

func (atEnd) Kinds() surrogate.EventKind { return 0 }

func (atEnd) Observe(*surrogate.Event) {}

func (collect atEnd) Collect(end *study.Ending, result *study.Result) { collect(end, result) }
