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
		return atEnd(func(end *study.Ending, result *study.Result) {
			result.Tables = append(result.Tables, linkRows(s.cdn.Routes.Graph(), end))
		})
	},
}

// linkRows makes a row for each direction of a link that had traffic.
func linkRows(graph *topology.Graph, end *study.Ending) study.Table {
	table := study.Table{Name: study.LinksTable}
	table.Header = []string{"from", "to", "rate_bit_s", "bytes", "utilisation", "drops"}
	for i, l := range graph.Links() {
		for way, ends := range [2][2]int{{l.A, l.B}, {l.B, l.A}} {
			traffic := end.Network.Traffic(topology.Arc(2*i + way))
			if traffic == (netmodel.Traffic{}) {
				continue
			}
			rate, bytes := float64(l.Rate), float64(traffic.Bytes)
			numbers := study.Cells(rate, bytes, 8*bytes/rate/end.Span.Seconds(), float64(traffic.Drops))
			table.Rows = append(table.Rows, append(inputs.RouterNames(graph, ends[:]), numbers...))
		}
	}
	return table
}
