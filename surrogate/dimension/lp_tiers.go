package dimension

import (
	"cmp"
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/surrogate/dimension/internal/mip"
)

// distanceTier is the nodes whose cheapest paths to some node cost the same.
type distanceTier struct {
	cost  float64
	nodes []int
}

// distanceTiers returns, for each node with demand, the nodes within the hop
// and delay limits, nearest first. The program has the given terms already.
func (p *Problem) distanceTiers(terms float64) ([][]distanceTier, error) {
	tiers := make([][]distanceTier, p.Graph.Nodes())
	r, weights := newRouter(p), p.arcCosts()
	for d := range tiers {
		wanted := 0
		for _, demand := range p.Demand {
			if demand[d] > 0 {
				wanted++
			}
		}
		if wanted == 0 {
			continue
		}
		cost := r.search(d, weights).cost
		if r.err != nil {
			return nil, r.err
		}
		var near []int
		for n := range cost {
			if !math.IsInf(cost[n], 1) {
				near = append(near, n)
			}
		}
		slices.SortStableFunc(near, func(a, b int) int { return cmp.Compare(cost[a], cost[b]) })
		for start, end := 0, 1; start < len(near); end++ {
			if end == len(near) || cost[near[end]] > cost[near[start]] {
				tiers[d] = append(tiers[d], distanceTier{cost[near[start]], near[start:end]})
				start = end
			}
		}
		terms += float64(3 * wanted * len(tiers[d]))
		if err := checkTerms(terms); err != nil {
			return nil, err
		}
	}
	return tiers, nil
}

// addTiers adds the transport cost where links never fill. Each node then uses
// its nearest holder, so only the distance to it matters: the variable
// far_k_d_o is 1 if tiers 0 to k of node d hold no copy of object o, and costs
// the step to the next tier. That takes a variable per distance, where the
// paper has one per node and link.
func (f *formulation) addTiers(tiers [][]distanceTier) {
	p := f.p
	f.Comment = append(f.Comment, "far_k_d_o   object o is beyond the k+1 least distances from node d")
	for o, object := range p.Objects {
		for d, tiers := range tiers {
			if p.Demand[o][d] == 0 {
				continue
			}
			load := p.load(o, d)
			// With room to spare, a node never pays more than for its own copy.
			for math.IsInf(p.room(d), 1) && load*tiers[len(tiers)-1].cost > p.Alpha*object.Size {
				tiers = tiers[:len(tiers)-1]
			}
			var far mip.Var
			for k, tier := range tiers {
				sum, unmet := make([]mip.Term, 0, len(tier.nodes)+2), 1.0
				for _, n := range tier.nodes {
					if fits(object.Size, p.room(n)) {
						sum = append(sum, plus(f.holds(n, o)))
					}
				}
				if k > 0 {
					sum, unmet = append(sum, minus(far)), 0
				}
				if k+1 < len(tiers) {
					far = f.Var(mip.Name("far", k, d, o), mip.Real, load*(tiers[k+1].cost-tier.cost))
					sum = append(sum, plus(far))
				}
				f.Row(mip.Name("reach", k, d, o), sum, mip.AtLeast, unmet)
			}
		}
	}
}
