package inputs

import (
	"errors"
	"fmt"
	"io"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate/placement"
	"github.com/cdnlab/cdnlab/traces"
)

// maxLocalDemand bounds the table of popularity by node and object, at 2 GiB.
const maxLocalDemand = 1 << 28

// A Demand is how much each node of a placement problem asks for each object.
type Demand struct {
	Rate, Popularity []float64
	Local            [][]float64 // nil if the nodes are taken to be alike
	// Span is how long the requests would take at the rate that they have within the
	// workload's span. The stragglers of a few long walks do not stretch it.
	Span sim.Time
}

// Apply returns a copy of p with this demand.
func (d Demand) Apply(p placement.Problem) *placement.Problem {
	p.Rate, p.Popularity, p.LocalPopularity = d.Rate, d.Popularity, d.Local
	return &p
}

// KnownDemand returns what cdn.demand lets a placement method know of d.
func (in *Builder) KnownDemand(d Demand) Demand {
	if !in.CDN.KnowsLocalDemand() {
		d.Local = nil
	}
	return d
}

// CheckLocalDemand refuses a table of demand by node that would be too large.
func (in *Builder) CheckLocalDemand(nodes, objects int) error {
	if int64(nodes)*int64(objects) > maxLocalDemand {
		return in.Errorf("cdn.demand",
			"demand by region for %s nodes and %s objects is more than %s numbers; use fewer of either",
			input.Count(nodes), input.Count(objects), input.Count(maxLocalDemand))
	}
	return nil
}

// CountDemand tallies a workload, given the node at which each client asks.
func (in *Builder) CountDemand(load Workload, nodeOf []int32, nodes int, byNode bool) (Demand, error) {
	objects := load.Site.Objects()
	d := Demand{Rate: make([]float64, nodes), Popularity: make([]float64, objects)}
	if byNode {
		if err := in.CheckLocalDemand(nodes, objects); err != nil {
			return d, err
		}
		d.Local = make([][]float64, nodes)
	}
	var all, inSpan float64
	requests, err := load.Open()
	for err == nil {
		var r traces.Request
		if r, err = requests.Next(); err != nil {
			break
		}
		node := nodeOf[r.Client]
		d.Rate[node]++
		all++
		d.Span = load.Span
		if r.Time <= load.Span+sim.Microsecond { // a log's span is rounded
			d.Span = r.Time
			inSpan++
		}
		d.Popularity[r.Object]++
		if byNode {
			if d.Local[node] == nil {
				d.Local[node] = make([]float64, objects)
			}
			d.Local[node][r.Object]++
		}
	}
	if 0 < inSpan && inSpan < all {
		d.Span = sim.Time(min(float64(d.Span)*all/inSpan, float64(sim.Horizon)))
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return d, err
}

// LearnDemand is [Builder.CountDemand] for what the run's placement may know. Where only
// a part of the workload is played, counting it all can take longer than the simulation,
// so runs then share the count, and none may change it.
func (in *Builder) LearnDemand(load Workload, nodeOf []int32, nodes int) (Demand, error) {
	count := func() (Demand, error) { return in.CountDemand(load, nodeOf, nodes, in.CDN.KnowsLocalDemand()) }
	if !in.Measure.PlaysPart() {
		return count()
	}
	return in.Shared.demands.get(in.DemandKey(), count)
}

// DemandKey is the same in the runs that learn the same demand.
func (in *Builder) DemandKey() string {
	return fmt.Sprint(in.CDN.KnowsLocalDemand(), in.Fingerprint("topology", "network", "site", "workload",
		"clients", "origin.nodes", "cdn.surrogates", "cdn.siting", "cdn.redirect", "cdn.learn"))
}
