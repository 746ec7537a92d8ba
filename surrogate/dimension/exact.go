package dimension

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cdnlab/cdnlab/internal/limits"
	"github.com/cdnlab/cdnlab/netmodel/topology"
)

const (
	// exactWork bounds a search, in steps of about one entry of a cost table.
	// An eighth as much again may go to branching.
	exactWork = 12_000_000_000
	// labelWork is the steps that a router takes for one label.
	labelWork = 25

	// A plan within optimalGap of its bound is optimal. The bound of one object
	// is proven to tightTolerance, or at worst looseTolerance while prices are sought.
	optimalGap, tightTolerance, looseTolerance = 1e-7, 1e-9, 1e-3
)

// Exact finds the cheapest plan with no outside solver.
//
// Each object by itself is a facility location problem, solved by branch and
// bound, or by dynamic programming on a large ring without capacities.
// If the answers overfill a node or link, the capacities get Lagrangian
// prices, which give a lower bound and guide a repair into a plan; and branching
// on copies and on the arcs of paths closes the gap.
//
// Effort is counted in steps, so a problem always gets the same plan. When the
// steps run out, the plan is [Stopped] and has a proven Bound; otherwise it is
// [Optimal] to one part in 10⁷. The error is an [*InfeasibleError] only with a
// proof, [ErrNoPlan] if the steps ran out first, or that of the context.
func (p *Problem) Exact(ctx context.Context) (*Plan, error) { return p.exact(ctx, exactWork) }

func (p *Problem) exact(ctx context.Context, work int64) (*Plan, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	nodes, objects := p.Graph.Nodes(), len(p.Objects)
	if err := limits.Exact(objects, nodes, p.arcs()/2, p.LinkCapacity != nil); err != nil {
		return nil, err
	}
	if err := p.countRoom(); err != nil {
		return nil, err
	}
	s := newExactSearch(ctx, p, work)
	bound := s.run()
	switch {
	case s.failed():
		return nil, s.err
	case s.best == nil && s.closes(bound):
		return nil, p.blame(ctx, work/8)
	case s.best == nil:
		return nil, fmt.Errorf("%w: the search ran out of steps; give more storage or link capacity, or try the ilp method", ErrNoPlan)
	}
	holders, routes := make([][]int, objects), make([][]Route, objects)
	for o, l := range s.best {
		holders[o], routes[o] = l.holders, make([]Route, nodes)
		for n, path := range l.paths {
			routes[o][n] = path.route()
		}
	}
	plan := p.newPlan(holders, routes)
	if plan.Bound, plan.Status = min(bound, plan.TotalCost), Stopped; s.closes(bound) {
		plan.Bound, plan.Status = plan.TotalCost, Optimal
	}
	return plan, p.Check(plan)
}

// exactSearch is the state of one call of Exact.
type exactSearch struct {
	*Problem
	ctx   context.Context
	err   error
	rng   *rand.Rand
	nodes int

	capacity             []float64 // of each resource
	scale                []float64 // evens out the units of the prices' steps
	totalSize, totalLoad float64
	access               float64 // cost of the access links
	ceiling              float64 // well above the cost of any plan

	decisions [][]decision // by object
	left      []float64    // capacity that they have not set aside

	best        []layout
	cost, floor float64 // of best, or else ceiling; and the bound of the root
	anyPlan     bool    // whether to stop at the first plan

	limit, proofWork, mending int64 // steps allowed in all and to a proof; spent on repairs
	tolerance                 float64

	site    facility
	ring    *ringSolver // nil unless it applies
	bids    [][]float64 // of each object's last proof
	router  *router
	trees   map[treeKey]*pathTree
	weights []float64
}

func newExactSearch(ctx context.Context, p *Problem, work int64) *exactSearch {
	nodes := p.Graph.Nodes()
	s := &exactSearch{
		Problem: p, ctx: ctx, rng: rand.New(rand.NewPCG(1, 1)), nodes: nodes,
		decisions: make([][]decision, len(p.Objects)), limit: work, proofWork: work, tolerance: tightTolerance,
		site: facility{open: make([]float64, nodes), serve: make([]float64, nodes*nodes), choices: make([]choice, nodes), copies: p.Failures + 1},
		bids: make([][]float64, len(p.Objects)), router: newRouter(p), trees: map[treeKey]*pathTree{}, weights: p.arcCosts(),
		ring: newRingSolver(p),
	}
	for o, object := range p.Objects {
		s.totalSize += object.Size
		for n := range nodes {
			s.totalLoad += p.load(o, n)
		}
	}
	s.access = s.totalLoad * p.AccessCost
	longest := float64(nodes) * slices.Max(append(p.arcCosts(), 0))
	s.ceiling = 1 + 2*(s.access+float64(s.totalLoad*longest)+float64(p.Alpha*s.totalSize*float64(nodes)))
	s.cost, s.floor = s.ceiling, s.access
	s.capacity = p.usableRoom()
	for a := range topology.Arc(p.arcs()) {
		s.capacity = append(s.capacity, p.arcCapacity(a)*(1+slack/2))
	}
	s.left, s.scale = slices.Clone(s.capacity), make([]float64, len(s.capacity))
	for r, capacity := range s.capacity {
		total := s.totalSize
		if r >= nodes {
			total = s.totalLoad
		}
		if capacity*total > 1e-200 {
			s.scale[r] = 1 / (capacity * total)
		}
	}
	return s
}

// run searches, and returns a lower bound on the cost of any plan.
func (s *exactSearch) run() float64 {
	work := s.limit
	x := s.root()
	if x == nil {
		return math.Inf(1)
	}
	if !slices.ContainsFunc(s.capacity, func(c float64) bool { return !math.IsInf(c, 1) }) {
		return s.floor
	}
	if s.best == nil && !s.closes(s.floor) {
		s.pack()
	}
	s.limit, s.proofWork, s.tolerance = s.work()+work/8, work/16, tightTolerance
	s.mending = s.work() / 4
	return s.branch(x, s.floor)
}

func (s *exactSearch) work() int64 { return s.site.work + labelWork*s.router.work }

// failed reports whether the search has an error, which voids all it found.
func (s *exactSearch) failed() bool {
	if s.err == nil {
		if s.err = s.router.err; s.err == nil {
			s.err = s.ctx.Err()
		}
	}
	return s.err != nil
}

func (s *exactSearch) spent() bool {
	return s.work() > s.limit || s.anyPlan && s.best != nil || s.failed()
}

// closes reports whether a bound leaves no room for a better plan.
func (s *exactSearch) closes(bound float64) bool { return bound >= s.cost*(1-optimalGap) }

func (s *exactSearch) usage(layouts []layout) []float64 {
	used := make([]float64, len(s.capacity))
	for o, l := range layouts {
		s.uses(o, l, func(u use, amount float64) { used[u.resource] += amount })
	}
	return used
}

func (s *exactSearch) within(used []float64) bool {
	for r, capacity := range s.capacity {
		if used[r] > capacity {
			return false
		}
	}
	return true
}

// offer keeps the layouts if they are the best plan so far.
func (s *exactSearch) offer(layouts []layout) {
	cost := s.access
	for _, l := range layouts {
		cost += l.cost
	}
	if cost < s.cost && s.within(s.usage(layouts)) {
		s.best, s.cost = slices.Clone(layouts), cost
	}
}
