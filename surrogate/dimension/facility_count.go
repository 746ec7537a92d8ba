package dimension

import (
	"math"
	"slices"
)

// countedRing is the problem of one object on a ring without access trees, where the
// object must have a least number of copies. Each client is served by the next holder
// on one side or the other, so a plan is a chain of gaps between holders. Trying every
// node as the first holder takes O(copies × N³) for N nodes.
//
// Nodes are known here by their places on the ring.
type countedRing struct {
	// gaps[i][d] is the cost of a copy at i, and of the clients from there to the next
	// holder, which is d places on.
	gaps [][]float64
	// chains[k][j] is the least cost from the first holder to one at j, with k holders
	// before j. The last row stands for any greater number too.
	chains [][]float64
}

func newCountedRing(nodes, copies int) *countedRing {
	return &countedRing{gaps: newTable(nodes, nodes+1), chains: newTable(copies, nodes)}
}

// solve returns the places of the best holders, and their cost. Serving the node v
// from h costs serve[v][h], and ring lists the nodes by place.
func (c *countedRing) solve(ring []int, serve [][]float64, open float64) (places []int, cost float64) {
	c.priceGaps(ring, serve, open)
	first, cost := 0, math.Inf(1)
	for start := range ring {
		if _, its := c.chainFrom(start); its < cost {
			first, cost = start, its
		}
	}
	last, _ := c.chainFrom(first)
	for k := len(c.chains) - 1; last != first; {
		places = append(places, last)
		k, last = c.before(k, last, first)
	}
	return append(places, first), cost
}

func (c *countedRing) priceGaps(ring []int, serve [][]float64, open float64) {
	n := len(ring)
	for _, row := range c.gaps {
		for d := range row {
			row[d] = open
		}
	}
	from := make([]float64, n) // the cost to one client, by how far on the holder is
	for place, client := range ring {
		for d := range from {
			from[d] = serve[client][ring[(place+d)%n]]
		}
		for back := 1; back < n; back++ {
			behind, gaps := from[n-back], c.gaps[(place+n-back)%n][back:]
			for d := 1; d < len(gaps); d++ {
				gaps[d] += min(behind, from[d])
			}
		}
	}
}

// chainFrom returns the last holder and the cost of the best plan with a given first.
func (c *countedRing) chainFrom(first int) (last int, cost float64) {
	n, top := len(c.gaps), len(c.chains)-1
	for _, row := range c.chains {
		for j := range row {
			row[j] = math.Inf(1)
		}
	}
	c.chains[0][first], cost = 0, math.Inf(1)
	for i := first; i < n; i++ {
		for k, row := range c.chains {
			sofar, next := row[i], c.chains[min(k+1, top)][i+1:]
			if math.IsInf(sofar, 1) {
				continue
			}
			for d, gap := range c.gaps[i][1:][:len(next)] {
				if sofar+gap < next[d] {
					next[d] = sofar + gap
				}
			}
		}
		if whole := c.chains[top][i] + c.gaps[i][first+n-i]; whole < cost {
			last, cost = i, whole
		}
	}
	return last, cost
}

// before returns the entry of chains from which that at k and j was reached.
func (c *countedRing) before(k, j, first int) (row, place int) {
	rows := []int{k - 1}
	if k == len(c.chains)-1 {
		rows = append(rows, k)
	}
	for i := first; ; i++ {
		reaches := func(row int) bool { return c.chains[row][i]+c.gaps[i][j-i] == c.chains[k][j] }
		if r := slices.IndexFunc(rows, reaches); r >= 0 {
			return rows[r], i
		}
	}
}
