package dimension

import (
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/internal/limits"
	"github.com/cdnlab/cdnlab/netmodel/topology"
)

// ringSolver solves the problem of one object on a ring, with or without access
// trees, by dynamic programming. Branch and bound does badly there, since the copies
// can be turned round the ring at almost no cost.
//
// The nodes that one holder serves are connected. So some link of the ring joins no
// two of them, and without that link the graph is a tree, in which the cost of each
// subtree depends only on the holder that serves its root. Trying every link takes
// O(R²N + N²) for N nodes, R of them on the ring, whatever the demand.
type ringSolver struct {
	ring   []int // in order
	inward []int // the other nodes, each before its parent
	parent []int

	// table[v][h] is the least cost of v's subtree if h serves v, without the copy at h.
	table [][]float64
	row   []float64

	counted *countedRing // nil unless failures must be survived, on a ring without trees
	steps   int64        // of one call of solve
}

func newTable(rows, columns int) (table [][]float64) {
	for range rows {
		table = append(table, make([]float64, columns))
	}
	return table
}

// newRingSolver returns nil if the problem is not one for a ringSolver.
func newRingSolver(p *Problem) *ringSolver {
	nodes, levels := p.Graph.Nodes(), p.Graph.RingLevels()
	finite := func(limit float64) bool { return !math.IsInf(limit, 1) }
	if levels == nil || nodes <= limits.SmallRing || p.Failures >= nodes ||
		slices.ContainsFunc(p.Storage, finite) || slices.ContainsFunc(p.LinkCapacity, finite) {
		return nil
	}
	// In a tree, such a limit can send a request past a node that has another holder.
	if len(levels) > 1 && (p.MaxDelay > 0 || p.MaxHops > 0 && p.LinkCost != nil) {
		return nil
	}
	r := &ringSolver{ring: levels[0], parent: make([]int, nodes), row: make([]float64, nodes)}
	depth := make([]int, nodes)
	for l := len(levels) - 1; l > 0; l-- {
		r.inward = append(r.inward, levels[l]...)
		for _, n := range levels[l] {
			depth[n] = l
		}
	}
	for a := range topology.Arc(p.arcs()) {
		if from, to := p.ends(a); depth[from] > depth[to] {
			r.parent[from] = to
		}
	}
	r.table = newTable(nodes, nodes)
	r.steps = int64(limits.RingWork(float64(len(r.ring)), float64(nodes), float64(p.Failures)))
	if len(levels) == 1 && p.Failures > 0 {
		r.counted = newCountedRing(nodes, p.Failures+1)
	}
	return r
}

// solve returns the best holders, in order, and their cost. With access trees they may
// be too few to survive the failures. The clients of f are the nodes with demand, and a
// copy costs the same at every node.
func (r *ringSolver) solve(f *facility, demand []float64) (holders []int, cost float64) {
	f.work += r.steps
	client, open := 0, f.open[0]
	for v, row := range r.table {
		clear(row)
		if demand[v] > 0 {
			for h := range row {
				row[h] = f.serve[h*f.clients+client]
			}
			client++
		}
	}
	if r.counted != nil {
		holders, cost = r.counted.solve(r.ring, r.table, open)
		for i, place := range holders {
			holders[i] = r.ring[place]
		}
		slices.Sort(holders)
		return holders, cost
	}
	for _, v := range r.inward {
		r.fold(v, open)
	}
	first, cost := 0, math.Inf(1)
	for start := range r.ring {
		if its := r.costFrom(start, open); its < cost {
			first, cost = start, its
		}
	}
	path := slices.Concat(r.ring[first:], r.ring[:first])
	for i, v := range path[:len(path)-1] {
		r.parent[v] = path[i+1]
		r.fold(v, open)
	}
	return r.holders(slices.Concat(r.inward, path), open), cost
}

// fold adds v's subtree to its parent's. Either both have one holder, or v has its own.
func (r *ringSolver) fold(v int, open float64) {
	own, parent := slices.Min(r.table[v])+open, r.table[r.parent[v]]
	for h, shared := range r.table[v] {
		parent[h] += min(shared, own)
	}
}

// costFrom returns the least cost if the ring is cut before its node at start. It
// folds the nodes in turn, but leaves the table as it is.
func (r *ringSolver) costFrom(start int, open float64) (own float64) {
	row := r.row
	clear(row)
	for i := range r.ring {
		least := math.Inf(1)
		for h, cost := range r.table[r.ring[(start+i)%len(r.ring)]][:len(row)] {
			// These comparisons are quicker than min, which must look out for NaN.
			if row[h] < own {
				cost += row[h]
			} else {
				cost += own
			}
			row[h] = cost
			if cost < least {
				least = cost
			}
		}
		own = least + open
	}
	return own
}

// holders reads the choices out of the folded table. The order ends with the root.
func (r *ringSolver) holders(order []int, open float64) []int {
	servedBy := make([]int, len(order))
	for i, v := range slices.Backward(order) {
		row := r.table[v]
		least := slices.Min(row)
		servedBy[v] = slices.Index(row, least)
		if shared := servedBy[r.parent[v]]; i < len(order)-1 && row[shared] <= least+open {
			servedBy[v] = shared
		}
	}
	slices.Sort(servedBy)
	return slices.Compact(servedBy)
}

// solveOnRing returns the best holders of object o, which has been posed, and their
// cost. It returns nil if there is no ring, if the work would leave too little for the
// other objects, or if there are access trees and failures take more copies than pay.
func (s *exactSearch) solveOnRing(o int) ([]int, float64) {
	if s.ring == nil || s.work()+s.ring.steps > s.limit/4*3 {
		return nil, 0
	}
	holders, least := s.ring.solve(&s.site, s.Demand[o])
	holders, cost := s.site.improve(holders)
	if cost*(1-tightTolerance) > least {
		return nil, 0
	}
	return holders, cost
}
