package dimensioning

import (
	"cmp"
	"context"
	"slices"

	"github.com/cdnlab/cdnlab/clientgen"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/surrogate/dimension"
)

func judges(p *config.Point) bool { return p.Uses("plan.judge") }

// judgedSpread returns where the judged requests are made.
func judgedSpread(p *config.Point) config.PlanDemand {
	d, j := p.Plan.Demand, p.Plan.Judge
	d.File, d.BusyNode = cmp.Or(j.File, d.File), cmp.Or(j.BusyNode, d.BusyNode)
	if p.Uses("plan.judge.busy_share") {
		d.BusyShare = j.BusyShare
	}
	return d
}

func describeJudging(plan *results.Plan, points []*config.Point) {
	if !slices.ContainsFunc(points, judges) {
		return
	}
	plan.Metrics = append(plan.Metrics,
		results.Metric{Name: "judged_transport_cost", Label: "Transport cost as judged"},
		results.Metric{Name: "judged_total_cost", Label: "Total cost as judged"},
		results.Metric{Name: "replanned_transport_cost", Label: "Transport cost if replanned"},
		results.Metric{
			Name: "judged_excess", Label: "Total cost above replanning", Unit: results.Ratio, Brief: true,
			Signed: true, Unbounded: true,
		})
	f := results.Figure{
		Name: "judged", Title: "The plan under another demand",
		Metrics: []string{"judged_transport_cost", "judged_excess"},
	}
	if slices.ContainsFunc(points, func(p *config.Point) bool { return judgedSpread(p).BusyShare > 0 }) {
		plan.Metrics = append(plan.Metrics,
			results.Metric{Name: "best_transport_cost", Label: "Transport cost, best case"},
			results.Metric{Name: "worst_transport_cost", Label: "Transport cost, worst case"})
		f.Metrics = []string{
			"best_transport_cost", "worst_transport_cost", "replanned_transport_cost", "judged_excess",
		}
	}
	if slices.ContainsFunc(points, func(p *config.Point) bool { return p.Plan.Judge != points[0].Plan.Judge }) {
		f.Held = []string{"plan.method"}
	}
	if len(points) > 1 {
		plan.Figures = append(plan.Figures, f)
	}
}

func (w *world) judgedPopularity(in *inputs.Builder) []float64 {
	if in.Uses("plan.judge.exponent") {
		return scaledTo(1, clientgen.ZipfPopularity(w.site.Objects(), in.Plan.Judge.Exponent))
	}
	return w.popularity
}

// under returns the problem with the judged popularity, and the given shares of
// the requests at its nodes.
func (w *world) under(in *inputs.Builder, weights []float64) (_ *dimension.Problem, err error) {
	p := *w.problem
	p.Demand, err = w.demand(in, w.judgedPopularity(in), weights)
	return &p, err
}

// judgedDemand returns the problem under the judged demand.
func (w *world) judgedDemand(in *inputs.Builder) (*dimension.Problem, error) {
	spread := judgedSpread(in.Point)
	if in.Plan.Judge.BusyNode != "" && spread.BusyShare == 0 {
		in.WarnAtf("plan.judge.busy_node", "set aside: there is no busy_share")
	}
	weights, err := askingWeights(in, w.problem.Graph, "plan.judge", spread)
	if err != nil {
		return nil, err
	}
	return w.under(in, weights)
}

// judge prices a plan's copies under the judged demand, beside a plan made for it.
func (w *world) judge(ctx context.Context, in *inputs.Builder, plan *dimension.Plan) (results.Values, error) {
	p, err := w.judgedDemand(in)
	if err != nil {
		return nil, err
	}
	judged, err := p.Judge(plan.Holders)
	if err != nil {
		return nil, err
	}
	if broken := p.Check(judged); broken != nil {
		in.Warnf("Under the judged demand, with each request served by its nearest copy, "+
			"the plan breaks a constraint: %v.", broken)
	}
	values := results.Values{
		"judged_transport_cost": judged.TransportCost, "judged_total_cost": judged.TotalCost,
	}
	if replanned, err := p.Exact(ctx); err != nil {
		in.Warnf("There is no plan for the judged demand to compare with: %v.", err)
	} else {
		values["replanned_transport_cost"] = replanned.TransportCost
		values["judged_excess"] = settled(judged.TotalCost/replanned.TotalCost) - 1
		if replanned.Status != dimension.Optimal {
			in.Warnf("The plan for the judged demand is not proven optimal, so judged_excess may be too low.")
		}
	}
	if judgedSpread(in.Point).BusyShare > 0 {
		values["best_transport_cost"], values["worst_transport_cost"], err = w.extremes(in, plan)
	}
	return values, cmp.Or(err, ctx.Err())
}

// extremes returns the least and the greatest transport cost as each node with
// demand takes its turn at being the busy one. The cost is linear in the nodes'
// shares, so one judgement gives them all.
func (w *world) extremes(in *inputs.Builder, plan *dimension.Plan) (best, worst float64, err error) {
	spread := judgedSpread(in.Point)
	busy := float64(spread.BusyShare)
	spread.BusyShare, spread.BusyNode = 0, ""
	weights, err := askingWeights(in, w.problem.Graph, "plan.judge", spread)
	if err != nil {
		return 0, 0, err
	}
	p, err := w.under(in, weights)
	if err != nil {
		return 0, 0, err
	}
	calm, err := p.Judge(plan.Holders)
	if err != nil {
		return 0, 0, err
	}
	var costs []float64
	for node, weight := range weights {
		var own float64
		for k, object := range p.Objects {
			own += float64(object.BitRate * p.Demand[k][node] * (p.AccessCost +
				float64(len(calm.Routes[k][node].Arcs))))
		}
		if weight == 1 {
			costs = append(costs, own)
		} else if weight > 0 {
			costs = append(costs, busy*own/weight+(1-busy)*(calm.TransportCost-own)/(1-weight))
		}
	}
	return slices.Min(costs), slices.Max(costs), nil
}
