package placing

import (
	"slices"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/surrogate/placement"
)

// DescribeBound adds the columns and the figure of cdn.bound, if a point asks for it.
func DescribeBound(plan *results.Plan, points []*config.Point, unit string) {
	if !slices.ContainsFunc(points, func(p *config.Point) bool { return p.CDN.Bound }) {
		return
	}
	plan.Metrics = append(plan.Metrics,
		results.Metric{
			Name: "placement_cost", Label: "Cost of the placement", Unit: unit, Better: results.Lower,
		},
		results.Metric{Name: "lower_bound", Label: "Lower bound", Unit: unit},
		results.Metric{
			Name: "gap", Label: "Gap to the lower bound", Unit: results.Ratio, Better: results.Lower,
			Brief: true, Unbounded: true,
		})
	plan.Figures = append(plan.Figures, results.Figure{
		Name: "gap", Title: "Gap to the lower bound", Metrics: []string{"gap"},
	})
}

// Gap returns the columns of cdn.bound. The methods of a sweep share one bound.
func Gap(in *inputs.Builder, problem *placement.Problem, stored placement.Placement) (results.Values, error) {
	if !in.CDN.Bound {
		return nil, nil
	}
	cost, err := problem.Cost(stored)
	if err != nil {
		return nil, err
	}
	bound, err := in.Shared.Reference(in.BoundKey(), func() (float64, error) {
		return problem.Bound(in.CDN.BoundIterations)
	})
	values := results.Values{"placement_cost": cost, "lower_bound": bound, "gap": 0}
	if cost > bound {
		values["gap"] = cost/bound - 1
	}
	return values, err
}
