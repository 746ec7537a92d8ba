package figures

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/stats"
	"github.com/cdnlab/cdnlab/results/report"
)

// timelineCharts draws the time series of some points, as one chart if they fit.
func timelineCharts(l layout, points []int) []Chart {
	var lastBin float64
	for _, p := range points {
		for _, metric := range l.spec.Timeline {
			curve, _ := l.data.Curves[p].Series(metric.Name)
			lastBin = slices.Max(append(curve.X, lastBin))
		}
	}
	clock := format.ClockUnit(lastBin)
	var charts []Chart
	for metrics := range slices.Chunk(l.spec.Timeline, maxPanels) {
		c := l.newChart(points[0], timelineCaption(l, points), "metric", "time_s", "mean", "start_s", "end_s")
		c.Figure.Timeline, c.Figure.Bands = true, bands(l, points, clock)
		for _, metric := range metrics {
			addTimePanel(&c, l, points, metric, clock)
		}
		charts = append(charts, c)
	}
	return charts
}

// addTimePanel draws a time series of some points, if any of them has it.
func addTimePanel(c *Chart, l layout, points []int, metric dataset.Metric, clock format.Unit) {
	var curves []stats.Curve
	var bins [][][2]float64
	var values []float64
	for _, p := range points {
		curve, own := l.data.Curves[p].Series(metric.Name)
		curves, bins, values = append(curves, curve), append(bins, own), append(values, curve.Y...)
	}
	if len(values) == 0 {
		return
	}
	unit := format.UnitFor(metric.BaseUnit, values)
	panel := report.Panel{
		XLabel: format.Heading("Time", clock.Symbol),
		YLabel: format.Heading(metric.Label, unit.Symbol),
	}
	for i, p := range points {
		series := report.Series{Name: l.seriesName(p)}
		for j, x := range curves[i].X {
			y, start, end := curves[i].Y[j], bins[i][j][0], bins[i][j][1]
			series.Points = append(series.Points, report.Point{X: x * clock.Factor, Y: y * unit.Factor})
			series.Bins = append(series.Bins, [2]float64{start * clock.Factor, end * clock.Factor})
			c.addRow(l.data.Row(p, metric.Name,
				format.Cell(x), format.Cell(y), format.Cell(start), format.Cell(end)))
		}
		panel.Series = append(panel.Series, series)
	}
	c.Figure.Panels = append(c.Figure.Panels, panel)
}

// eventsOf returns the events of a point's first finished repeat, and whether
// another repeat has different ones.
func eventsOf(d *dataset.Dataset, point int) (events []dataset.Event, vary bool) {
	runs := slices.DeleteFunc(slices.Clone(d.Runs[point]), func(r *dataset.Run) bool { return r == nil })
	if len(runs) == 0 {
		return nil, false
	}
	events = runs[0].Events
	differs := func(r *dataset.Run) bool { return !slices.Equal(r.Events, events) }
	return events, slices.ContainsFunc(runs, differs)
}

// bands gives a band to each stretch of time with events. An event that only
// some of the series have names them.
func bands(l layout, points []int, clock format.Unit) []report.Band {
	var events []dataset.Event
	seenBy := map[dataset.Event][]string{}
	points = slices.DeleteFunc(slices.Clone(points), func(p int) bool { return l.data.Finished(p) == 0 })
	for _, p := range points {
		own, _ := eventsOf(l.data, p)
		for _, e := range own {
			if seenBy[e] == nil {
				events = append(events, e)
			}
			seenBy[e] = format.Distinct(append(seenBy[e], l.seriesName(p)))
		}
	}
	var all []report.Band
	for _, e := range events {
		end := cmp.Or(e.End, math.Inf(1))
		band := report.Band{Label: e.Label, Start: e.Start * clock.Factor, End: end * clock.Factor}
		if len(seenBy[e]) < len(points) {
			band.Label += " (" + strings.Join(seenBy[e], ", ") + ")"
		}
		sameTime := func(b report.Band) bool { return b.Start == band.Start && b.End == band.End }
		if i := slices.IndexFunc(all, sameTime); i >= 0 {
			all[i].Label += "; " + band.Label
		} else {
			all = append(all, band)
		}
	}
	for i, b := range all {
		all[i].Label += ", " + bandTimes(b, clock)
	}
	return all
}

// bandTimes says when a band is: "8 to 14 min", or "from 2 h". It has four digits, or
// as many more as tell the end from the start.
func bandTimes(b report.Band, clock format.Unit) string {
	rounded := func(x float64, digits int) string {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	if math.IsInf(b.End, 1) {
		return "from " + rounded(b.Start, 4) + " " + clock.Symbol
	}
	digits := 4
	for digits < 12 && b.End > b.Start && rounded(b.Start, digits-1) == rounded(b.End, digits-1) {
		digits++
	}
	return rounded(b.Start, digits) + " to " + rounded(b.End, digits) + " " + clock.Symbol
}

func timelineCaption(l layout, points []int) string {
	caption := "One repeat."
	if l.data.MostRepeats > 1 {
		caption = "Each step is the mean over the repeats that have a value in it."
	}
	caption += " A break in a line is a time with nothing to measure."
	eventsVary := func(p int) bool {
		_, vary := eventsOf(l.data, p)
		return vary
	}
	if slices.ContainsFunc(points, eventsVary) {
		caption += " Events differ between repeats; those of the first are shaded."
	}
	return caption + l.data.CaveatSentence(points, l.seriesName)
}
