package dimension

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/netmodel/topology"
)

// onRing returns a Zipf problem with all its demand at a ring's outermost level.
func onRing(t *testing.T, shape topology.Ring, objects int, exponent, alpha float64) *Problem {
	t.Helper()
	g, err := shape.Generate()
	if err != nil {
		t.Fatal(err)
	}
	p := zipfProblem(g, objects, 10000, exponent, alpha)
	if len(shape.Splits) > 0 {
		for _, demand := range p.Demand {
			clear(demand[:g.Nodes()-len(g.Leaves())])
		}
	}
	return p
}

// cheapestSubsets tries every set of holders for each object.
func cheapestSubsets(p *Problem) (total float64) {
	nodes := p.Graph.Nodes()
	hops := make([][]int, nodes)
	for n := range hops {
		hops[n] = slices.Repeat([]int{nodes}, nodes)
		hops[n][n] = 0
		for range nodes {
			for _, l := range p.Graph.Links() {
				hops[n][l.A], hops[n][l.B] = min(hops[n][l.A], hops[n][l.B]+1), min(hops[n][l.B], hops[n][l.A]+1)
			}
		}
	}
	for o, object := range p.Objects {
		best := math.Inf(1)
		for set := 1; set < 1<<nodes; set++ {
			cost, copies := 0.0, 0
			for n := range nodes {
				copies += set >> n & 1
				nearest := nodes
				for holder := range nodes {
					if set>>holder&1 == 1 {
						nearest = min(nearest, hops[n][holder])
					}
				}
				if p.MaxHops > 0 && nearest > p.MaxHops {
					cost = math.Inf(1)
				}
				cost += object.BitRate * p.Demand[o][n] * float64(1+nearest)
			}
			if copies > p.Failures {
				best = min(best, cost+p.Alpha*object.Size*float64(copies))
			}
		}
		total += best
	}
	return total
}

func analyticPlan(t *testing.T, p *Problem) *Plan {
	t.Helper()
	plan, err := p.Analytic()
	if err == nil {
		err = p.Check(plan)
	}
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestAnalyticGivesTheRingTable(t *testing.T) {
	for _, c := range [][3]float64{{0, 10000, 160}, {10, 10000, 160}, {50, 12186.691, 100}, {100, 14329.716, 70}, {500, 23707.761, 27}, {5000, 30000, 20}} {
		if plan := analyticPlan(t, paperProblem(t, 20, c[0])); math.Abs(plan.TransportCost-c[1]) > 1e-3 || plan.StorageCost != c[2] {
			t.Errorf("α = %g: got %.3f and %g, want %v", c[0], plan.TransportCost, plan.StorageCost, c[1:])
		}
	}
	if plan := analyticPlan(t, paperProblem(t, 500, 50)); math.Abs(plan.TotalCost-52622.99) > 0.01 {
		t.Errorf("500 objects cost %.2f", plan.TotalCost)
	}
}

func TestAnalyticAgreesWithBruteForceAndExact(t *testing.T) {
	shapes := []topology.Ring{
		{Nodes: 2, Splits: []int{2}}, {Nodes: 3, Splits: []int{2}}, {Nodes: 3, Splits: []int{3}}, {Nodes: 4, Splits: []int{2}},
		{Nodes: 2, Splits: []int{2, 2}}, {Nodes: 3, Splits: []int{3, 2}}, {Nodes: 4, Splits: []int{2, 3}}, {Nodes: 7, Splits: []int{2}}, {Nodes: 17},
	}
	for nodes := 2; nodes <= 12; nodes++ {
		shapes = append(shapes, topology.Ring{Nodes: nodes})
	}
	rng := rand.New(rand.NewPCG(14, 37))
	for _, shape := range shapes {
		for try := range 6 {
			p := onRing(t, shape, 8, 1.5, math.Exp(2+6*rng.Float64()))
			for o := range p.Objects {
				p.Objects[o] = Object{Size: 1 + rng.Float64(), BitRate: 1 + rng.Float64()}
			}
			if shape.Splits == nil && try > 2 {
				p.Failures, p.MaxHops = rng.IntN(shape.Nodes)/2, rng.IntN(3)
			}
			got := analyticPlan(t, p).TotalCost
			exact, err := p.Exact(t.Context())
			if err != nil || math.Abs(got/exact.TotalCost-1) > 1e-7 {
				t.Fatalf("%v, α = %g: analytic gives %g; exact %+v, %v", shape, p.Alpha, got, exact, err)
			}
			if p.Graph.Nodes() <= 14 {
				if want := cheapestSubsets(p); math.Abs(got/want-1) > 1e-9 {
					t.Errorf("%v, α = %g: got %g, brute force %g", shape, p.Alpha, got, want)
				}
			}
		}
	}
}

func TestAnalyticSaysWhenToUseExact(t *testing.T) {
	plain, trees := topology.Ring{Nodes: 4}, topology.Ring{Nodes: 4, Splits: []int{2}}
	for want, c := range map[string]struct {
		shape topology.Ring
		spoil func(*Problem)
	}{
		"not a ring":       {plain, func(p *Problem) { p.Graph, _ = topology.New(4, p.Graph.Links()[1:]) }},
		"storage per node": {plain, func(p *Problem) { p.Storage = []float64{9, 9, 9, 9} }},
		"link capacity":    {plain, func(p *Problem) { p.LinkCapacity = []float64{9, 9, 9, 9} }},
		"delay limit":      {plain, func(p *Problem) { p.Graph, p.MaxDelay = p.Graph.WithDefaults(0, 1), 1 }},
		"different costs":  {plain, func(p *Problem) { p.LinkCost = []float64{1, 2, 1, 1} }},
		"uneven":           {plain, func(p *Problem) { p.Demand[1][2]++ }},
		"at the leaves":    {trees, func(p *Problem) { p.Demand[1][2]++ }},
		"failures":         {trees, func(p *Problem) { p.Failures = 1 }},
		"split of 1":       {topology.Ring{Nodes: 4, Splits: []int{2, 1}}, func(*Problem) {}},
	} {
		p := onRing(t, c.shape, 3, 1, 50)
		c.spoil(p)
		if _, err := p.Analytic(); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "exact") {
			t.Errorf("%s: got %v", want, err)
		}
	}
	p := onRing(t, plain, 3, 1, 50)
	p.Failures = 4
	if infeasible, ok := errors.AsType[*InfeasibleError](p.ValidateRing()); !ok || infeasible.Constraint != FailureLimit {
		t.Errorf("four failures among four nodes: got %v", p.ValidateRing())
	}
}

