package streaming

import (
	"math"

	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/sim"
)

// Estimate implements [study.Study].
func (Study) Estimate(in *inputs.Builder, size *cost.Scale) (w cost.Work) {
	s := &in.Streaming
	// A search spreads until it meets a copy, and goes only up an access tree.
	routers := cost.If(len(in.Topology.Generate.Splits) > 0,
		float64(in.Topology.Generate.Nodes+len(in.Topology.Generate.Splits)), size.Nodes)
	reached := min(routers/2, 2*size.Objects/max(float64(s.Slots), 1)*math.Sqrt(routers))
	live := size.Requests * min(sim.Time(s.Duration).Seconds()/size.Seconds, 1)
	w.Bins = study.CountBins(in.Point, size.Seconds)
	w.Add(cost.InputTerms(in, size)...)
	w.Add(
		cost.DriftTerm(in, size, cost.If(s.Optimum == "hindsight", 2.0, 1)),
		cost.Term{
			Key: cost.GraphKey(in), What: "the links' loads",
			Seconds: w.Bins * size.Links * 50 * cost.Ns, Bytes: 800 * size.Links,
		},
		cost.Term{
			Key: cost.LoadKey(in, "requests"), What: "the streams that play at once",
			Seconds: size.Requests * (600 + 120*reached) * cost.Ns, Bytes: 150 * live,
		},
		cost.Term{
			Key: cost.SiteKey(in), What: "each surrogate's account of each object",
			Bytes: 130 * cost.Filled(size.Nodes*size.Objects, size.Requests*min(size.Far, 3)/2),
		})
	if s.Optimum != "none" {
		w.Add(cost.Term{
			Key: "streaming.optimum", What: "the search for the optimum", Seconds: size.ExactSeconds(),
			Bytes: 250 * size.Cells(),
		})
	}
	return w
}
