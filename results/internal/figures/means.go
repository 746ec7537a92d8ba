package figures

import (
	"cmp"
	"slices"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/sweep"
	"github.com/cdnlab/cdnlab/results/report"
)

// meanColumns follow the swept keys in the data of a chart of means.
var meanColumns = []string{"metric", "mean", "ci95"}

func meanRow(d *dataset.Dataset, point int, column *dataset.Column) []string {
	e := column.At(point)
	return d.Row(point, column.Name, format.Cell(e.Mean), format.Cell(e.CI95))
}

// drawnColumns returns the columns of the metrics that a figure names.
func drawnColumns(s selection) []*dataset.Column {
	columns := make([]*dataset.Column, len(s.spec.Metrics))
	for i, name := range s.spec.Metrics {
		columns[i] = s.data.Column(name)
	}
	return columns
}

// repeatsCaption returns the caption, unless one repeat leaves nothing to average.
func repeatsCaption(d *dataset.Dataset, caption string) string {
	if d.Exact {
		return "Nothing here is random, so the values are exact."
	}
	if d.MostRepeats == 1 {
		return "One repeat of each point, so there are no confidence intervals."
	}
	return caption
}

// meanCharts draws the metrics of some points against x, with their intervals.
// They make one chart if their panels fit.
func meanCharts(l layout, points []int) []Chart {
	caption := repeatsCaption(l.data, "Means over the repeats; error bars are 95% confidence intervals.")
	groups := l.data.GroupByKeys(points, l.panel)
	d := l.data
	all := d.WithCaveat(drawnColumns(l.selection), points, d.BesideHeadline(), cmp.Or(d.CaveatShare, d.Caveat))
	var charts []Chart
	for columns := range slices.Chunk(all, maxPanels) {
		for groups := range slices.Chunk(groups, maxPanels/len(columns)) {
			c := l.newChart(points[0], caption, meanColumns...)
			addMeanPanels(&c, l, groups, columns)
			charts = append(charts, c)
		}
	}
	return charts
}

// addMeanPanels gives each metric a column of the grid or, if they are too many
// for that, a row.
func addMeanPanels(c *Chart, l layout, groups [][]int, metrics []*dataset.Column) {
	byRow := len(metrics) > 3
	switch {
	case len(groups) == 1:
	case len(metrics) == 1:
		c.Figure.Columns = l.gridWidth(len(groups))
	case byRow:
		c.Figure.Columns = len(groups)
	default:
		c.Figure.Columns = len(metrics)
	}
	for i := range len(groups) * len(metrics) {
		g, m := i/len(metrics), i%len(metrics)
		if byRow {
			g, m = i%len(groups), i/len(groups)
		}
		addMeanPanel(c, l, groups[g], metrics[m])
	}
}

func addMeanPanel(c *Chart, l layout, points []int, column *dataset.Column) {
	panel := report.Panel{Title: l.panelTitle(points[0], l.panel), YLabel: column.Heading()}
	panel.XLabel, panel.Categories = l.xAxis(points)
	for _, members := range sweep.GroupBy(points, l.seriesName) {
		series := report.Series{Name: l.seriesName(members[0])}
		for _, p := range column.Measured(members) {
			e, factor := column.At(p), column.Unit.Factor
			series.Points = append(series.Points,
				report.Point{X: l.position(p, panel.Categories), Y: e.Mean * factor, Error: e.CI95 * factor})
			c.addRow(meanRow(l.data, p, column))
			// Programs read the count from the data, although its share is drawn.
			if column == l.data.CaveatShare && !slices.Contains(l.spec.Metrics, l.data.Caveat.Name) {
				c.addRow(meanRow(l.data, p, l.data.Caveat))
			}
		}
		for _, p := range members {
			if column.At(p).N == 0 && len(panel.Categories) == 0 {
				series.Gaps = append(series.Gaps, l.position(p, nil))
			}
		}
		panel.Series = append(panel.Series, series)
	}
	c.Figure.Panels = append(c.Figure.Panels, panel)
}
