package figures

import (
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/report"
)

// isBlank reports whether a panel has no value but 0.
func isBlank(p report.Panel) bool {
	return !slices.ContainsFunc(p.Series, func(s report.Series) bool {
		return slices.ContainsFunc(s.Points, func(pt report.Point) bool { return pt.Y != 0 || pt.Error > 0 })
	})
}

// leaveOutBlanks takes out the panels of each quantity, and of each setting, that has no
// value but 0, and names them in the caption. The rest still make a whole grid, and the
// data keeps every row. A chart with nothing else keeps its panels, and is marked.
func (c *Chart) leaveOutBlanks() {
	f := &c.Figure
	quantities, settings := map[string]bool{}, map[string]bool{}
	for _, p := range f.Panels {
		if !isBlank(p) {
			quantities[p.YLabel], settings[p.Title] = true, true
		}
	}
	if len(quantities) == 0 {
		c.Blank = len(f.Panels) > 0
		return
	}
	var names []string
	var kept []report.Panel
	for _, p := range f.Panels {
		switch {
		case !quantities[p.YLabel]:
			names = append(names, p.YLabel)
		case !settings[p.Title]:
			names = append(names, strings.ReplaceAll(p.Title, "\n", ", "))
		default:
			kept = append(kept, p)
		}
	}
	if names == nil {
		return
	}
	f.Caption += " Left out, with no value but 0: " + strings.Join(format.Distinct(names), "; ") + "."
	f.Panels, f.Columns = kept, 0
	switch {
	case len(quantities) == 1 || len(settings) == 1:
	case kept[0].Title == kept[1].Title:
		f.Columns = len(quantities)
	default:
		f.Columns = len(settings)
	}
}
