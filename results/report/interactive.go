package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The tell functions let drawing code say what its marks mean, so that a page
// can show values and hide series. They do nothing on any other canvas.

// A spot is a place in a figure that has something to say.
type spot struct {
	x, y   int
	panel  int // index into the meanings' Panels
	series int // index into their Series, or -1
}

// meanings is what the page's script knows of a figure.
type meanings struct {
	Series []string `json:"series"`
	// Panels holds a title, a name for the spots' headings and one for their values.
	Panels [][3]string `json:"panels"`
	// Each of the Spots is x, y, panel, series, heading, value and, for a bar,
	// half its width and height.
	Spots [][]any `json:"spots"`
}

// onPage returns the page's canvas beneath c, or nil.
func onPage(c vg.Canvas) *pageCanvas {
	for {
		switch inner := c.(type) {
		case *pageCanvas:
			return inner
		case draw.Canvas:
			c = inner.Canvas
		default:
			return nil
		}
	}
}

// indexOf returns the place of an item in a list, which it joins if it is new.
func indexOf[T comparable](list *[]T, item T) int {
	if !slices.Contains(*list, item) {
		*list = append(*list, item)
	}
	return slices.Index(*list, item)
}

// tellSeries says that all drawn until end is called belongs to a series.
func tellSeries(c draw.Canvas, name string) (end func()) {
	p := onPage(c)
	if p == nil {
		return func() {}
	}
	p.series = indexOf(&p.meanings.Series, name)
	return p.group(fmt.Sprintf(`<g data-series="%d">`, p.series))
}

// tellKey says that all drawn until end is called is the entry of a series in
// the legend, whose left side has its middle at the given place.
func tellKey(c draw.Canvas, name string, at vg.Point, width vg.Length) (end func()) {
	p := onPage(c)
	if p == nil {
		return func() {}
	}
	x, y := p.place(at.Add(vg.Point{X: -2, Y: lineHeight / 2.0}))
	return p.group(fmt.Sprintf(`<g data-key="%d"><rect x="%d" y="%d" width="%d" height="%d" rx="20"/>`,
		indexOf(&p.meanings.Series, name), x, y, tenths(width-4), tenths(lineHeight)))
}

// tellPoint says where a point of a panel is drawn.
func tellPoint(c draw.Canvas, at vg.Point, panel Panel, pt Point) {
	tellBar(c, []vg.Point{at}, panel, pt)
}

// tellBin says where a point is drawn that stands for a stretch of X.
func tellBin(c draw.Canvas, at vg.Point, panel Panel, pt Point, bin [2]float64) {
	if p := onPage(c); p != nil {
		names := [3]string{panel.Title, panel.XLabel, panel.YLabel}
		p.addSpot(at, at, names, spanText(bin[0], bin[1]), readable(pt.Y, pt.bar()))
	}
}

// spanText prints a stretch of X, with two or three digits of its length.
func spanText(start, end float64) string {
	if end <= start {
		return readable(start, 0)
	}
	decimals := max(0, 2-int(math.Floor(math.Log10(end-start)+1e-9)))
	return trimmed(start, decimals) + " to " + trimmed(end, decimals)
}

// tellBar says which upright rectangle shows a point of a panel.
func tellBar(c draw.Canvas, outline []vg.Point, panel Panel, pt Point) {
	p := onPage(c)
	if p == nil {
		return
	}
	heading := readable(pt.X, 0)
	if len(panel.Categories) > 0 {
		heading = panel.Categories[int(math.Round(pt.X))]
	}
	p.addSpot(outline[0], outline[len(outline)/2], [3]string{panel.Title, panel.XLabel, panel.YLabel}, heading, readable(pt.Y, pt.bar()))
}

// tellNode says where a node is drawn. Of a large network it skips the bare routers.
func tellNode(c draw.Canvas, at vg.Point, n Network, node Node) {
	p := onPage(c)
	if p == nil || node.Size == 0 && !node.Origin && len(n.Nodes) >= largeNetwork {
		return
	}
	names, value := [3]string{n.Title, "Node", n.SizeLabel}, readable(node.Size, 0)
	if node.Origin {
		names[1] = "Origin at node"
		switch {
		case n.ServedLabel != "" && node.Size > 0:
			value += "\n" + n.ServedLabel + ": " + readable(node.Served, 0)
		case n.ServedLabel != "":
			names[2], value = n.ServedLabel, readable(node.Served, 0)
		case node.Size == 0:
			names[2], value = "", ""
		}
	}
	p.addSpot(at, at, names, node.Name, value)
}

// addSpot gives a heading and a value to the box between two corners.
func (c *pageCanvas) addSpot(corner, opposite vg.Point, names [3]string, heading, value string) {
	s := spot{panel: indexOf(&c.meanings.Panels, names), series: c.series}
	s.x, s.y = c.place(corner.Add(opposite).Scale(0.5))
	// Along a dense curve, no pointer can pick out more than one value a point.
	if last := c.lastSpot; s.series >= 0 && s.series == last.series && s.panel == last.panel &&
		len(c.meanings.Spots) > 0 && math.Hypot(float64(s.x-last.x), float64(s.y-last.y)) < 10 {
		return
	}
	fields := []any{s.x, s.y, s.panel, s.series, heading, value}
	if size := opposite.Sub(corner); size != (vg.Point{}) {
		fields = append(fields, tenths(max(size.X, -size.X)/2), tenths(max(size.Y, -size.Y)/2))
	}
	c.lastSpot, c.meanings.Spots = s, append(c.meanings.Spots, fields)
}

// readable prints a value to four significant digits, or to two of its interval
// if that is coarser. Whole digits are all kept.
func readable(value, interval float64) string {
	decimals := func(x float64, digits int) int {
		if x == 0 {
			return digits - 1
		}
		return max(0, digits-1-int(math.Floor(math.Log10(math.Abs(x)))))
	}
	n := decimals(value, 4)
	if interval > 0 {
		n = min(n, decimals(interval, 2))
		return fmt.Sprintf("%.*f ± %.*f", n, value, n, max(interval, math.Pow10(-n)))
	}
	return trimmed(value, n)
}

// trimmed prints a value with at most so many decimals.
func trimmed(value float64, decimals int) string {
	text := strconv.FormatFloat(value, 'f', decimals, 64)
	if decimals > 0 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}