func TestExactProvesTheFormulasOnLargeRings(t *testing.T) {
	for _, c := range []struct {
		shape    topology.Ring
		failures int
	}{
		{topology.Ring{Nodes: 160}, 0}, {topology.Ring{Nodes: 80}, 12}, {topology.Ring{Nodes: 11}, 10},
		{topology.Ring{Nodes: 40, Splits: []int{2}}, 0},
	} {
		p := onRing(t, c.shape, 20, 0.7, 50)
		p.Failures = c.failures
		want, err := p.Analytic()
		if err != nil {
			t.Fatal(err)
		}
		// Branch and bound leaves a gap after fifty times these steps.
		got, err := p.exact(t.Context(), 200_000_000)
		if err != nil {
			t.Fatal(err)
		}
		if got.Status != Optimal || math.Abs(got.TotalCost/want.TotalCost-1) > 1e-12 {
			t.Errorf("%v: %s plan costs %v, want %v", c, got.Status, got.TotalCost, want.TotalCost)
		}
	}
}

func TestRingSolverAgreesWithBranching(t *testing.T) {
	rng, solved := rand.New(rand.NewPCG(5, 6)), 0
	shapes := []topology.Ring{
		{Nodes: 17}, {Nodes: 22}, {Nodes: 6, Splits: []int{2}}, {Nodes: 5, Splits: []int{1, 2}},
		{Nodes: 2, Splits: []int{3, 2}},
	}
	for trial := range 200 {
		p := onRing(t, shapes[trial%len(shapes)], 3, 1, math.Exp(9*rng.Float64()))
		for _, demand := range p.Demand {
			for n := range demand {
				demand[n] = float64(rng.IntN(4) * rng.IntN(100))
			}
		}
		p.MaxHops, p.Failures = rng.IntN(2)*rng.IntN(5), rng.IntN(2)*rng.IntN(9)
		if rng.IntN(2) == 0 {
			for range p.Graph.Links() {
				p.LinkCost = append(p.LinkCost, float64(rng.IntN(5)))
			}
		}
		dynamic, branching := newExactSearch(t.Context(), p, exactWork), newExactSearch(t.Context(), p, exactWork)
		branching.ring = nil
		bound := dynamic.run()
		if !branching.closes(branching.run()) || !dynamic.closes(bound) || math.Abs(dynamic.cost/branching.cost-1) > 1e-8 {
			t.Fatalf("trial %d: the cost is %v with a bound of %v, want %v", trial, dynamic.cost, bound, branching.cost)
		}
		if dynamic.ring == nil || p.Failures > 0 && dynamic.ring.counted == nil {
			continue
		}
		// The program alone must be right, with no local search after it.
		least := dynamic.access
		for o := range p.Objects {
			dynamic.pose(o, make([]float64, len(dynamic.capacity)))
			holders, cost := dynamic.ring.solve(&dynamic.site, p.Demand[o])
			if its := dynamic.site.ranked(dynamic.site.complete(holders)); math.Abs(its-cost) > 1e-9*cost {
				t.Fatalf("trial %d: holders %v cost %v, not %v", trial, holders, its, cost)
			}
			least += cost
		}
		if math.Abs(least/branching.cost-1) > 1e-8 {
			t.Fatalf("trial %d: the program gives %v, want %v", trial, least, branching.cost)
		}
		solved++
	}
	if solved < 50 {
		t.Errorf("only %d trials used the program", solved)
	}
}
