package playback

import (
	"container/heap"
	"math"

	"github.com/cdnlab/cdnlab/internal/portable"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
)

// linkCost is equation 40, ⌊1/(1 − load/capacity)^γ⌋. A full link, which only a
// surrogate's reckoning crosses, costs what its last stream paid.
func linkCost(load, capacity int64, gamma float64) float64 {
	// Without this a whole number can come out just too small, and lose 1.
	const rounding = 1 + 1e-13
	return math.Floor(portable.Pow(float64(capacity)/float64(max(capacity-load, 1)), gamma) * rounding)
}

type arc struct {
	from, to int
	capacity int64
	cost     float64
	streams  gauge
}

// links holds the load of each arc, and finds routes by it.
type links struct {
	arcs  []arc
	into  [][]topology.Arc // the open arcs, by the node that they lead to
	gamma float64

	searches int
	marks    []mark // by node
	frontier frontier
}

// A mark is what a search knows of a node: the way from it to the search's start.
type mark struct {
	search int
	cost   float64
	next   topology.Arc
}

func newLinks(c *Config) *links {
	l := &links{into: make([][]topology.Arc, c.Graph.Nodes()), gamma: c.Gamma, marks: make([]mark, c.Graph.Nodes())}
	for _, link := range c.Graph.Links() {
		l.arcs = append(l.arcs, arc{from: link.A, to: link.B, cost: 1}, arc{from: link.B, to: link.A, cost: 1})
	}
	for i := range l.arcs {
		a := &l.arcs[i]
		a.capacity = c.Capacity[i]
		if a.capacity > 0 {
			l.into[a.to] = append(l.into[a.to], topology.Arc(i))
		}
	}
	return l
}

// add changes the streams on each arc of a path.
func (l *links) add(path []topology.Arc, streams int64, now sim.Time) {
	for _, i := range path {
		a := &l.arcs[i]
		a.streams.add(streams, now)
		a.cost = linkCost(a.streams.value, a.capacity, l.gamma)
	}
}

// nearest returns the source with the cheapest way to a node, and its cost, by
// Dijkstra's method. If the way needs room it crosses no full arc.
func (l *links) nearest(to int, isSource func(node int) bool, needsRoom bool, ties sim.Hash) (source int, cost float64, found bool) {
	l.searches++
	l.marks[to], l.frontier = mark{search: l.searches}, append(l.frontier[:0], reached{node: to})
	for len(l.frontier) > 0 {
		r := l.frontier[0]
		heap.Pop(&l.frontier)
		if r.cost > l.marks[r.node].cost {
			continue
		}
		if isSource(r.node) {
			return r.node, r.cost, true
		}
		for _, i := range l.into[r.node] {
			a := &l.arcs[i]
			if needsRoom && a.streams.value == a.capacity {
				continue
			}
			if m, cost := &l.marks[a.from], r.cost+a.cost; m.search != l.searches || cost < m.cost {
				*m = mark{l.searches, cost, i}
				l.frontier = append(l.frontier, reached{a.from, cost, ties.With(uint64(a.from))})
				heap.Fix(&l.frontier, len(l.frontier)-1)
			}
		}
	}
	return 0, 0, false
}

// path returns the arcs of the way that the last search found.
func (l *links) path(source, to int) (path []topology.Arc) {
	for node := source; node != to; node = l.arcs[l.marks[node].next].to {
		path = append(path, l.marks[node].next)
	}
	return path
}

type reached struct {
	node int
	cost float64
	tie  sim.Hash
}

// A frontier is a heap of nodes, the cheapest first. Its user appends and reads
// them itself, since passing each through an interface would allocate.
type frontier []reached

func (f *frontier) Len() int      { return len(*f) }
func (f *frontier) Swap(i, j int) { (*f)[i], (*f)[j] = (*f)[j], (*f)[i] }
func (f *frontier) Push(x any)    { *f = append(*f, x.(reached)) }

func (f *frontier) Less(i, j int) bool {
	a, b := (*f)[i], (*f)[j]
	return a.cost < b.cost || a.cost == b.cost && a.tie < b.tie
}

func (f *frontier) Pop() any {
	*f = (*f)[:len(*f)-1]
	return nil
}
