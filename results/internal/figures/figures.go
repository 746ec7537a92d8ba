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
	maxMaps       = 6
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
	// Blank says that the figure has no value but 0.
	Blank bool
}

func (c *Chart) addRow(row []string) { c.Data.Rows = append(c.Data.Rows, row) }

// Charts returns the parts of a figure that have data. If the parts are too many
// to draw, it returns the first few, and warns of that.
func Charts(d *dataset.Dataset, spec Spec) (charts []Chart, warning string) {
	var parts []Chart
	count := 1
	switch s := selectFor(d, spec); {
	case spec.Network != "":
		parts = []Chart{networkChart(s)}
	case len(spec.Columns) > 0:
		parts = []Chart{columnChart(s)}
	default:
		parts, count = laidOutCharts(s)
	}
	if count > maxParts {
		warning = fmt.Sprintf("Only the first %d of the %d %q figures are drawn", sampleParts, count, spec.Name)
	}
	for i, c := range parts {
		c.Name = spec.Name
		if len(parts) > 1 {
			c.Name = fmt.Sprintf("%s.%d", spec.Name, i+1)
		}
		if len(c.Data.Rows) > 0 {
			c.leaveOutBlanks()
			c.markIfPartial(d)
			charts = append(charts, c)
		}
	}
	return charts, warning
}

// markIfPartial says in the drawing and in its data that runs are missing, since those
// files travel without the report.
func (c *Chart) markIfPartial(d *dataset.Dataset) {
	finished, planned := d.Progress()
	if finished == planned {
		return
	}
	progress := fmt.Sprintf("%d of %d runs", finished, planned)
	c.Figure.Warning = "This study is partial: " + progress + " have finished."
	c.Data.Header = append(c.Data.Header, "partial")
	for i, row := range c.Data.Rows {
		c.Data.Rows[i] = append(row, progress)
	}
}

// laidOutCharts returns those parts that are drawn of a figure in which every swept key
// has a role, and how many were asked for.
func laidOutCharts(s selection) (parts []Chart, count int) {
	draw := meanCharts
	switch {
	case len(s.spec.Timeline) > 0:
		draw = timelineCharts
	case s.spec.Best != "":
		draw = winnerCharts
	case s.spec.Stacked:
		draw = stackCharts
	case s.spec.Curve != "":
		draw = curveCharts
	}
	// The parts are counted first, since all of them together may not fit in memory.
	l := layOut(s)
	var all []func() Chart
	for _, points := range sweep.GroupBy(s.points(), l.part) {
		for i := range draw(l, points) {
			all = append(all, func() Chart { return draw(l, points)[i] })
		}
	}
	chosen, note := all, ""
	if most := s.spec.Most; most > 0 && len(all) > most {
		chosen = evenlySpaced(all, most)
		note = fmt.Sprintf(" Of %d such figures, %d are drawn; name %s in the scenario’s figures to see others.",
			len(all), most, s.spec.Name)
	}
	count = len(chosen)
	if count > maxParts {
		chosen = chosen[:sampleParts]
	}
	for _, part := range chosen {
		c := part()
		c.Figure.Caption += note
		parts = append(parts, c)
	}
	return parts, count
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
