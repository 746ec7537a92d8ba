package figures

import (
	"cmp"
	"slices"

	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/stats"
	"github.com/cdnlab/cdnlab/results/internal/sweep"
	"github.com/cdnlab/cdnlab/results/report"
)

// meanCurve returns the figure's curve at a point, averaged over the repeats.
func meanCurve(s selection, point int) stats.Curve {
	return stats.MeanCurve(s.data.Curves(point, s.spec.Curve))
}

// curveUnits picks units that suit the figure's curve at every point of the sweep.
func curveUnits(s selection) (x, y format.Unit) {
	var xs, ys []float64
	for p := range s.data.Len() {
		c := meanCurve(s, p)
		xs, ys = append(xs, c.X...), append(ys, c.Y...)
	}
	return format.UnitFor(s.spec.CurveX.BaseUnit, xs), format.UnitFor(s.spec.CurveY.BaseUnit, ys)
}

// curveCharts draws the curves of some points, as one chart if their panels fit.
func curveCharts(l layout, points []int) []Chart {
	caption := repeatsCaption(l.data, "Each curve is the mean over the repeats.")
	x, y := cmp.Or(l.spec.CurveX.Name, "x"), cmp.Or(l.spec.CurveY.Name, "y")
	var charts []Chart
	for groups := range slices.Chunk(l.data.GroupByKeys(points, l.panel), maxPanels) {
		c := l.newChart(points[0], caption, x, y)
		if len(groups) > 1 {
			c.Figure.Columns = l.gridWidth(len(groups))
		}
		for _, group := range groups {
			addCurvePanel(&c, l, group)
		}
		charts = append(charts, c)
	}
	return charts
}

func addCurvePanel(c *Chart, l layout, points []int) {
	panel := report.Panel{
		Title:  l.panelTitle(points[0], l.panel),
		XLabel: format.Heading(l.spec.CurveX.Label, l.curveX.Symbol),
		YLabel: format.Heading(l.spec.CurveY.Label, l.curveY.Symbol),
	}
	for _, members := range sweep.GroupBy(points, l.seriesName) {
		series := report.Series{Name: l.seriesName(members[0])}
		for _, p := range members {
			curve := meanCurve(l.selection, p)
			for i, x := range curve.X {
				y := curve.Y[i]
				series.Points = append(series.Points, report.Point{X: x * l.curveX.Factor, Y: y * l.curveY.Factor})
				c.addRow(l.data.Row(p, format.Cell(x), format.Cell(y)))
			}
		}
		panel.Series = append(panel.Series, series)
	}
	c.Figure.Panels = append(c.Figure.Panels, panel)
}
