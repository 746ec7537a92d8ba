package responsetime

import (
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
)

var resends = measurement{
	metrics: []results.Metric{{Name: "resends", Label: "Requests sent again after a reset"}},
	start:   func(*simulation) study.Collector { return atEnd(collectResends) },
}

func collectResends(end *study.Ending, result *study.Result) {
	var count int64
	for _, s := range end.Servers {
		count += s.Resends
	}
	result.Metrics["resends"] = float64(count)
}
