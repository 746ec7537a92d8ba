package results

import (
	"strings"
	"testing"
)

func TestChosenRolesAndLimitsShapeTheFigures(t *testing.T) {
	mean, parts := []string{"mean_s"}, []string{"hits", "byte_hits"}
	for _, c := range []struct {
		spec                          Figure
		figures, panels, series, rows int
		x                             string
	}{
		{Figure{Metrics: mean, X: "plan.alpha", Series: "network.tcp.cc", Panels: []string{"cdn.placement"}}, 4, 4, 2, 96, "Storage cost α"},
		{Figure{Metrics: mean, Panels: []string{"network.tcp.cc", "plan.alpha"}}, 1, 6, 4, 96, "Storage per"},
		{Figure{Metrics: mean, At: map[string]int{"cdn.storage": 2, "network.tcp.cc": 1}}, 1, 1, 4, 12, "Storage cost α"},
		{Figure{Metrics: mean, Most: 1}, 1, 3, 4, 48, "Storage per"},
		{Figure{Metrics: parts, Stacked: true, At: map[string]int{"plan.alpha": 0}}, 1, 8, 2, 64, "Placement"},
		{Figure{Columns: []Metric{{Name: "absent"}}}, 0, 0, 0, 0, ""},
		{Figure{Network: "absent"}, 0, 0, 0, 0, ""},
	} {
		p := planOf(1, tcpKey, alphaKey, placementKey, storageKey)
		d := uniform(p, Values{"mean_s": 1, "hits": 0.5, "byte_hits": 0.2})
		charts, warnings := chartsOf(d, []Figure{c.spec})
		rows := 0
		for _, chart := range charts {
			rows += len(chart.Data.Rows)
			if p := chart.Figure.Panels; len(p) != c.panels || len(p[0].Series) != c.series || !strings.HasPrefix(p[0].XLabel, c.x) {
				t.Errorf("%+v: %d panels of %d series against %q", c.spec, len(p), len(p[0].Series), p[0].XLabel)
			}
		}
		if len(charts) != c.figures || rows != c.rows || warnings != nil {
			t.Errorf("%+v: %d figures with %d rows and warnings %q", c.spec, len(charts), rows, warnings)
		}
	}
}

func TestAMethodWithAPanelToItselfNamesItsSeries(t *testing.T) {
	dir, p := t.TempDir(), planOf(1, placementKey, storageKey)
	p.Figures = []Figure{{Name: "mean", Metrics: []string{"mean_s"}, Panels: []string{placementKey.Name}}}
	save(t, dir, p, madeUp(p))
	charts, _ := chartsOf(readContents(dir, p).data, p.Figures)
	for i, method := range placementKey.Values {
		if f := charts[0].Figure; !f.Methods || f.Panels[i].Series[0].Name != method {
			t.Errorf("the panel of %s has %+v", method, f.Panels[i].Series)
		}
	}
}
