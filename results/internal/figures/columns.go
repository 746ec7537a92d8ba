package figures

import (
	"fmt"
	"slices"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/report"
)

// maxColumnPanels is how many points a figure of Columns aims to draw.
const maxColumnPanels = 6

// columnChart piles up curves of the first repeat, for every method in a few
// settings. It has no data if no run has the curves.
func columnChart(s selection) Chart {
	d, spec := s.data, s.spec
	all := s.withFirstRun(func(r *dataset.Run) bool { return len(r.Curves[spec.Columns[0].Name].X) > 0 })
	if len(all) == 0 {
		return Chart{}
	}
	settings := d.GroupByKeys(all, d.Varied(append([]int{d.MethodKey(s.held...)}, s.held...)...))
	methods := len(settings[0])
	points := slices.Concat(evenlySpaced(settings, max(1, maxColumnPanels/methods))...)
	points = points[:min(len(points), maxPanels)]

	c := sampleChart(s, "In the first repeat.", points, len(all))
	c.Data.Header = d.Header(spec.CurveX.Name, "part", spec.CurveY.Name)
	c.Figure.Stacked, c.Figure.Legend = true, spec.Legend
	if methods == 2 || methods == 3 {
		c.Figure.Columns = methods
	}
	shared, differing := splitKeys(d, points, d.Varied(s.held...))
	c.Figure.Heading = s.heading(points[0], shared)

	var values []float64
	for _, p := range points {
		for _, part := range spec.Columns {
			values = append(values, d.Runs[p][0].Curves[part.Name].Y...)
		}
	}
	unit, widest := format.UnitFor(spec.CurveY.BaseUnit, values), 1.0
	for _, p := range points {
		panel := report.Panel{
			Title:  s.panelTitle(p, differing),
			XLabel: spec.CurveX.Label,
			YLabel: format.Heading(spec.CurveY.Label, unit.Symbol),
		}
		for _, part := range spec.Columns {
			curve, series := d.Runs[p][0].Curves[part.Name], report.Series{Name: part.Label, Step: 1}
			if len(curve.X) > 1 {
				series.Step = curve.X[1] - curve.X[0]
			}
			for i, x := range curve.X {
				series.Points = append(series.Points, report.Point{X: x, Y: curve.Y[i] * unit.Factor})
				c.addRow(d.Row(p, format.Cell(x), part.Name, format.Cell(curve.Y[i])))
			}
			panel.Series, widest = append(panel.Series, series), max(widest, series.Step)
		}
		c.Figure.Panels = append(c.Figure.Panels, panel)
	}
	if widest > 1 {
		c.Figure.Caption += fmt.Sprintf(" Only one %s in %s is drawn.",
			format.InSentence(spec.CurveX.Label), format.Cell(widest))
	}
	return c
}

// splitKeys separates the keys that have one value at all the points from the rest.
func splitKeys(d *dataset.Dataset, points, keys []int) (shared, differing []int) {
	for _, k := range keys {
		if slices.ContainsFunc(points, func(p int) bool { return d.Value(p, k) != d.Value(points[0], k) }) {
			differing = append(differing, k)
		} else {
			shared = append(shared, k)
		}
	}
	return shared, differing
}
