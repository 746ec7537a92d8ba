package dimensioning

import (
	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/sim"
)

// planSeconds is what it takes to find the routes of a plan whose holders are known.
func planSeconds(size *cost.Scale) float64 { return size.Cells() * (300 + 20*size.Far) * cost.Ns }

// searchIsSlow reports whether the exact search takes long enough to notice, and far
// longer than the rest of the run.
func searchIsSlow(size *cost.Scale) bool { return size.ExactSeconds() > max(0.1, 5*planSeconds(size)) }

// Estimate implements [study.Study].
func (Study) Estimate(in *inputs.Builder, size *cost.Scale) (w cost.Work) {
	plan := cost.Term{
		Key: cost.SiteKey(in), What: "the plan's route for each object at each router",
		Input:   in.Plan.Method == "approximate",
		Seconds: planSeconds(size), Bytes: size.Cells() * (150 + 6*size.Far),
	}
	search := cost.Term{
		Key: "plan.method", What: "the search for a plan", Seconds: size.ExactSeconds(),
		Bytes: 100*size.Cells() + 100*size.Nodes*size.Nodes,
	}
	if in.Plan.Capacity.Limited || in.Plan.LinkCapacity.Limited {
		// Prices take many rounds, until the search has used up its steps.
		search.Seconds = max(search.Seconds, min(150*search.Seconds, cost.AllSteps))
	}
	w.Add(cost.InputTerms(in, size)...)
	w.Add(plan, cost.Term{
		Key: cost.SiteKey(in), What: "the demand for each object at each router", Input: true,
		Bytes: 16 * size.Cells(),
	})
	switch in.Plan.Method {
	case "exact":
		w.Add(search)
	case "ilp":
		variables := size.Cells() * size.Nodes
		w.Add(cost.Term{
			Key: "plan.method", What: "the integer program",
			Seconds: min(variables*1e5*cost.Ns, sim.Time(in.Plan.TimeLimit).Seconds()), Bytes: 1000 * variables,
		})
	}
	if judges(in.Point) {
		plan.Input, plan.Seconds = false, 2*plan.Seconds
		w.Add(plan, search)
	}
	return w
}
