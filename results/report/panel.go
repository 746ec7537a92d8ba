package report

import (
	"cmp"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	capLength       = 2 // half the stroke that ends an error bar
	markersPerCurve = 5
)

var gridLine = draw.LineStyle{Color: color.Gray{Y: 0xe4}, Width: 0.4}

// panelPlotter draws a panel's data between axes that gonum/plot lays out.
type panelPlotter struct {
	Panel
	styles  map[string]style
	curves  bool
	stacked bool
	across  scale // of X, unless it is a category
	values  scale // of Y, whichever way it runs
}

// Plot implements plot.Plotter.
func (p panelPlotter) Plot(c draw.Canvas, axes *plot.Plot) {
	across, up := axes.Transforms(&c)
	value := func(y float64) float64 { return p.values.place(p.clamp(y)) }
	if len(p.Categories) > 0 {
		p.plotCategories(c, func(x, y float64) vg.Point { return vg.Point{X: across(value(y)), Y: up(-x)} })
	} else {
		p.plotLines(c, func(x, y float64) vg.Point { return vg.Point{X: across(p.across.place(x)), Y: up(value(y))} })
	}
}

func (p panelPlotter) clamp(y float64) float64 { return min(max(y, p.values.min), p.values.max) }

// A locator turns a point's X and Y into a place on the canvas.
type locator func(x, y float64) vg.Point

func (p panelPlotter) plotLines(c draw.Canvas, at locator) {
	for _, t := range p.values.ticks {
		if t.Label != "" && t.Value > p.values.min {
			y := at(1, t.Value).Y
			c.StrokeLine2(gridLine, c.Min.X, y, c.Max.X, y)
		}
	}
	if p.stacked {
		p.plotStack(c, at)
		return
	}
	for i, s := range p.Series {
		style, end := p.styles[s.Name], tellSeries(c, s.Name)
		points := slices.SortedStableFunc(slices.Values(s.Points), func(a, b Point) int { return cmp.Compare(a.X, b.X) })
		line := make([]vg.Point, len(points))
		for j, pt := range points {
			line[j] = at(pt.X, pt.Y)
			if len(s.Bins) > 0 {
				tellBin(c, line[j], p.Panel, pt, s.Bins[j])
			} else {
				tellPoint(c, line[j], p.Panel, pt)
			}
		}
		for _, stretch := range s.stretches(points, at) {
			if len(s.Bins) > 0 {
				stretch = thinned(stretch)
			}
			style.stroke(c, stretch)
		}
		// Markers on curves are staggered, so that curves which coincide all show.
		stride := 1
		if p.curves {
			stride = max(1, len(points)/markersPerCurve)
		}
		for j := stride * (2*i + 1) / (2 * len(p.Series)); j < len(points); j += stride {
			p.errorBar(c, style.thinLine(), at, points[j])
			style.mark(c, line[j])
		}
		end()
	}
}

// stretches returns the unbroken parts of a series' line, given its points in order.
func (s Series) stretches(points []Point, at locator) (all [][]vg.Point) {
	for i, pt := range points {
		corners := []vg.Point{at(pt.X, pt.Y)}
		broken := i == 0 || s.Step > 0 && pt.X-points[i-1].X > 1.5*s.Step ||
			slices.ContainsFunc(s.Gaps, func(x float64) bool { return points[i-1].X < x && x < pt.X })
		if len(s.Bins) > 0 {
			start, end := s.Bins[i][0], s.Bins[i][1]
			corners = []vg.Point{at(start, pt.Y), at(end, pt.Y)}
			broken = i == 0 || start-s.Bins[i-1][1] > (end-start)/100
		}
		if broken {
			all = append(all, nil)
		}
		all[len(all)-1] = append(all[len(all)-1], corners...)
	}
	return all
}

// thinned keeps, of the corners of a line that fall in one column of printed dots, only the
// lowest and the highest, and the line's ends. It looks the same, and no spike is lost.
func thinned(line []vg.Point) []vg.Point {
	const column = 72.0 / pngDPI
	kept := []vg.Point{line[0]}
	for next := 1; next < len(line)-1; {
		first, low, high := next, next, next
		for ; next < len(line)-1 && line[next].X-line[first].X < column; next++ {
			if line[next].Y < line[low].Y {
				low = next
			} else if line[next].Y > line[high].Y {
				high = next
			}
		}
		kept = append(kept, line[min(low, high)])
		if low != high {
			kept = append(kept, line[max(low, high)])
		}
	}
	return append(kept, line[len(line)-1])
}

func (p panelPlotter) plotCategories(c draw.Canvas, at locator) {
	for _, t := range p.values.ticks {
		if t.Label != "" && t.Value > p.values.min {
			x := at(0, t.Value).X
			c.StrokeLine2(gridLine, x, c.Min.Y, x, c.Max.Y)
		}
	}
	if p.stacked {
		p.plotStack(c, at)
		return
	}
	grouped := p.grouped()
	for i := 1; grouped && i < len(p.Categories); i++ {
		y := at(float64(i)-0.5, p.values.min).Y
		c.StrokeLine2(draw.LineStyle{Color: color.Gray{Y: 0xaa}, Width: 0.4}, c.Min.X, y, c.Max.X, y)
	}
	for i, s := range p.Series {
		style, end := p.styles[s.Name], tellSeries(c, s.Name)
		for _, pt := range s.Points {
			if grouped {
				pt.X += 0.7 * ((float64(i)+0.5)/float64(len(p.Series)) - 0.5)
			}
			if grouped || p.values.log {
				tellPoint(c, at(pt.X, pt.Y), p.Panel, pt)
				p.errorBar(c, style.thinLine(), at, pt)
				style.mark(c, at(pt.X, pt.Y))
				continue
			}
			outline := []vg.Point{at(pt.X-0.3, 0), at(pt.X-0.3, pt.Y), at(pt.X+0.3, pt.Y), at(pt.X+0.3, 0)}
			tellBar(c, outline, p.Panel, pt)
			c.FillPolygon(style.colour, outline)
			p.errorBar(c, draw.LineStyle{Color: color.White, Width: 1.7}, at, pt) // shows it on a dark bar
			p.errorBar(c, draw.LineStyle{Color: color.Gray{Y: 0x33}, Width: 0.7}, at, pt)
		}
		end()
	}
}

// errorBar draws a point's interval. An end that lies off the axis has no cap.
func (p panelPlotter) errorBar(c draw.Canvas, line draw.LineStyle, at locator, pt Point) {
	if pt.bar() == 0 {
		return
	}
	half := vg.Point{X: capLength}
	if len(p.Categories) > 0 {
		half = vg.Point{Y: capLength}
	}
	low, high := pt.Y-pt.Error, pt.Y+pt.Error
	c.StrokeLines(line, []vg.Point{at(pt.X, low), at(pt.X, high)})
	for _, y := range []float64{low, high} {
		if p.clamp(y) == y {
			c.StrokeLines(line, []vg.Point{at(pt.X, y).Sub(half), at(pt.X, y).Add(half)})
		}
	}
}

// grouped reports whether series share categories, rather than each being one.
func (p Panel) grouped() bool {
	for _, s := range p.Series {
		for _, pt := range s.Points {
			if len(p.Series) > 1 && p.Categories[int(pt.X)] != s.Name {
				return true
			}
		}
	}
	return false
}

// needsLegend reports whether the series are not already named on an axis.
func (p Panel) needsLegend() bool { return len(p.Categories) == 0 || p.grouped() }
