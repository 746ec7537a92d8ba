package results

import (
	"fmt"
	"testing"
)

func TestKeysGetSensibleRoles(t *testing.T) {
	const storage = "Storage per surrogate (% of site)"
	for _, c := range []struct {
		keys                    []Key
		x                       string
		figures, panels, series int
	}{
		{nil, "", 1, 1, 1},
		{[]Key{placementKey}, "Placement", 1, 1, 4},
		{[]Key{storageKey}, storage, 1, 1, 1},
		{[]Key{storageKey, placementKey}, storage, 1, 1, 4},
		{[]Key{alphaKey, storageKey}, storage, 1, 1, 3},
		{[]Key{tcpKey, placementKey}, "TCP", 1, 1, 4},
		{[]Key{tcpKey, alphaKey, placementKey, storageKey}, storage, 2, 3, 4},
	} {
		t.Run(fmt.Sprint((&Plan{Keys: c.keys}).sweep().Header()), func(t *testing.T) {
			dir, p := t.TempDir(), planOf(1, c.keys...)
			p.Figures = p.Figures[:1]
			save(t, dir, p, madeUp(p))
			charts, _ := chartsOf(readContents(dir, p).data, p.Figures)
			panels := charts[0].Figure.Panels
			if len(charts) != c.figures || len(panels) != c.panels || len(panels[0].Series) != c.series || panels[0].XLabel != c.x {
				t.Errorf("%d figures of %d panels of %d series against %q", len(charts), len(panels), len(panels[0].Series), panels[0].XLabel)
			}
			drawn := 0
			for _, chart := range charts {
				drawn += len(chart.Data.Rows)
			}
			if drawn != len(p.Points) {
				t.Errorf("%d of %d points are drawn", drawn, len(p.Points))
			}
		})
	}
}

func TestAVeryLargeSweepGetsASampleOfFiguresAndRows(t *testing.T) {
	key := Key{Name: "name"}
	for i := range 2 * maxPageRows {
		key.Values = append(key.Values, fmt.Sprint("v", i))
	}
	p := planOf(1, key)
	d := uniform(p, Values{"mean_s": 1})
	charts, warnings := chartsOf(d, p.Figures[:1])
	page := newPage(p, &contents{data: d}, new(writtenTables), charts)
	if rows := len(page.Table.Rows); len(charts) != 3 || len(warnings) != 1 || rows != maxPageRows {
		t.Errorf("%d figures and %d rows, with warnings %q", len(charts), rows, warnings)
	}
}
