package plan

import (
	"math"

	"github.com/cdnlab/cdnlab/internal/limits"
	"github.com/cdnlab/cdnlab/internal/portable"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
)

// mayPause reports whether a generated workload may go for so many nanoseconds without
// a request. It takes a chance below 10⁻¹² for none.
func mayPause(w *config.Workload, pause float64) bool {
	g := &w.Generate
	if swing := float64(w.Daily.Swing); swing > 0 {
		// A cycle stretches time, most of all in its trough.
		period := float64(w.Daily.Period)
		dip := float64(swing * period / math.Pi * math.Abs(portable.Sin(math.Pi*pause/period)))
		pause = max(pause-dip, 0) / (1 + swing)
	}
	// This is the chance that one request, or a walk that it starts, falls in a given pause.
	share := min(pause/float64(g.Window), 1)
	if g.Model == "random-walk" {
		if g.Length > 1 && 2*float64(g.Think) >= pause {
			return true
		}
		if share == 1 {
			return false
		}
		share /= g.Length
	}
	requests := float64(g.Requests)
	return share < 1 && requests*portable.Pow(1-share, max(requests-2, 0)) > 1e-12
}

// mayBeLargeRing reports whether a topology may be a ring of more than so many nodes,
// counting those of its access trees.
func mayBeLargeRing(t *config.Topology, most int) bool {
	if t.File != "" {
		return true
	}
	nodes, level := t.Generate.Nodes, t.Generate.Nodes
	for _, split := range t.Generate.Splits {
		level = min(level, most+1) * min(split, most+1)
		nodes += level
	}
	return t.Generate.Model == "ring" && nodes > most
}

// mayLimitRefined reports whether a problem of the hops study may be so large that
// refined cuts its search short. Such a problem has no more nodes than the topology.
func mayLimitRefined(p *config.Point) bool {
	g := &p.Topology.Generate
	if p.Topology.File != "" || len(g.Splits) > 0 || p.Site.File != "" || p.Workload.File != "" {
		return true
	}
	effort := limits.RefinedRelax
	return effort.Passes(float64(g.Nodes), float64(p.Site.Generate.Objects)) < effort.Most
}
