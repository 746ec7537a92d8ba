package hops

import (
	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
)

// Estimate implements [study.Study].
func (Study) Estimate(in *inputs.Builder, size *cost.Scale) (w cost.Work) {
	// Surrogates and origins are often at the leaves, and then are no further nodes.
	nodes := size.Leaves + cost.If(in.CDN.Surrogates.Leaves, 0, size.Surrogates) +
		cost.If(in.Origin.Nodes.Leaves, 0, size.Origins)
	nodes = min(nodes, size.Nodes, maxNodes)
	w.Add(cost.InputTerms(in, size)...)
	w.Add(cost.TreesTerm(in, size, cost.GraphKey(in), nodes),
		cost.SitingTerm(in, size, in.CDN.Siting, size.Leaves))
	w.Add(cost.PlacementTerms(in, size, nodes, min(size.Leaves, nodes), countsDemand(in.Point))...)
	if countsDemand(in.Point) {
		w.Add(cost.Term{Key: cost.LoadKey(in, "requests"), Seconds: size.Requests * 400 * cost.Ns})
	}
	return w
}
