package cost

import (
	"math"

	"github.com/cdnlab/cdnlab/internal/limits"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
)

// ObjectsHeld is the number of objects of the mean size that a surrogate has room for.
func ObjectsHeld(in *inputs.Builder, size *Scale) float64 {
	return size.Objects * min(float64(in.CDN.Storage.Bytes(wholeBytes(size.bytes)))/max(size.bytes, 1), 1)
}

// A problemSize is the size of a placement problem.
type problemSize struct{ nodes, askers, stores, objects, copies float64 }

func (p problemSize) pairs() float64 { return p.nodes * p.objects }

// seconds is what a method takes. One of the user's own counts as il2p.
func (p problemSize) seconds(method string) float64 {
	afresh := max(1-limits.KeptPairs/p.pairs(), 0) // the share for which each copy starts afresh
	survey, step := p.nodes*(40+0.7*p.askers), 300+p.nodes*25
	switch method {
	case config.FromFile:
		return p.copies * 1000 * Ns
	case "random":
		return p.stores * p.objects * 15 * Ns
	case "popularity", "greedy-single":
		return p.stores * p.objects * math.Log2(p.objects+1) * 12 * Ns
	case "greedy-global":
		return (p.objects + p.copies) * (300 + p.nodes*15) * (1 + 3*afresh) * Ns
	case "refined":
		seconds := p.relaxing(p.passes(limits.RefinedRelax) + 2*p.passes(limits.RefinedSettle))
		return seconds + 2*p.seconds("popularity") + p.seconds("greedy-global") + 3*p.seconds("il2p")
	}
	return (p.objects*survey + p.copies*(step+afresh*survey)) * Ns
}

func (p problemSize) passes(effort limits.Effort) float64 { return effort.Passes(p.nodes, p.objects) }

func (p problemSize) relaxing(passes float64) float64 {
	return passes * p.pairs() * (p.askers + 100) * 0.5 * Ns
}

func (p problemSize) bytes(method string) float64 {
	switch method {
	case config.FromFile, "random", "popularity", "greedy-single":
		return 0
	case "refined":
		return 110 * p.pairs()
	}
	return 200*p.objects + If(method == "greedy-global", 13, 26.0)*min(p.pairs(), limits.KeptPairs)
}

// PlacementTerms are those of placing objects among so many nodes.
func PlacementTerms(in *inputs.Builder, size *Scale, nodes, askers float64, byNode bool) []Term {
	p := problemSize{nodes, askers, size.Surrogates, size.Objects, size.Surrogates * ObjectsHeld(in, size)}
	method := Term{
		Key: "cdn.placement", What: "the method's record of each object at each node",
		Seconds: p.seconds(in.CDN.Placement), Bytes: p.bytes(in.CDN.Placement),
	}
	if in.CDN.Costs == "loaded" {
		method.Seconds += 8 * (p.seconds("gain-per-byte") + (nodes*p.copies*3+nodes*nodes*size.Far*50)*Ns)
		method.Bytes = max(method.Bytes, p.bytes("gain-per-byte"))
	}
	terms := []Term{
		method,
		{
			Key: "cdn.storage", What: "the pushed copies", Seconds: p.copies * (150 + askers) * Ns,
			Bytes: 50*p.copies + size.Surrogates*size.Objects/8,
		},
		{
			Key: If(size.Surrogates < nodes/2, If(in.Study == "hops", GraphKey(in), "origin.nodes"),
				"cdn.surrogates"), What: "the costs between each pair of nodes",
			Seconds: nodes * nodes * (40 + 15*size.Far) * Ns, Bytes: 35 * nodes * nodes,
		},
	}
	if byNode {
		terms = append(terms, Term{
			Key: "cdn.demand", What: "the demand for each object at each node",
			Seconds: askers * size.Objects * 30 * Ns, Bytes: 10 * askers * size.Objects,
		})
	}
	if in.CDN.Bound {
		passes := If(in.CDN.BoundIterations > 0, float64(in.CDN.BoundIterations), p.passes(limits.Bound))
		terms = append(terms, Term{
			Key: "cdn.bound", What: "the lower bound", Shared: in.BoundKey(),
			Seconds: p.relaxing(passes), Bytes: 50 * p.pairs(),
		})
	}
	return terms
}

// LearningTerm is that of counting the demand of a workload that is played only in part.
func LearningTerm(in *inputs.Builder, size *Scale) Term {
	term := Term{Key: LoadKey(in, "requests"), What: "the counts of demand", Shared: in.DemandKey(), kept: true}
	if in.Measure.PlaysPart() {
		term.Seconds = size.Requests * 150 * Ns
		term.Bytes = 8 * size.Objects * If(in.CDN.KnowsLocalDemand(), size.Surrogates+1, 1)
	}
	return term
}
