package topology

import (
	"fmt"
	"slices"
	"strconv"

	"golang.org/x/text/unicode/norm"

	"github.com/cdnlab/cdnlab/netmodel/topology/internal/formats"
	"github.com/cdnlab/cdnlab/sim"
)

// NoDelay is the Delay of a link whose delay is not given.
const NoDelay sim.Time = -1

const (
	maxNodes = formats.MaxNodes
	maxLinks = formats.MaxLinks
)

// Link joins nodes A and B, with the same rate and delay in both directions.
type Link struct {
	A, B  int
	Rate  int64    // bit/s, or 0 if not given
	Delay sim.Time // one way, or NoDelay if not given
}

// Arc is one direction of a link: 2i from A to B of link i, and 2i+1 from B to A.
type Arc int32

// neighbour is an entry of a node's adjacency list.
type neighbour struct {
	node int32
	arc  Arc // leads to node
}

// Graph is a simple undirected graph with nodes numbered from 0. It never
// changes, so it is safe for concurrent use.
type Graph struct {
	links    []Link
	adjacent []neighbour // every node's neighbours, in compressed sparse rows
	start    []int32     // node n's row is adjacent[start[n]:start[n+1]]
	names    []string    // nil if nodes are named by their numbers
	looped   []bool      // the nodes that had a link to themselves
	as       []int32     // each node's AS, or nil if every node is its own
	asNames  []string    // per AS
	joined   int         // the links that a generator added to join components
}

// New returns the graph with the given links, in their order and direction.
// It drops loops, and of parallel links it keeps the first.
func New(nodes int, links []Link) (*Graph, error) {
	if nodes < 1 || nodes > maxNodes {
		return nil, fmt.Errorf("a topology must have from 1 to %d nodes, not %d", maxNodes, nodes)
	}
	if len(links) > maxLinks {
		return nil, fmt.Errorf("a topology may have at most %d links, not %d", maxLinks, len(links))
	}
	for i, l := range links {
		switch {
		case min(l.A, l.B) < 0 || max(l.A, l.B) >= nodes:
			return nil, fmt.Errorf("link %d joins nodes %d and %d, but nodes are numbered from 0 to %d", i, l.A, l.B, nodes-1)
		case l.Rate < 0:
			return nil, fmt.Errorf("link %d has a rate of %d bit/s; give a positive rate, or 0 for the default", i, l.Rate)
		case l.Delay < NoDelay || l.Delay > sim.Horizon:
			return nil, fmt.Errorf("link %d has a delay of %v; give one from 0 to %v", i, l.Delay, sim.Horizon)
		}
	}
	return build(nodes, links), nil
}

// build is New for links known to be valid.
func build(nodes int, links []Link) *Graph {
	g := &Graph{links: make([]Link, 0, len(links)), start: make([]int32, nodes+1), looped: make([]bool, nodes)}
	seen := make(pairSet, len(links))
	for _, l := range links {
		if l.A == l.B {
			g.looped[l.A] = true
		} else if seen.add(l.A, l.B) {
			g.links = append(g.links, l)
			g.start[l.A+1]++
			g.start[l.B+1]++
		}
	}
	for n := range nodes {
		g.start[n+1] += g.start[n]
	}
	g.adjacent = make([]neighbour, 2*len(g.links))
	free := slices.Clone(g.start)
	for i, l := range g.links {
		g.adjacent[free[l.A]] = neighbour{int32(l.B), Arc(2 * i)}
		g.adjacent[free[l.B]] = neighbour{int32(l.A), Arc(2*i + 1)}
		free[l.A]++
		free[l.B]++
	}
	return g
}

// pairSet is a set of unordered pairs of nodes.
type pairSet map[[2]int32]struct{}

// add adds a pair and reports whether it is new.
func (s pairSet) add(a, b int) bool {
	before := len(s)
	s[[2]int32{int32(min(a, b)), int32(max(a, b))}] = struct{}{}
	return len(s) > before
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return len(g.looped) }

// Links returns the links. The caller must not change them.
func (g *Graph) Links() []Link { return slices.Clip(g.links) }

// Degree returns the number of neighbours of node n, or 0 if there is no such node.
func (g *Graph) Degree(n int) int {
	if !g.has(n) {
		return 0
	}
	return int(g.start[n+1] - g.start[n])
}

// Name returns node n's name in the file that it came from, or else its number.
func (g *Graph) Name(n int) string {
	if g.names == nil || !g.has(n) {
		return strconv.Itoa(n)
	}
	return g.names[n]
}

// Find returns the node with the given Name, in time linear in the nodes.
func (g *Graph) Find(name string) (int, bool) {
	if g.names != nil {
		n := slices.Index(g.names, name)
		if n < 0 { // files' names have their accents composed
			n = slices.Index(g.names, norm.NFC.String(name))
		}
		return n, n >= 0
	}
	if n, err := strconv.Atoi(name); err == nil && g.has(n) && g.Name(n) == name {
		return n, true
	}
	return -1, false
}

// Leaves returns the nodes that have exactly one neighbour, in ascending order.
func (g *Graph) Leaves() []int {
	var leaves []int
	for n := range g.Nodes() {
		if g.Degree(n) == 1 {
			leaves = append(leaves, n)
		}
	}
	return leaves
}

// WithDefaults returns the graph with the given rate and delay on every link
// that has none of its own. A negative rate or delay counts as not given.
func (g *Graph) WithDefaults(rate int64, delay sim.Time) *Graph {
	return g.withEachLink(func(l *Link) {
		if l.Rate == 0 {
			l.Rate = max(rate, 0)
		}
		if l.Delay == NoDelay {
			l.Delay = min(max(delay, NoDelay), sim.Horizon)
		}
	})
}

// WithoutRates returns the graph with no rate given for any link.
func (g *Graph) WithoutRates() *Graph { return g.withEachLink(func(l *Link) { l.Rate = 0 }) }

// WithoutDelays returns the graph with no delay given for any link.
func (g *Graph) WithoutDelays() *Graph { return g.withEachLink(func(l *Link) { l.Delay = NoDelay }) }

func (g *Graph) withEachLink(change func(*Link)) *Graph {
	changed := *g
	changed.links = slices.Clone(g.links)
	for i := range changed.links {
		change(&changed.links[i])
	}
	return &changed
}

func (g *Graph) has(n int) bool { return n >= 0 && n < g.Nodes() }

func (g *Graph) neighbours(n int32) []neighbour { return g.adjacent[g.start[n]:g.start[n+1]] }

// head returns the node that an arc leads to.
func (g *Graph) head(a Arc) int {
	if a%2 == 0 {
		return g.links[a/2].B
	}
	return g.links[a/2].A
}

// MeanDegree returns the mean number of neighbours of a node.
func (g *Graph) MeanDegree() float64 { return 2 * float64(len(g.links)) / float64(max(g.Nodes(), 1)) }

// JoiningLinks returns how many links a generator added to make the graph
// connected, which is one less than the number of components that it drew.
func (g *Graph) JoiningLinks() int { return g.joined }
