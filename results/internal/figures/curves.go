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
	curve, share := s.data.Curves[point].Mean(s.spec.Curve), completedShare(s, point)
	for i := range curve.Y {
		curve.Y[i] *= share
	}
	return curve
}

// responseCurve is the distribution of the response times of the requests that completed.
const responseCurve = "response"

// completedShare returns the mean share of a point's requests that the figure's curve covers.
func completedShare(s selection, point int) float64 {
	completed, requests := s.data.Column("completed"), s.data.Column("requests")
	if s.spec.Curve != responseCurve || completed == nil || requests == nil {
		return 1
	}
	shares := completed.Samples(point)
	for repeat := range shares {
		shares[repeat] /= requests.Sample(point, repeat)
	}
	if mean := stats.Mean(shares); mean.N > 0 {
		return mean.Mean
	}
	return 1
}

// curveColumns returns the columns of a curve's data. Programs may read the
// distribution of response times as x and y, so its named columns follow those.
func curveColumns(spec Spec) []string {
	if spec.Curve == responseCurve {
		return []string{"x", "y", "response_s", "completed_ratio"}
	}
	return []string{cmp.Or(spec.CurveX.Name, "x"), cmp.Or(spec.CurveY.Name, "y")}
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
	if slices.ContainsFunc(points, func(p int) bool { return completedShare(l.selection, p) < 1 }) {
		caption += " A curve ends at the share of requests that completed; the rest were aborted."
	}
	var charts []Chart
	for groups := range slices.Chunk(l.data.GroupByKeys(points, l.panel), maxPanels) {
		c := l.newChart(points[0], caption, curveColumns(l.spec)...)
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
				cells := []string{format.Cell(x), format.Cell(y)}
				c.addRow(l.data.Row(p, slices.Repeat(cells, len(curveColumns(l.spec))/2)...))
			}
		}
		panel.Series = append(panel.Series, series)
	}
	c.Figure.Panels = append(c.Figure.Panels, panel)
}
