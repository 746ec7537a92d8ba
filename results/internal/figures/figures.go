// Package figures decides what the figures of a dataset show: which swept key is
// the x-axis, which makes the series and the panels, and what the captions say.
// Package report draws them.
package figures

import (
	"cmp"
	"fmt"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/sweep"
	"github.com/cdnlab/cdnlab/results/report"
)

// Beyond these limits a figure is split into parts.
const (
	maxPanels     = 9
	maxSeries     = 8
	maxCategories = 16
)

// Of a figure in more than maxParts parts, only the first sampleParts are drawn.
const (
	maxParts    = 12
	sampleParts = 3
)

// A Chart is a figure with the stem of its files' names, and its data.
type Chart struct {
	Name   string
	Figure report.Figure
	Data   report.Table
}

func (c *Chart) addRow(row []string) { c.Data.Rows = append(c.Data.Rows, row) }

// Charts returns the parts of a figure that have data. If the parts are too many
// to draw, it returns the first few, and warns of that.
func Charts(d *dataset.Dataset, spec Spec) (charts []Chart, warning string) {
	var parts []Chart
	switch s := selectFor(d, spec); {
	case spec.Network != "":
		parts = []Chart{networkChart(s)}
	case len(spec.Columns) > 0:
		parts = []Chart{columnChart(s)}
	default:
		parts = laidOutCharts(s)
	}
	if len(parts) > maxParts {
		warning = fmt.Sprintf("Only the first %d of the %d %q figures are drawn",
			sampleParts, len(parts), spec.Name)
		parts = parts[:sampleParts]
	}
	for i, c := range parts {
		c.Name = spec.Name
		if len(parts) > 1 {
			c.Name = fmt.Sprintf("%s.%d", spec.Name, i+1)
		}
		if len(c.Data.Rows) > 0 {
			charts = append(charts, c)
		}
	}
	return charts, warning
}

// laidOutCharts returns the parts of a figure in which every swept key has a role.
func laidOutCharts(s selection) []Chart {
	draw := meanCharts
	switch {
	case len(s.spec.Timeline) > 0:
		draw = timelineCharts
	case s.spec.Stacked:
		draw = stackCharts
	case s.spec.Curve != "":
		draw = curveCharts
	}
	l := layOut(s)
	var parts []Chart
	for _, points := range sweep.GroupBy(s.points(), l.part) {
		parts = append(parts, draw(l, points)...)
	}
	if all, most := len(parts), s.spec.Most; most > 0 && all > most {
		parts = evenlySpaced(parts, most)
		for i := range parts {
			parts[i].Figure.Caption += fmt.Sprintf(
				" Of %d such figures, %d are drawn; name %s in the scenario’s figures to see others.",
				all, most, s.spec.Name)
		}
	}
	return parts
}

// sampleChart starts a chart that draws some of so many points.
func sampleChart(s selection, caption string, points []int, of int) Chart {
	if len(points) < of {
		caption += fmt.Sprintf(" These are %d of %d points; at, in the scenario’s figures, picks others.",
			len(points), of)
	}
	title := cmp.Or(s.spec.Title, s.spec.Name)
	return Chart{Figure: report.Figure{Title: title, Caption: caption + s.heldNote(points[0])}}
}

// evenlySpaced returns at most n items, from the first to the last. If it may
// take only one, that is from the middle.
func evenlySpaced[T any](items []T, n int) []T {
	if len(items) <= n {
		return items
	} else if n == 1 {
		return items[len(items)/2:][:1]
	}
	picked := make([]T, n)
	for i := range picked {
		picked[i] = items[i*(len(items)-1)/(n-1)]
	}
	return picked
}
