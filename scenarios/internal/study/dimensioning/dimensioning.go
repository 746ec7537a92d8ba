// Package dimensioning asks how many copies pay for themselves, where they go, and
// what storage and link capacity they need (Wauters et al. 2006, §3–5).
package dimensioning

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/cdnlab/cdnlab/internal/limits"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/results/report"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/surrogate/dimension"
)

const (
	objectsTable  = "objects.csv"
	nodesTable    = "nodes.csv"
	planPlacement = "placement.csv"
	programFile   = "program.lp"
	planDrawing   = "plan"
)

// Study implements [study.Study].
type Study struct{}

// Keys implements [study.Study].
func (Study) Keys() keys.Variant {
	return keys.Variant{
		Name:   "dimensioning",
		Uses:   []string{"topology", "network.link_delay", "site", "workload", "plan"},
		Except: []string{"workload.flash_crowd", "workload.daily", "workload.drift"},
		Defaults: map[string]string{
			"topology.generate.model":    "ring",
			"topology.generate.nodes":    "8",
			"site.generate.model":        "unit",
			"site.generate.objects":      "20",
			"workload.generate.model":    "zipf",
			"workload.generate.requests": "10000",
			"workload.generate.exponent": "0.7",
		},
	}
}

// Describe implements [study.Study].
func (Study) Describe(points []*config.Point) results.Plan {
	plan := results.Plan{
		Headline: "total_cost", Exact: !slices.ContainsFunc(points, plansAtRandom),
		Metrics: []results.Metric{
			{Name: "transport_cost", Label: "Transport cost", Brief: true},
			{Name: "storage_cost", Label: "Storage cost", Brief: true},
			{Name: "total_cost", Label: "Total cost", Better: results.Lower},
			{Name: "lower_bound", Label: "Lower bound"},
			{Name: "gap", Label: "Proven gap", Unit: results.Ratio, Brief: true, Unbounded: true},
			{Name: "copies", Label: "Copies"},
			{Name: "max_storage", Label: "Most storage at a node"},
			{Name: "max_link_load", Label: "Most load on a link"},
		},
		Tables: []string{objectsTable, nodesTable, study.LinksTable},
	}
	// Joined, the placements of several runs would read as one.
	if len(points) == 1 && points[0].Repeats == 1 {
		plan.Tables = append(plan.Tables, planPlacement)
	}
	some := func(test func(*config.Point) bool) bool { return slices.ContainsFunc(points, test) }
	add := func(f results.Figure, metrics ...results.Metric) {
		for _, m := range metrics {
			plan.Metrics, f.Metrics = append(plan.Metrics, m), append(f.Metrics, m.Name)
		}
		if len(points) > 1 {
			plan.Figures = append(plan.Figures, f)
		}
	}
	judge := []string{"plan.judge"}
	if some(func(p *config.Point) bool { return len(p.Topology.Generate.Splits) > 0 }) {
		add(results.Figure{Name: "hubs", Title: "Requests served in the access trees", Held: judge},
			results.Metric{Name: "hub_share", Label: "Requests served by hubs", Unit: results.Ratio})
	}
	add(results.Figure{
		Name: "costs", Title: "Transport and storage cost",
		Metrics: []string{"transport_cost", "storage_cost"}, Held: judge,
	})
	if some(func(p *config.Point) bool { return p.Plan.Method == "approximate" }) {
		add(results.Figure{Name: "design-rules", Title: "Costs that the design rules predict", Held: judge},
			results.Metric{Name: "predicted_transport_cost", Label: "Predicted transport cost"},
			results.Metric{Name: "predicted_storage_cost", Label: "Predicted storage cost"})
	}
	describeJudging(&plan, points)
	giveCostUnits(plan.Metrics, points)
	plan.Figures = append(plan.Figures, results.Figure{
		Name: "plan", Title: "Storage and link load", Network: planDrawing, Held: judge,
	})
	return plan
}

// Check implements [study.Study].
func (Study) Check(in *inputs.Builder, size *cost.Scale) error {
	w, err := newWorld(in)
	if err != nil {
		return err
	}
	graph := w.problem.Graph
	size.CountGraph(graph)
	if judges(in.Point) {
		if _, err := w.judgedDemand(in); err != nil {
			return err
		}
	}
	switch in.Plan.Method {
	case "analytic":
		err = w.problem.ValidateRing()
	case "approximate":
		_, err = w.problem.Approximate()
	case "exact":
		err = cmp.Or(limits.Exact(len(w.problem.Objects), graph.Nodes(), len(graph.Links()),
			in.Plan.LinkCapacity.Limited), w.problem.Screen())
		if searchIsSlow(size) && w.problem.ValidateRing() == nil {
			in.WarnAtf("plan.method",
				"exact searches this ring for a plan that analytic gives by formula, and far sooner")
		}
	default:
		err = w.problem.Screen()
	}
	if err != nil {
		return planError(in, err)
	}
	return nil
}

