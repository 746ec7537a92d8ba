package results

import (
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/results/internal/tables"
)

func TestAMetricIsShownBesideTheOneThatItNames(t *testing.T) {
	p := planOf(1)
	p.Figures = nil
	p.Metrics = []Metric{{Name: "mean_s"}, {Name: "offload"}, {Name: "drops"}, {Name: "pushed", Beside: "offload"}}
	var shown []string
	for _, c := range tables.AllColumns(uniform(p, Values{"mean_s": 1})) {
		shown = append(shown, c.Name)
	}
	if !slices.Equal(shown, []string{"mean_s", "offload", "pushed", "drops"}) {
		t.Errorf("the full table has %v", shown)
	}
}
