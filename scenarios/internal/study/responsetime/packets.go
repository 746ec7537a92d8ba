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
