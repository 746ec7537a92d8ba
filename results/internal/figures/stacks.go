package figures

import (
	"slices"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/report"
)

// stackCharts draws a bar for each point, whose parts are the figure's metrics.
func stackCharts(l layout, points []int) []Chart {
	parts, totals := drawnColumns(l.selection), make([]float64, len(points))
	for i, p := range points {
		for _, part := range parts {
			totals[i] += part.At(p).Mean
		}
	}
	unit := format.UnitFor(l.spec.CurveY.BaseUnit, totals)
	caption := "Means over the repeats; the figure’s CSV file has their intervals."
	if l.data.MostRepeats == 1 {
		caption = "One repeat."
	}
	var charts []Chart
	for groups := range slices.Chunk(l.data.GroupByKeys(points, l.panel), maxPanels) {
		c := l.newChart(points[0], caption, meanColumns...)
		c.Figure.Stacked, c.Figure.Legend, c.Figure.Columns = true, "", l.gridWidth(len(groups))
		c.Figure.Caption += l.data.CaveatSentence(slices.Concat(groups...), l.xName)
		for _, group := range groups {
			addStackPanel(&c, l, group, parts, unit)
		}
		charts = append(charts, c)
	}
	return charts
}

func addStackPanel(c *Chart, l layout, points []int, parts []*dataset.Column, unit format.Unit) {
	panel := report.Panel{
		Title:  l.panelTitle(points[0], l.panel),
		YLabel: format.Heading(l.spec.CurveY.Label, unit.Symbol),
	}
	panel.XLabel, panel.Categories = l.xAxis(points)
	for _, part := range parts {
		series := report.Series{Name: part.Label}
		for _, p := range part.Measured(points) {
			series.Points = append(series.Points,
				report.Point{X: l.position(p, panel.Categories), Y: part.At(p).Mean * unit.Factor})
			c.addRow(meanRow(l.data, p, part))
		}
		panel.Series = append(panel.Series, series)
	}
	c.Figure.Panels = append(c.Figure.Panels, panel)
}
