// Package cooperation asks whether two nodes should split their storage (Kangasharju,
// Roberts and Ross 2002, §6). Both keep the L most popular objects, and they share
// out the next 2(K − L).
package cooperation

import (
	"context"
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/clientgen"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
)

// Study implements [study.Study].
type Study struct{}

// Keys implements [study.Study].
func (Study) Keys() keys.Variant {
	return keys.Variant{
		Name: "cooperation", Uses: []string{"cooperation"},
	}
}

// Describe implements [study.Study].
func (Study) Describe(points []*config.Point) results.Plan {
	curve := results.Figure{
		Name: "gain-by-split", Title: "Gain from each split", Curve: "gain",
		CurveX: results.Metric{Label: "Objects kept by both, L"},
		CurveY: results.Metric{Label: "Gain", Unit: "hops"},
	}
	if slices.ContainsFunc(points, func(p *config.Point) bool {
		return p.Cooperation.OriginDistance != points[0].Cooperation.OriginDistance
	}) {
		curve.Series = "cooperation.origin_distance"
	}
	return results.Plan{
		Headline: "gain_hops", Exact: true,
		Metrics: []results.Metric{
			{Name: "gain_hops", Label: "Gain from the best split", Unit: "hops"},
			{Name: "best_shared", Label: "Objects kept by both", Brief: true},
			{Name: "independent_hops", Label: "Mean hops without cooperation", Brief: true},
			{Name: "cooperative_hops", Label: "Mean hops with the best split"},
			{Name: "break_even_hops", Label: "Break-even hops to the origins"},
		},
		Figures: []results.Figure{
			{Name: "gain", Title: "Gain from the best split", Metrics: []string{"gain_hops"}}, curve,
		},
	}
}

// Check implements [study.Study].
func (Study) Check(in *inputs.Builder, _ *cost.Scale) error {
	if c := in.Cooperation; c.Capacity > c.Objects {
		return in.Errorf("cooperation.capacity",
			"%d is more than the %d objects; lower it, or raise cooperation.objects", c.Capacity, c.Objects)
	}
	return nil
}

// Run implements [study.Study].
func (Study) Run(_ context.Context, in *inputs.Builder, _ study.Files) (study.Result, error) {
	const curvePoints = 200
	p := newPair(in.Cooperation)
	best, stride := p.Capacity, max(p.Capacity/curvePoints, 1)
	var curve results.Curve
	for shared := range p.Capacity + 1 {
		if p.gain(shared) > p.gain(best) {
			best = shared
		}
		if shared%stride == 0 || shared == p.Capacity {
			curve.X, curve.Y = append(curve.X, float64(shared)), append(curve.Y, p.gain(shared))
		}
	}
	return study.Result{Run: results.Run{
		Metrics: results.Values{
			"gain_hops": p.gain(best), "best_shared": float64(best), "break_even_hops": p.breakEven(),
			"independent_hops": p.independent(), "cooperative_hops": p.independent() - p.gain(best),
		},
		Curves: map[string]results.Curve{"gain": curve},
		Assumptions: []string{
			"The two nodes have equal request rates and storage, and objects are of one size. " +
				"Nothing is random, so repeats are all alike.",
		},
	}}, nil
}

// pair holds the equations of §6.
type pair struct {
	config.Cooperation
	upTo []float64 // upTo[j] is the popularity of the j most popular objects
}

func newPair(c config.Cooperation) pair {
	upTo := make([]float64, c.Objects+1)
	for j, p := range clientgen.ZipfPopularity(c.Objects, c.Exponent) {
		upTo[j+1] = upTo[j] + p
	}
	return pair{c, upTo}
}

// between is the popularity of the objects of rank after+1 to last.
func (p pair) between(after, last int) float64 { return p.upTo[min(last, p.Objects)] - p.upTo[after] }

// independent is equation 3.
func (p pair) independent() float64 {
	return float64(p.OriginDistance * p.between(p.Capacity, p.Objects))
}

// gain is equation 5, with both nodes d_avg from every origin.
func (p pair) gain(shared int) float64 {
	last := 2*p.Capacity - shared
	return float64(p.OriginDistance*p.between(p.Capacity, last)) - float64(p.Distance/2*p.between(shared, last))
}

// breakEven is equation 7 at L = K − 1, where it is least. It is undefined if
// one node holds every object.
func (p pair) breakEven() float64 {
	if p.Capacity == p.Objects {
		return math.NaN()
	}
	return p.Distance / 2 * p.between(p.Capacity-1, p.Capacity+1) / p.between(p.Capacity, p.Capacity+1)
}

// Estimate implements [study.Study].
func (Study) Estimate(in *inputs.Builder, _ *cost.Scale) (w cost.Work) {
	objects := float64(in.Cooperation.Objects)
	w.Add(cost.Term{
		Key: "cooperation.objects", What: "the objects' popularities", Seconds: objects * 70 * cost.Ns,
		Bytes: 16 * objects,
	})
	return w
}