// Run implements [study.Study].
func (Study) Run(ctx context.Context, in *inputs.Builder, files study.Files) (study.Result, error) {
	w, err := newWorld(in)
	if err != nil {
		return study.Result{}, err
	}
	plan, err := solve(ctx, in, w.problem, files)
	if err != nil {
		return study.Result{}, planError(in, err)
	}
	if plan.Status == dimension.Stopped && in.Plan.Method != "approximate" {
		in.Warnf("The %s method stopped short of proving a plan optimal; "+
			"the column gap says how much a better one could save.", in.Plan.Method)
	}
	run := results.Run{Metrics: w.metrics(in, plan), Assumptions: []string{
		"Each request costs its object's size for every link that it crosses, and for one access " +
			"link. The total cost is that transport cost plus α times the size of all copies. " +
			"There is no origin, and there are no queues.",
	}}
	if judges(in.Point) {
		judged, err := w.judge(ctx, in, plan)
		if err != nil {
			return study.Result{}, err
		}
		maps.Copy(run.Metrics, judged)
	}
	if in.Repeat == 0 {
		run.Assumptions = append(run.Assumptions, in.DescribeGraph(w.problem.Graph))
		run.Networks = map[string]report.Network{planDrawing: w.drawing(plan)}
	}
	return study.Result{Run: run, Tables: w.tables(plan)}, nil
}

// constraintKeys are the keys that set each constraint.
var constraintKeys = map[dimension.Constraint]string{
	dimension.StorageLimit: "plan.capacity", dimension.LinkLimit: "plan.link_capacity",
	dimension.HopLimit: "plan.max_hops", dimension.DelayLimit: "plan.max_delay",
	dimension.FailureLimit: "plan.failures", dimension.Reach: "plan.capacity",
}

// planError puts an error at the key of the constraint that cannot be met, or
// else at the method.
func planError(in *inputs.Builder, err error) error {
	if infeasible, ok := errors.AsType[*dimension.InfeasibleError](err); ok {
		return in.Errorf(constraintKeys[infeasible.Constraint], "%v", err)
	}
	return in.Errorf("plan.method", "%s: %v", in.Plan.Method, err)
}

func solve(
	ctx context.Context, in *inputs.Builder, p *dimension.Problem, files study.Files,
) (*dimension.Plan, error) {
	switch in.Plan.Method {
	case "analytic":
		return p.Analytic()
	case "approximate":
		return p.Approximate()
	case "exact":
		return p.Exact(ctx)
	}
	if err := files.Write(programFile, p.WriteLP); err != nil {
		return nil, err
	}
	ilp := dimension.ILP{Solver: in.Plan.Solver, TimeLimit: time.Duration(in.Plan.TimeLimit)}
	if ilp.Solver == "any" {
		ilp.Solver = ""
	}
	plan, err := ilp.Solve(ctx, p)
	if path := files.Path(programFile); err != nil && path != "" {
		err = fmt.Errorf("%w; the program is in %s", err, path)
	}
	return plan, err
}

func (w *world) metrics(in *inputs.Builder, plan *dimension.Plan) results.Values {
	values := results.Values{
		"transport_cost": plan.TransportCost, "storage_cost": plan.StorageCost,
		"total_cost":  settled(plan.TotalCost),
		"lower_bound": settled(plan.Bound), "gap": plan.Gap(),
		"copies":      float64(len(slices.Concat(plan.Holders...))),
		"max_storage": slices.Max(plan.Storage), "max_link_load": slices.Max(append(plan.Load, 0)),
		"predicted_transport_cost": plan.TransportCost, "predicted_storage_cost": plan.StorageCost,
	}
	if levels := w.problem.Graph.RingLevels(); levels != nil {
		served, inTrees := w.served(plan), 0.0
		for _, node := range slices.Concat(levels[1:]...) {
			inTrees += served[node]
		}
		values["hub_share"] = inTrees / w.requests
	}
	if in.Plan.Method == "approximate" {
		values["predicted_transport_cost"], values["predicted_storage_cost"] = w.predict(in)
	}
	return values
}

// plansAtRandom reports whether the topology, site or demand of a plan may be drawn.
func plansAtRandom(p *config.Point) bool {
	return p.Topology.File == "" && p.Topology.Generate.Model != "ring" || p.Workload.Generate.Regions > 0 ||
		p.Workload.File == "" && (p.Site.Generate.Model != "unit" || p.Workload.Generate.Model != "zipf")
}

// giveCostUnits gives the costs of dimensioning the units that follow from the
// site, unless that differs between points.
func giveCostUnits(metrics []results.Metric, points []*config.Point) {
	counted := func(p *config.Point) bool { return p.Site.Generate.Model == "unit" }
	if slices.ContainsFunc(points, func(p *config.Point) bool { return counted(p) != counted(points[0]) }) {
		return
	}
	objects := slices.ContainsFunc(points, counted)
	for i, m := range metrics {
		if strings.HasSuffix(m.Name, "transport_cost") {
			metrics[i].Unit = cost.If(objects, "object-hops", "byte-hops")
		} else if strings.HasSuffix(m.Name, "storage_cost") {
			metrics[i].Unit = cost.If(objects, "objects", results.Bytes)
		}
	}
}
