package placement

import (
	"fmt"
	"slices"
)

// Placement lists for each node the objects that it stores, in ascending order.
// An origin's own objects are not listed.
type Placement [][]int

// Cost returns the mean cost of a request, Σ_k p_k L_k. It refuses a placement
// that overfills a node or gives it an object that it already holds.
//
// It takes O(N × (K + copies)) time for N nodes and K objects.
func (p *Problem) Cost(stored Placement) (float64, error) {
	if err := p.Validate(); err != nil {
		return 0, err
	}
	s, err := p.storeOf(stored)
	if err != nil {
		return 0, err
	}
	return s.cost(newView(p)), nil
}

func (s *store) cost(v *view) float64 {
	least, total := make([]float64, len(v.askers)), 0.0
	for k, copies := range s.copies {
		v.turnTo(k)
		v.leastCosts(least, copies)
		total += float64(v.popularity[k] * v.latency(least))
	}
	return total
}

// store is a placement in the making.
type store struct {
	*Problem
	room   []int64   // per node, the bytes still free
	copies [][]int32 // per object, the nodes that have a copy
}

func newStore(p *Problem) *store {
	return &store{p, slices.Clone(p.Capacity), make([][]int32, len(p.Size))}
}

// storeOf checks a placement and returns it as a store.
func (p *Problem) storeOf(stored Placement) (*store, error) {
	if err := (dimension{len(p.Capacity), "node", "capacity"}).check("stored", len(stored)); err != nil {
		return nil, err
	}
	s := newStore(p)
	for node, objects := range stored {
		for _, k := range objects {
			switch {
			case k < 0 || k >= len(p.Size):
				return nil, fmt.Errorf("stored[%d]: there is no object %d; objects are numbered from 0 to %d", node, k, len(p.Size)-1)
			case p.Origin[k] == node:
				return nil, fmt.Errorf("stored[%d]: the node is the origin of object %d; leave the object out", node, k)
			case len(s.copies[k]) > 0 && int(s.copies[k][len(s.copies[k])-1]) == node:
				return nil, fmt.Errorf("stored[%d]: object %d is listed twice; list it once", node, k)
			case !s.fits(node, k):
				return nil, fmt.Errorf("stored[%d]: the objects exceed the node's capacity of %d bytes; store fewer", node, p.Capacity[node])
			}
			s.add(node, k)
		}
	}
	return s, nil
}

// fits reports whether a node has room for object k and is not its origin.
func (s *store) fits(node, k int) bool { return s.Size[k] <= s.room[node] && s.Origin[k] != node }

// anyRoomFor reports whether any node has as much room as object k takes.
func (s *store) anyRoomFor(k int) bool {
	return slices.ContainsFunc(s.room, func(room int64) bool { return room >= s.Size[k] })
}

func (s *store) add(node, k int) {
	s.room[node] -= s.Size[k]
	s.copies[k] = append(s.copies[k], int32(node))
}

func (s *store) drop(node, k int) {
	s.room[node] += s.Size[k]
	i := slices.Index(s.copies[k], int32(node))
	s.copies[k] = slices.Delete(s.copies[k], i, i+1)
}

// canEverHold reports whether object k would fit a node that stored nothing else.
func (p *Problem) canEverHold(node, k int) bool {
	return p.Size[k] <= p.Capacity[node] && p.Origin[k] != node
}

// placement returns the store by node. No list is nil, so each is a list in JSON.
func (s *store) placement() Placement {
	stored := slices.Repeat(Placement{{}}, len(s.room))
	for k, nodes := range s.copies {
		for _, node := range nodes {
			stored[node] = append(stored[node], k)
		}
	}
	return stored
}
