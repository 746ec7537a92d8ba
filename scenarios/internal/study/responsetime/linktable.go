package responsetime

import (
	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
)

var linkTable = measurement{
	describe: func(plan *results.Plan, _ []*config.Point) {
		plan.Tables = append(plan.Tables, study.LinksTable)
	},
	start: func(s *simulation) study.Collector {
		if !s.in.Measure.Tables {
			return nil
		}
		meter := s.linkLoads()
		return atEnd(func(end *study.Ending, result *study.Result) {
			result.Tables = append(result.Tables, linkRows(s.cdn.Routes.Graph(), end.Network, meter))
		})
	},
}

// linkRows makes a row for each direction of a link that had traffic.
func linkRows(graph *topology.Graph, network netmodel.Network, meter *linkMeter) study.Table {
	table := study.Table{Name: study.LinksTable}
	table.Header = []string{"from", "to", "rate_bit_s", "bytes", "utilisation", "drops", "peak_utilisation"}
	for i, l := range graph.Links() {
		for way, ends := range [2][2]int{{l.A, l.B}, {l.B, l.A}} {
			arc := topology.Arc(2*i + way)
			traffic := network.Traffic(arc)
			if traffic == (netmodel.Traffic{}) {
				continue
			}
			rate := float64(l.Rate)
			mean, peak := meter.load(arc, l.Rate)
			numbers := study.Cells(rate, float64(traffic.Bytes), mean/rate, float64(traffic.Drops), peak/rate)
			table.Rows = append(table.Rows, append(inputs.RouterNames(graph, ends[:]), numbers...))
		}
	}
	return table
}
