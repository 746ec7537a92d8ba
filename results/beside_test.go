package results

import (
	"fmt"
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

func TestWhatAFastMeanHidesIsDrawnBesideIt(t *testing.T) {
	p := planOf(1)
	p.Metrics = []Metric{
		{Name: "requests"}, {Name: "aborted", Label: "Aborted"}, {Name: "mean_s"}, {Name: "elapsed_s", Beside: "mean_s"},
	}
	p.Caveat, p.Figures = "aborted", []Figure{{Name: "mean", Metrics: []string{"mean_s"}}}
	for aborted, want := range map[float64]string{
		0:  "[mean_s] [mean_s 4]",
		10: "[mean_s elapsed_s Aborted (%)] [mean_s 4 elapsed_s 3 aborted_ratio 0.25 aborted 10]",
	} {
		charts, _ := chartsOf(uniform(p, Values{"requests": 40, "aborted": aborted, "mean_s": 4, "elapsed_s": 3}), p.Figures)
		var panels, cells []string
		for _, panel := range charts[0].Figure.Panels {
			panels = append(panels, panel.YLabel)
		}
		for _, row := range charts[0].Data.Rows {
			cells = append(cells, row[:2]...)
		}
		if got := fmt.Sprint(panels, cells); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
