package responsetime

import (
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
)

var networkTotals = measurement{
	metrics: []results.Metric{
		{Name: "packet_hops", Label: "Packet-hops"},
		{Name: "drops", Label: "Dropped packets"},
	},
	start: func(*simulation) study.Collector { return atEnd(collectPackets) },
}

func collectPackets(end *study.Ending, result *study.Result) {
	counters := end.Network.Counters()
	result.Metrics["packet_hops"] = float64(counters.PacketHops)
	result.Metrics["drops"] = float64(counters.Drops)
}

// clientDrops completes the drops of links.csv and surrogates.csv.
var clientDrops = measurement{
	metrics: []results.Metric{{Name: "client_access_drops", Label: "Packets dropped on clients' links"}},
	start:   func(*simulation) study.Collector { return atEnd(collectClientDrops) },
}

func collectClientDrops(end *study.Ending, result *study.Result) {
	drops := end.Network.Counters().AccessDrops
	for _, s := range end.Servers {
		drops -= s.AccessDrops
	}
	result.Metrics["client_access_drops"] = float64(drops)
}
