package dimension

import (
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/netmodel/topology"
)

// A resource is what has a capacity and so a price: the storage of node r, or
// arc r − nodes.

// use is a share of a resource that an object may take: a copy at a node, or
// the path of one node's requests over an arc.
type use struct{ object, node, resource int }

// decision is one side of a branch. A use that is taken has its share set aside
// and pays no price for it; a path need not then run over the arc.
type decision struct {
	use
	choice choice
}

// layout is the part of a plan that concerns one object. It never changes.
type layout struct {
	holders []int
	paths   []*label // to each node, or nil
	cost    float64  // without prices or access links
}

// relaxed is the best of each object by itself at some prices.
type relaxed struct {
	prices  []float64
	layouts []layout
	excess  []float64 // use of each resource beyond what is left of it
	// value is the cost with the prices paid and the capacities refunded. Were
	// each layout the best, no plan would cost less; bound holds in any case.
	value, bound float64
}

func (s *exactSearch) amount(u use) float64 {
	if u.resource < s.nodes {
		return s.Objects[u.object].Size
	}
	return s.load(u.object, u.node)
}

// uses calls visit for what a layout takes of the resources with a limit.
func (s *exactSearch) uses(o int, l layout, visit func(u use, amount float64)) {
	for _, n := range l.holders {
		visit(use{o, n, n}, s.Objects[o].Size)
	}
	if s.LinkCapacity == nil {
		return
	}
	for n, path := range l.paths {
		for ; path != nil && path.next != nil; path = path.next {
			visit(use{o, n, s.nodes + int(path.arc)}, s.load(o, n))
		}
	}
}

func (s *exactSearch) decided(u use) bool {
	return slices.ContainsFunc(s.decisions[u.object], func(d decision) bool { return d.use == u })
}

// relax solves every object by itself, starting from the given layouts. With
// prove it searches for the optimum and sets the bound; otherwise it only moves
// copies about. It returns nil if some object has no layout, or on an error.
func (s *exactSearch) relax(prices []float64, from []layout, prove bool) *relaxed {
	x := &relaxed{prices: prices, layouts: make([]layout, len(from)), excess: make([]float64, len(prices)), value: s.access}
	for r, left := range s.left {
		if x.excess[r] = -left; prices[r] > 0 {
			x.value -= float64(prices[r] * left)
		}
	}
	x.bound = x.value
	if s.LinkCapacity != nil {
		clear(s.trees)
	}
	end := s.work() + s.proofWork
	for o := range s.Objects {
		trees := s.pose(o, prices)
		if s.failed() {
			return nil
		}
		holders, cost := s.site.improve(from[o].holders)
		// Objects of nearby rank are often alike, and help each other out of
		// local optima.
		if like := x.layouts[max(0, o-1-s.rng.IntN(1+o/4))].holders; o > 0 && !slices.Equal(holders, like) {
			if other, less := s.site.improve(like); less < cost {
				holders, cost = other, less
			}
		}
		var bound float64
		if prove {
			// An object may take more than its share, as most need less.
			holders, cost, bound = s.prove(o, holders, (end-s.work())/int64(1+(len(from)-o-1)/2))
		}
		if holders == nil {
			return nil
		}
		x.layouts[o] = s.lay(o, holders, func(n int) *label { return trees[n].closest(holders, o) })
		x.value, x.bound = x.value+cost, x.bound+bound
		s.uses(o, x.layouts[o], func(u use, amount float64) {
			if !s.decided(u) {
				x.excess[u.resource] += amount
			}
		})
	}
	return x
}

// prove returns the best holders of object o, which has been posed, with their cost
// and a lower bound on it. Branching from the given holders may take so much work.
func (s *exactSearch) prove(o int, start []int, work int64) (holders []int, cost, bound float64) {
	if holders, cost = s.solveOnRing(o); holders != nil {
		return holders, cost, cost
	}
	limit := s.work() + work
	return s.site.solve(start, &s.bids[o], s.tolerance, func() bool { return s.work() > limit || s.failed() })
}

// pose makes s.site the problem of object o under the prices and decisions, and
// returns the paths to each node with demand.
func (s *exactSearch) pose(o int, prices []float64) []*pathTree {
	size := s.Objects[o].Size
	for n := range s.nodes {
		if s.site.open[n], s.site.choices[n] = size*(s.Alpha+prices[n]), undecided; size > s.left[n] {
			s.site.choices[n] = barred
		}
	}
	for _, d := range s.decisions[o] {
		if d.resource < s.nodes {
			s.site.open[d.node], s.site.choices[d.node] = size*s.Alpha, d.choice
		}
	}
	return s.connect(o, func(n int) *pathTree { return s.pricedTree(o, n, prices) })
}

// treeKey tells apart the paths to a node by how many arcs are too small.
type treeKey struct{ node, narrow int }

// pricedTree returns the paths that node n's requests for object o may take.
func (s *exactSearch) pricedTree(o, n int, prices []float64) *pathTree {
	key, load, shared := treeKey{node: n}, s.load(o, n), true
	if s.LinkCapacity != nil {
		for _, left := range s.left[s.nodes:] {
			if load > left {
				key.narrow++
			}
		}
		s.site.work += int64(len(s.left))
		shared = !slices.ContainsFunc(s.decisions[o], func(d decision) bool { return d.node == n && d.resource >= s.nodes })
	}
	if tree := s.trees[key]; shared && tree != nil {
		return tree
	}
	for a := range s.weights {
		if s.weights[a] = s.arcCost(topology.Arc(a)) + prices[s.nodes+a]; load > s.left[s.nodes+a] {
			s.weights[a] = math.Inf(1)
		}
	}
	for _, d := range s.decisions[o] {
		if a := d.resource - s.nodes; d.node == n && a >= 0 {
			if s.weights[a] = s.arcCost(topology.Arc(a)); d.choice == barred {
				s.weights[a] = math.Inf(1)
			}
		}
	}
	tree := s.router.search(n, s.weights)
	if shared {
		s.trees[key] = tree
	}
	return tree
}

// connect makes the nodes that ask for object o the clients of s.site.
func (s *exactSearch) connect(o int, treeOf func(n int) *pathTree) []*pathTree {
	f, trees := &s.site, make([]*pathTree, s.nodes)
	f.clients = 0
	for n, demand := range s.Demand[o] {
		if demand > 0 && !s.failed() {
			trees[n] = treeOf(n)
			f.clients++
		}
	}
	c := 0
	for n, tree := range trees {
		if tree == nil {
			continue
		}
		load := s.load(o, n)
		for holder, cost := range tree.cost {
			if cost <= math.MaxFloat64 { // a load of 0 needs a path too
				cost *= load
			}
			f.serve[holder*f.clients+c] = cost
		}
		c++
	}
	f.work += int64((2*f.clients+60)*s.nodes + 500)
	return trees
}

// lay returns the layout with the given holders and paths.
func (s *exactSearch) lay(o int, holders []int, pathTo func(n int) *label) layout {
	l := layout{holders, make([]*label, s.nodes), s.Alpha * s.Objects[o].Size * float64(len(holders))}
	for n, demand := range s.Demand[o] {
		if demand == 0 {
			continue
		}
		l.paths[n] = pathTo(n)
		for path := l.paths[n]; path != nil && path.next != nil; path = path.next {
			l.cost += float64(s.load(o, n) * s.arcCost(path.arc))
		}
	}
	return l
}
