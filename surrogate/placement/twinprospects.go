package placement

import (
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/internal/limits"
)

// twinProspects gives lat-cdn and il2p the very choices that [prospects] does, but keeps
// the gains by class of twins.
type twinProspects struct {
	*store
	*twins
	objects  []*twinProspect
	roomiest []int64 // per class, the most room that a member has
	contest  contest
}

// twinProspect is the state of one object. A node that holds it costs nothing, and so
// drops out of every sum.
type twinProspect struct {
	lacks   nodeSet
	classes []uint16 // of the nodes that lack it, in order

	// These are per class, and about its members that lack the object.
	count  []int32
	least  []float64 // D_ik
	gain   []float64 // L_k − L'_k for a copy at one of them, to within slack
	served []int32   // how many classes it would bring closer, leaving that one node aside

	mostGain choice  // what was last found, unless a copy has been placed since
	latency  float64 // L_k, to within slack
	slack    float64
	ulp      float64 // what one class's update can add to slack
}

// newTwinProspects returns nil if the problem has no [twins], or is too large to keep.
func newTwinProspects(s *store, ties shuffle) *twinProspects {
	t := findTwins(s.Problem)
	if t == nil {
		return nil
	}
	// A node takes a tenth of the memory of a class, and the distances as much as two objects for each class.
	classes := int64(len(t.members))
	if (classes+int64(len(s.room)/10))*(int64(len(s.Size))+2*classes) > limits.KeptPairs {
		return nil
	}
	t.setDistances(s.Problem)
	p := &twinProspects{
		store: s, twins: t, objects: make([]*twinProspect, len(s.Size)), roomiest: make([]int64, len(t.members)),
		contest: newContest(s, t, ties),
	}
	for class := range t.members {
		p.findRoomiest(class)
	}
	return p
}

// of returns the prospect of object k.
func (p *twinProspects) of(k int) *twinProspect {
	if p.objects[k] == nil {
		p.objects[k] = p.start(p.Origin[k])
	}
	return p.objects[k]
}

// start returns the prospect of an object that only its origin holds.
func (p *twinProspects) start(origin int) *twinProspect {
	o, nodes, classes := new(twinProspect), len(p.room), len(p.members)
	o.lacks, o.classes = newNodeSet(nodes), slices.Concat(p.classOf[:origin], p.classOf[origin+1:])
	o.count, o.served = make([]int32, classes), make([]int32, classes)
	o.least, o.gain = slices.Clone(p.distanceTo[p.classOf[origin]]), make([]float64, classes)
	for node, class := range p.classOf {
		if node != origin {
			o.lacks.add(node)
			o.count[class]++
		}
	}
	for class := range classes {
		p.account(o, class, 1)
	}
	o.mostGain.node = -1
	o.ulp = float64(roundoff*o.latency) + 0x1p-1000
	o.slack = o.ulp * float64(2*nodes+2)
	return o
}

// account adds a class's part to the latency and to all gains or, with a sign of −1,
// takes it away.
func (p *twinProspects) account(o *twinProspect, class int, sign int32) {
	weight, least := p.weight[class]*float64(sign*o.count[class]), o.least[class]
	if weight == 0 {
		return
	}
	o.latency += float64(weight * least)
	o.slack += 2 * o.ulp
	near, gain, served := &p.holders[class], o.gain, o.served
	for i, distance := range near.costs {
		if distance >= least {
			break
		}
		h := near.nodes[i]
		gain[h] += float64(weight * (least - distance))
		served[h] += sign
	}
	// The node that gets the copy also saves the distance to a twin.
	gain[class] += float64(p.weight[class] * float64(sign) * min(least, p.apart[class]))
}

func (p *twinProspects) findRoomiest(class int) {
	p.roomiest[class] = 0
	for _, node := range p.members[class] {
		p.roomiest[class] = max(p.roomiest[class], p.room[node])
	}
}

func (p *twinProspects) place(node, k int) {
	o, own := p.of(k), int(p.classOf[node])
	p.add(node, k)
	p.findRoomiest(own)
	index := o.lacks.below(node)
	o.classes = slices.Delete(o.classes, index, index+1)
	o.lacks.remove(node)
	o.mostGain.node = -1
	for class, distance := range p.distanceTo[own] {
		if distance >= o.least[class] && class != own {
			continue
		}
		p.account(o, class, -1)
		o.least[class] = min(o.least[class], distance)
		if class == own {
			o.count[class]--
		}
		p.account(o, class, 1)
	}
}

// mostGain returns a feasible node that gains most for object k, to within slack.
func (p *twinProspects) mostGain(k int) choice {
	o, size, best := p.of(k), p.Size[k], choice{-1, math.Inf(-1)}
	if o.mostGain.node >= 0 && p.room[o.mostGain.node] >= size {
		return o.mostGain
	}
	for class, gain := range o.gain {
		if gain <= best.score || p.roomiest[class] < size || o.count[class] == 0 {
			continue
		}
		for _, node := range p.members[class] {
			if p.room[node] >= size && o.lacks.has(int(node)) {
				best = choice{int(node), gain}
				break
			}
		}
	}
	o.mostGain = best
	return best
}

func (p *twinProspects) boundLatency(k int) (_ choice, exact bool) {
	o, best := p.of(k), p.mostGain(k)
	return choice{best.node, o.latency - best.score + float64(3*o.slack)}, false
}

func (p *twinProspects) leastLatency(k int) choice {
	o, size := p.of(k), p.Size[k]
	enough := p.mostGain(k).score - float64(2*o.slack)
	p.contest.open(k, o)
	for class, gain := range o.gain {
		if gain >= enough && p.roomiest[class] >= size && o.count[class] > 0 {
			p.contest.enter(class)
		}
	}
	return p.contest.best
}
