package placement

import (
	"math"

	"github.com/cdnlab/cdnlab/internal/limits"
)

// roundoff is several times the relative error of one floating-point operation.
const roundoff = 0x1p-50

// prospects follows, as copies are placed, what one more of each would bring.
type prospects struct {
	*store
	view      *view
	ties      shuffle
	withGains bool

	kept   []*prospect // per object, or nil
	budget int         // the pairs that may still be kept
	spare  *prospect
}

// prospect is the state of one object.
//
// A new copy changes the gains only through the askers that it brings closer,
// so they are updated and not recomputed. That leaves rounding errors, so they
// serve only to find the few nodes that may be best, which are then worked out
// in full. The choice is thus that of a full scan, even among ties.
type prospect struct {
	least []float64 // D_ik, per asker
	holds []bool    // per node
	gain  []float64 // per node, L_k − L'_k to within slack
	exact []bool    // per node, whether gain is just what view.gain returns
	slack float64
	ulp   float64 // what one asker's update can add to slack
}

func newProspects(s *store, ties shuffle) *prospects {
	return &prospects{
		store: s, view: newView(s.Problem), ties: ties, withGains: true,
		kept: make([]*prospect, len(s.Size)), budget: limits.KeptPairs,
	}
}

// of turns the view to object k and returns its prospect.
func (p *prospects) of(k int) *prospect {
	p.view.turnTo(k)
	if p.kept[k] != nil {
		return p.kept[k]
	}
	o, nodes := p.spare, len(p.room)
	if o == nil {
		o = &prospect{least: make([]float64, len(p.view.askers)), holds: make([]bool, nodes)}
		if p.withGains {
			o.gain, o.exact = make([]float64, nodes), make([]bool, nodes)
		}
	}
	if p.budget >= nodes {
		p.kept[k], p.budget = o, p.budget-nodes
	} else {
		p.spare = o
	}
	o.reset(p.view, p.copies[k])
	return o
}

func (o *prospect) reset(v *view, copies []int32) {
	v.leastCosts(o.least, copies)
	clear(o.holds)
	for _, node := range copies {
		o.holds[node] = true
	}
	if o.gain == nil {
		return
	}
	clear(o.gain)
	clear(o.exact)
	o.ulp = float64(roundoff*v.latency(o.least)) + 0x1p-1000
	o.slack = o.ulp * float64(2*len(o.least)+2)
	for a, least := range o.least {
		nodes, costs := v.within(a, least)
		gain, weight := o.gain, v.weight[a]
		for i, j := range nodes {
			gain[j] += float64(weight * (least - costs[i]))
		}
	}
}

// place puts a copy of object k on a node.
func (p *prospects) place(node, k int) {
	p.add(node, k)
	o, v := p.kept[k], p.view
	if o == nil {
		return
	}
	v.turnTo(k)
	o.holds[node] = true
	for a, cost := range v.from(node) {
		before := o.least[a]
		if cost >= before {
			continue
		}
		o.least[a] = cost
		if o.gain == nil {
			continue
		}
		o.slack += o.ulp
		nodes, costs := v.within(a, before)
		gain, exact, weight := o.gain, o.exact, v.weight[a]
		for i, j := range nodes {
			gain[j] -= float64(weight * (before - max(cost, costs[i])))
			exact[j] = false
		}
	}
}

// contenders calls try for each feasible node that may gain most for object k.
func (p *prospects) contenders(k int, o *prospect, try func(node int)) {
	most := math.Inf(-1)
	for node, gain := range o.gain {
		if gain > most && !o.holds[node] && p.fits(node, k) {
			most = gain
		}
	}
	enough := most - 2*o.slack
	for node, gain := range o.gain {
		if gain >= enough && !o.holds[node] && p.fits(node, k) {
			try(node)
		}
	}
}

func (p *prospects) boundLatency(k int) (_ choice, exact bool) { return p.leastLatency(k), true }

func (p *prospects) leastLatency(k int) choice {
	o, best := p.of(k), choice{node: -1}
	p.contenders(k, o, func(node int) { best.consider(node, -p.view.latencyWith(o.least, node), k, p.ties) })
	return choice{best.node, -best.score}
}

// mostGain returns the feasible node that lowers object k's latency most, and
// by how much.
func (p *prospects) mostGain(k int) choice {
	o, best := p.of(k), choice{node: -1}
	p.contenders(k, o, func(node int) {
		if !o.exact[node] {
			o.gain[node], o.exact[node] = p.view.gain(o.least, node), true
		}
		best.consider(node, o.gain[node], k, p.ties)
	})
	return best
}
