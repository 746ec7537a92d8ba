package inputs

import (
	"path/filepath"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// warnOfDefaults tells where network.link_rate and network.link_delay do not do what
// their author may think, given the links of the topology's file.
func (in *Builder) warnOfDefaults(graph *topology.Graph) {
	if in.Topology.Core {
		graph = graph.Core()
	}
	name := filepath.Base(string(in.Topology.File))
	noRate, noDelay := graph.Gaps()
	const overridden = "has no effect, since %s gives every link its own %s; " +
		"set topology.override to %[2]ss to replace them"
	if noRate == 0 && in.Chosen("network.link_rate") {
		in.WarnAtf("network.link_rate", overridden, name, "rate")
	}
	if noDelay == 0 && in.Chosen("network.link_delay") {
		in.WarnAtf("network.link_delay", overridden, name, "delay")
	}
	if noDelay == len(graph.Links()) && in.Topology.DelayPerLength > 0 {
		in.WarnAtf("topology.delay_per_length",
			"has no effect, since no link of %s takes a delay from its length; set network.link_delay", name)
	}
	if noRate == 0 || noRate == len(graph.Links()) || !in.Uses("network.link_rate") {
		return
	}
	const far = 10
	if usual := medianRate(graph); in.Network.LinkRate <= usual/far || in.Network.LinkRate/far >= usual {
		in.WarnAtf("network.link_rate",
			"%s of the %s links of %s have no rate, and take %s where the median of the others is %s; "+
				"set network.link_rate to a rate that suits them",
			input.Count(noRate), input.Count(len(graph.Links())), name, &in.Network.LinkRate, &usual)
	}
}

// medianRate is that of the links that have a rate. There must be one.
func medianRate(graph *topology.Graph) keys.BitRate {
	var rates []int64
	for _, l := range graph.Links() {
		if l.Rate > 0 {
			rates = append(rates, l.Rate)
		}
	}
	slices.Sort(rates)
	return keys.BitRate(rates[len(rates)/2])
}

// warnOfRoutesByHops tells of routes that ignore the links' delays, where those
// differ and there is a choice of route or of surrogate.
func (in *Builder) warnOfRoutesByHops(graph *topology.Graph) {
	if in.Study != "response-time" || in.Network.Metric() != topology.Hops {
		return
	}
	links, surrogates := graph.Links(), in.CDN.Surrogates
	choice := len(links) >= graph.Nodes() || surrogates.Leaves || surrogates.Count+len(surrogates.Names) > 1
	if choice && slices.ContainsFunc(links, func(l topology.Link) bool { return l.Delay != links[0].Delay }) {
		in.WarnAtf("network.routing", "is hops, although the topology's links differ in delay, so a client "+
			"may be sent over an ocean to save a hop; set network.routing to delay")
	}
}
