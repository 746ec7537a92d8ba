package dimension

import (
	"errors"
	"math"

	"github.com/cdnlab/cdnlab/internal/portable"
)

// Approximate returns the plan that the design rule of equation 23 gives, with
// its counts rounded to whole copies, for a ring without access trees that
// passes [Problem.ValidateRing]. Its Bound is the cost of the analytic plan.
func (p *Problem) Approximate() (*Plan, error) {
	r, err := p.asRing()
	if err != nil {
		return nil, err
	}
	if len(r.levels) > 1 {
		return nil, errors.New("the design rules are for a ring without access trees; use the method analytic or exact")
	}
	holders, bound := make([][]int, len(p.Objects)), 0.0
	for o, object := range p.Objects {
		copies := ruleCopies(float64(p.Graph.Nodes()), p.Alpha*object.Size, r.hopCost(o))
		holders[o] = r.spaced(max(r.fewestCopies(o), int(math.Round(copies))))
		_, least := r.bestCopies(o)
		bound += least + float64(p.AccessCost*p.load(o, 0)*float64(p.Graph.Nodes()))
	}
	plan, err := p.Judge(holders)
	if err != nil {
		return nil, err
	}
	if plan.Bound, plan.Status = bound, Stopped; fits(plan.TotalCost, bound) {
		plan.Bound, plan.Status = plan.TotalCost, Optimal
	}
	return plan, nil
}

// ruleThresholds returns the values of α/(N·r) below which equation 23 puts a
// copy on every node, and above which it keeps one.
func ruleThresholds(nodes float64) (everywhere, once float64) {
	square := float64(4 * nodes * nodes)
	return 1/square + 1/(square-1), 1/square + 1.0/3
}

// ruleCopies is equation 23, which is not a whole number.
func ruleCopies(nodes, alpha, requests float64) float64 {
	everywhere, once := ruleThresholds(nodes)
	switch price := alpha / (nodes * requests); {
	case requests == 0 || price > once:
		return 1
	case price < everywhere:
		return nodes
	default:
		return math.Sqrt(1+1/(price-1/(4*nodes*nodes))) / 2
	}
}

// Rules are the design rules of §4.2, which estimate what a ring needs without
// making a plan. Objects have size and bit rate 1, and requests follow Zipf's
// law. The rules need at least one node, object and request.
type Rules struct {
	Nodes, Objects            int
	Requests, Exponent, Alpha float64
}

// topRequests returns the requests for the most popular object: R/A of equation 25.
func (r Rules) topRequests() float64 {
	var sum float64
	for i := range r.Objects {
		sum += portable.Pow(float64(i+1), -r.Exponent)
	}
	return r.Requests / sum
}

// Storage is equation 31: the number of copies in all. We take its limits where
// it would divide by zero, at exponents 1 and 2, and keep it between one copy
// of each object and one on every node.
func (r Rules) Storage() float64 {
	nodes, objects := float64(r.Nodes), float64(r.Objects)
	// Equation 29: the rank at which α/(N·r) reaches a threshold.
	rank := func(threshold float64) float64 {
		return min(objects, portable.Pow(nodes*r.topRequests()/r.Alpha*threshold, 1/r.Exponent))
	}
	everywhere, once := ruleThresholds(nodes)
	lastEverywhere, firstOnce := rank(everywhere), rank(once)
	copies := float64(nodes*lastEverywhere) + objects - firstOnce
	if from := max(lastEverywhere, 1); from < firstOnce {
		scale := math.Sqrt(nodes*r.Requests/r.Alpha/powerIntegral(1, objects, r.Exponent)) / 2
		copies += float64(scale * powerIntegral(from, firstOnce, r.Exponent/2))
	}
	return min(max(copies, objects), nodes*objects)
}

// powerIntegral integrates x to the power of minus the exponent.
func powerIntegral(from, to, exponent float64) float64 {
	rise, span := 1-exponent, portable.Log(to/from)
	if rise == 0 {
		return span
	}
	return portable.Pow(from, rise) * portable.Expm1(rise*span) / rise
}

// Transport is equation 35, with the copies of equation 23: the load summed over
// the ring's links, without the access links.
func (r Rules) Transport() float64 {
	nodes, top, load := float64(r.Nodes), r.topRequests(), 0.0
	for i := range r.Objects {
		requests := top * portable.Pow(float64(i+1), -r.Exponent)
		copies := ruleCopies(nodes, r.Alpha, requests)
		load += requests * (nodes - copies) * (nodes + copies) / (4 * nodes * copies)
	}
	return load
}
