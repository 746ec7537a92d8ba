package topology

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cdnlab/cdnlab/internal/portable"
	"github.com/cdnlab/cdnlab/sim"
)

const (
	defaultReach = 0.2
	minReach     = 0.01
	joinTries    = 64 // a joining link is the shortest of this many
)

// Waxman scatters nodes over a square and links two at distance d with
// probability proportional to exp(−d / (Reach × L)), up to 1, where L is the
// diagonal (Waxman, "Routing of multipoint connections", 1988).
//
// Tools disagree on which of the model's two Greek letters is which, so our
// choice is to name one Reach and to set the other from a mean degree.
// Components are then joined to the largest by one short link each, which
// raises the degree a little: see [Graph.MeanDegree] and [Graph.JoiningLinks].
type Waxman struct {
	// Nodes is the number of nodes.
	Nodes int
	// MeanDegree is the mean degree before components are joined. 0 means 4.
	MeanDegree float64
	// Reach is at least 0.01; a greater one gives longer links. 0 means 0.2.
	Reach float64
	// DelayAcross is the delay along the diagonal, of which each link gets
	// its share by length. With 0, links have NoDelay.
	DelayAcross sim.Time
}

// Validate reports the first field that is out of range.
func (w Waxman) Validate() error {
	if w.Reach != 0 && (math.IsNaN(w.Reach) || w.Reach < minReach) {
		return fmt.Errorf("reach: %g is out of range; give %g or more", w.Reach, minReach)
	}
	if w.DelayAcross < 0 || w.DelayAcross > sim.Hour {
		return fmt.Errorf("delay_across: %v is out of range; give from 0s to 1h", w.DelayAcross)
	}
	_, err := linkBudget(w.Nodes, w.MeanDegree, 1)
	return err
}

// Generate draws a connected graph, in time about links / Reach².
func (w Waxman) Generate(rng *rand.Rand) (*Graph, error) {
	if err := w.Validate(); err != nil {
		return nil, err
	}
	if rng == nil {
		return nil, errNoRandom
	}
	count, _ := linkBudget(w.Nodes, w.MeanDegree, 1)
	points := make(plane, w.Nodes)
	for n := range points {
		points[n] = [2]float64{rng.Float64(), rng.Float64()}
	}
	links := points.draw(count, cmp.Or(w.Reach, defaultReach), rng)
	links = append(links, points.join(build(w.Nodes, links), rng)...)
	if w.DelayAcross > 0 {
		for i, l := range links {
			links[i].Delay = sim.Time(math.Round(points.distance(l) * float64(w.DelayAcross)))
		}
	}
	g := build(w.Nodes, links)
	g.joined = len(links) - count
	return g, nil
}

// plane holds the nodes' places in the unit square.
type plane [][2]float64

// distance returns the length of a link as a share of the diagonal.
func (p plane) distance(l Link) float64 {
	dx, dy := p[l.A][0]-p[l.B][0], p[l.A][1]-p[l.B][1]
	return math.Sqrt((float64(dx*dx) + float64(dy*dy)) / 2)
}

// keyedLink is a pair of nodes with the key u × exp(d / reach), for u uniform in
// [0, 1). The pairs with keys below t are a Waxman graph with factor t.
type keyedLink struct {
	Link
	key float64
}

// draw returns the count links with the least keys.
func (p plane) draw(count int, reach float64, rng *rand.Rand) []Link {
	var drawn []keyedLink
	for t := 2 * float64(count) / float64(len(p)) / float64(len(p)); len(drawn) < count; t *= 2 {
		drawn = p.below(t, reach, rng)
	}
	slices.SortStableFunc(drawn, func(a, b keyedLink) int { return cmp.Compare(a.key, b.key) })
	links := make([]Link, count)
	for i := range links {
		links[i] = drawn[i].Link
	}
	return links
}

// below draws the pairs with keys below t. Only a pair with u < t can be one,
// so the others are passed over in geometrically distributed jumps.
func (p plane) below(t, reach float64, rng *rand.Rand) []keyedLink {
	var drawn []keyedLink
	chance := min(t, 1)
	decay := -portable.Log1p(-chance)
	for a, b := 1, -1; ; {
		b += 1 + int(portable.ExpFloat64(rng)/decay)
		for ; b >= a && a < len(p); a++ {
			b -= a
		}
		if a == len(p) {
			return drawn
		}
		l := Link{A: b, B: a, Delay: NoDelay}
		if key := chance * rng.Float64() * portable.Exp(p.distance(l)/reach); key < t {
			drawn = append(drawn, keyedLink{l, key})
		}
	}
}

// join returns a link from each smaller component of g to the growing largest.
func (p plane) join(g *Graph, rng *rand.Rand) []Link {
	members, largest := g.components()
	joined := slices.Clone(members[largest])
	var links []Link
	for _, part := range slices.Delete(members, largest, largest+1) {
		var best Link
		for try := range joinTries {
			l := Link{A: int(part[rng.IntN(len(part))]), B: int(joined[rng.IntN(len(joined))]), Delay: NoDelay}
			if try == 0 || p.distance(l) < p.distance(best) {
				best = l
			}
		}
		links, joined = append(links, best), append(joined, part...)
	}
	return links
}
