package streaming

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/clientgen"
	"github.com/cdnlab/cdnlab/internal/limits"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/surrogate/dimension"
)

func (w *world) checkOptimum(in *inputs.Builder) error {
	const key = "streaming.optimum"
	load, tooLarge := &in.Workload, limits.Exact(len(w.Origin), w.Graph.Nodes(), len(w.Graph.Links()), false)
	switch {
	case in.Streaming.Optimum == "none":
	case slices.Min(w.Origin) != slices.Max(w.Origin):
		return in.Errorf(key, "needs a single origin; set origin.nodes to 1, or do without the optimum")
	case tooLarge != nil:
		return in.Errorf(key,
			"has too many routers, or objects times routers: %v, or do without the optimum", tooLarge)
	case in.Streaming.Optimum == "expected" &&
		(load.Generate.Model != "zipf" || load.Generate.Regions > 0 || load.Drift.HalfLife > 0 ||
			w.load.Crowd != nil):
		return in.Errorf(key,
			"only a zipf workload without regions, "+
				"drift or a flash crowd has an expected value here; use hindsight")
	}
	return nil
}

// excess returns the columns that compare a run's costs with the static optimum.
func (w *world) excess(
	ctx context.Context, in *inputs.Builder, measured results.Values,
) (results.Values, error) {
	if in.Streaming.Optimum == "none" || measured["requests"] == 0 {
		return nil, nil
	}
	optimum, err := w.optimum(ctx, in)
	if err != nil {
		return nil, fmt.Errorf("the static optimum: %w", err)
	}
	if measured["refused"] > 0 {
		in.Warnf("A run that refuses streams has no excess_cost, since the optimum serves them all.")
		return results.Values{"optimal_cost": optimum}, nil
	}
	return results.Values{"optimal_cost": optimum, "excess_cost": measured["total_cost"]/optimum - 1}, nil
}

// optimum returns the least total cost of a placement that never changes, with
// the same origin, surrogates and slots, and links that are never full.
func (w *world) optimum(ctx context.Context, in *inputs.Builder) (float64, error) {
	demand, err := w.demand(in)
	if err != nil {
		return 0, err
	}
	p := &dimension.Problem{
		Graph: w.Graph, Demand: demand, Alpha: in.Streaming.Alpha, Storage: make([]float64, w.Graph.Nodes()),
		Objects: slices.Repeat([]dimension.Object{{Size: 1, BitRate: 1}}, len(w.Origin)),
	}
	room := math.Inf(1)
	if !w.Renting {
		room = float64(w.Slots)
	}
	for _, node := range w.Surrogates {
		p.Storage[node] = room
	}
	// A Problem has no origin. Demand at the origin's router that is worth more than
	// a copy puts every object there, and is then served at no cost.
	for k, origin := range w.Origin {
		p.Storage[origin] = math.Inf(1)
		p.Demand[k][origin] += p.Alpha + 1
	}
	plan, err := p.Exact(ctx)
	if err != nil {
		return 0, err
	}
	if plan.Status != dimension.Optimal {
		in.Warnf("The search for a static optimum stopped short of a proof; " +
			"optimal_cost is then the best that it found.")
	}
	if w.hasTrees() {
		in.Warnf("The static optimum may send streams up the access trees, " +
			"which the heuristics may not, so excess_cost may be too high.")
	}
	return plan.TotalCost + accessHops*float64(w.load.Requests), nil
}

// demand returns the requests for each object at each router, scaled to add up
// to the whole workload's.
func (w *world) demand(in *inputs.Builder) ([][]float64, error) {
	demand := make([][]float64, len(w.Origin))
	for k := range demand {
		demand[k] = make([]float64, w.Graph.Nodes())
	}
	total := float64(len(w.Clients))
	if in.Streaming.Optimum == "expected" {
		clients := inputs.CountByRouter(w.Graph, w.Clients)
		for k, p := range clientgen.ZipfPopularity(len(demand), in.Workload.Generate.Exponent) {
			for node, count := range clients {
				demand[k][node] = p * float64(count)
			}
		}
	} else {
		var err error
		if total, err = w.countMeasured(demand); err != nil {
			return nil, err
		}
	}
	for _, row := range demand {
		for node := range row {
			row[node] *= float64(w.load.Requests) / total
		}
	}
	return demand, nil
}

func (w *world) countMeasured(demand [][]float64) (total float64, err error) {
	requests, err := w.load.Open()
	if err != nil {
		return 0, err
	}
	for {
		r, err := requests.Next()
		if errors.Is(err, io.EOF) {
			return total, nil
		} else if err != nil {
			return 0, err
		}
		if r.Time >= w.WarmUp {
			demand[r.Object][w.Clients[r.Client]]++
			total++
		}
	}
}
