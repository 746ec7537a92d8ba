package placement

import (
	"math"
	"slices"
)

const (
	// negligible is the share of a cost below which a change is not worth making.
	negligible = 1e-9
	// descend ends after maxSweeps, or one that saves under this share of the cost.
	converged = 1e-5
	maxSweeps = 12

	// In settle, stiffness is the relative rise in a node's price for a relative
	// excess of bytes, and priceStep is the share of it that a sweep makes lasting.
	// They were found by trial, and results vary little with them.
	firstStiffness = 0.2
	addedStiffness = 2
	priceStep      = 0.3
)

// search improves a placement by changing one node's objects, or one object's
// nodes, at a time. Until descend has run, a node's room may be negative.
type search struct {
	*store
	view  *view
	ties  shuffle
	least []float64 // D_ik, by object and asker
	holds []bool    // by object and node

	moves mover
	items []item
}

func newSearch(v *view, ties shuffle, copies [][]int32) *search {
	s := &search{
		store: newStore(v.Problem), view: v, ties: ties, moves: newMover(v),
		least: make([]float64, len(v.Size)*len(v.askers)), holds: make([]bool, len(v.Size)*len(v.Capacity)),
	}
	for k, nodes := range copies {
		v.turnTo(k)
		v.leastCosts(s.leastOf(k), nil)
		for _, node := range nodes {
			if s.mayOverfill(int(node), k) {
				s.put(int(node), k)
			}
		}
	}
	return s
}

func (s *search) leastOf(k int) []float64 {
	askers := len(s.view.askers)
	return s.least[k*askers:][:askers]
}

func (s *search) holdsOf(k int) []bool { return s.holds[k*len(s.room):][:len(s.room)] }

// mayOverfill reports whether a node may take object k for the time being. The
// excess is at most its capacity, so room cannot overflow.
func (s *search) mayOverfill(node, k int) bool {
	return s.canEverHold(node, k) && s.Size[k]-s.Capacity[node] <= s.room[node]
}

// put and take add and remove a copy of object k, to which the view is turned.
func (s *search) put(node, k int) {
	s.add(node, k)
	s.holdsOf(k)[node] = true
	s.view.lower(s.leastOf(k), node)
}

func (s *search) take(node, k int) {
	least := s.leastOf(k)
	for a, cost := range s.view.from(node) {
		if cost == least[a] {
			least[a] = s.costWithout(a, node, k)
		}
	}
	s.drop(node, k)
	s.holdsOf(k)[node] = false
}

// costWithout returns asker a's cost for object k if a node had no copy.
func (s *search) costWithout(a, node, k int) float64 {
	i, size := s.view.askers[a], s.view.size
	least := s.fetchCost(i, s.Origin[k], size)
	for _, j := range s.copies[k] {
		if cost := s.fetchCost(i, int(j), size); cost < least && int(j) != node {
			least = cost
		}
	}
	return least
}

// worth returns what a copy of object k at a node saves, given all the others.
func (s *search) worth(node, k int) float64 {
	v, least := s.view, s.leastOf(k)
	v.turnTo(k)
	if !s.holdsOf(k)[node] {
		return v.popularity[k] * v.gain(least, node)
	}
	loss := 0.0
	for a, cost := range v.from(node) {
		if cost == least[a] {
			loss += float64(v.weight[a] * (s.costWithout(a, node, k) - cost))
		}
	}
	return v.popularity[k] * loss
}

// descend makes the placement fit, and then improves it until little changes.
func (s *search) descend() {
	before := math.Inf(1)
	for range maxSweeps {
		for node := range s.room {
			s.repack(node)
		}
		for k := range s.Size {
			s.relocate(k, func(node int) float64 {
				if s.holdsOf(k)[node] || s.fits(node, k) {
					return 0
				}
				return math.Inf(1)
			})
		}
		after := s.cost(s.view)
		if after >= before*(1-converged) {
			return
		}
		before = after
	}
}

// repack swaps a node's objects for the most valuable set that it finds.
func (s *search) repack(node int) {
	items, held := s.items[:0], 0.0
	for k, size := range s.Size {
		if !s.canEverHold(node, k) {
			continue
		}
		worth, holds := s.worth(node, k), s.holdsOf(k)[node]
		if worth > 0 {
			items = append(items, item{object: k, size: size, worth: worth, density: worth / float64(size), rank: s.ties.pair(node, k)})
		} else if holds {
			s.take(node, k)
		}
		if holds {
			held += worth
		}
	}
	s.items = items
	if pack(items, s.Capacity[node]) <= held*(1+negligible) && s.room[node] >= 0 {
		return
	}
	for _, wanted := range []bool{false, true} {
		for _, it := range items {
			if it.packed != wanted || s.holdsOf(it.object)[node] == wanted {
				continue
			}
			if s.view.turnTo(it.object); wanted {
				s.put(node, it.object)
			} else {
				s.take(node, it.object)
			}
		}
	}
}

// settle lets each object in turn choose its nodes, paying for their storage in
// place of keeping within it. Copies can thus pass between full nodes. A node's
// price rises with its excess, more steeply at each sweep, and between sweeps it
// follows the excess, as in the method of multipliers.
func (s *search) settle(prices []float64, sweeps int) {
	prices = slices.Clone(prices)
	for sweep := range sweeps {
		progress := float64(sweep+1) / float64(sweeps)
		stiffness := firstStiffness + float64(addedStiffness*progress*progress)
		markup := func(node int, room float64) float64 {
			return 1 - stiffness*room/max(float64(s.Capacity[node]), 1)
		}
		for k, size := range s.Size {
			s.relocate(k, func(node int) float64 {
				room := float64(s.room[node]) - float64(0.5*float64(size)) // half-way through taking the copy
				if s.holdsOf(k)[node] {
					room += float64(size)
				} else if !s.mayOverfill(node, k) {
					return math.Inf(1)
				}
				return prices[node] * float64(size) * max(0, markup(node, room))
			})
		}
		for node, room := range s.room {
			prices[node] *= 1 + float64(priceStep*max(-0.5, min(0.5, markup(node, float64(room))-1)))
		}
	}
}
