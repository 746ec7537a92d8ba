package report

import (
	"cmp"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lengths of a timeline, in points.
const (
	stripHeight    = 66 // of a panel, without its name
	stripGap       = 32 // between panels, for the times of one and the name of the next
	firstGap       = 21 // above the first, for its name
	timeAxisHeight = 28
	narrowTimeline = 290
	laneHeight     = 15
	maxLanes       = 8 // rows of the bands' labels
)

// bandText is large enough to be 12 pixels high on a phone.
var bandText = textStyle(10)

// bandTints are the fill and the ink of bands, in turn. Each ink has a contrast of 4.5 to 1
// or more with every fill, on a dark page too.
var bandTints = [][2]color.Color{
	{rgb(0xFCEBD2), rgb(0x5A3000)}, {rgb(0xE6E1F3), rgb(0x32255E)}, {rgb(0xDDEFE6), rgb(0x0E402B)},
}

// A timeline is the layout of a sheet whose panels share an axis of time.
type timeline struct {
	*sheet
	time  scale
	bands []placedBand
	lanes int
}

// A placedBand is a band cut to the axis, with the place of its label.
type placedBand struct {
	Band
	fill, ink color.Color
	lane      int // -1 if there is no room for the label
}

func newTimeline(s *sheet) *timeline {
	t := &timeline{sheet: s}
	x, _ := s.extents(s.Panels[0])
	if x.min > 0 && x.min < x.max/2 || x.flat() {
		x.add(0, 0)
	}
	end := max(x.max, x.min+1e-9)
	t.time = linearScale(x.min, end, roundStep((end-x.min)/float64(s.width/40)))
	t.placeBands()
	return t
}

// placeBands gives each label the first lane in which it meets no other.
func (t *timeline) placeBands() {
	// The axis is not laid out yet, so take it to be as short as it may be.
	length := t.width - 2*border - 4*gutter
	at := func(x float64) vg.Length { return length * vg.Length((x-t.time.min)/(t.time.max-t.time.min)) }
	var free [maxLanes]vg.Length
	for _, b := range slices.SortedStableFunc(slices.Values(t.Bands), func(a, b Band) int { return cmp.Compare(a.Start, b.Start) }) {
		b.Start, b.End = max(b.Start, t.time.min), min(b.End, t.time.max)
		if !(b.Start <= b.End) {
			continue
		}
		b.Label = fit(b.Label, bandText, length)
		left, right := labelSpan(b.Label, at(b.Start), at(b.End), 0, length)
		lane := slices.IndexFunc(free[:], func(from vg.Length) bool { return from <= min(left, at(b.Start)) })
		if lane >= 0 {
			free[lane], t.lanes = max(right, at(b.End))+border, max(t.lanes, lane+1)
		}
		tint := bandTints[len(t.bands)%len(bandTints)]
		t.bands = append(t.bands, placedBand{b, tint[0], tint[1], lane})
	}
}

// labelSpan centres a label on a band, but keeps it between low and high.
func labelSpan(label string, start, end, low, high vg.Length) (left, right vg.Length) {
	width := bandText.Width(label)
	left = max(low, min((start+end-width)/2, high-width))
	return left, left + width
}

func (t *timeline) bodyHeight() vg.Length {
	return vg.Length(t.lanes*laneHeight + len(t.Panels)*(stripHeight+stripGap) + firstGap - stripGap + timeAxisHeight)
}

func (t *timeline) drawBody(c draw.Canvas) {
	strips := make([]*plot.Plot, len(t.Panels))
	all := draw.Crop(c, 0, -border, timeAxisHeight, 0)
	for i, p := range t.Panels {
		strips[i] = t.strip(p, i == len(strips)-1)
		all.Min.X = max(all.Min.X, strips[i].DataCanvas(c).Min.X)
	}
	t.drawBands(all)
	data := all
	data.Min.Y = c.Max.Y - vg.Length(t.lanes*laneHeight) - firstGap + stripGap
	for i, strip := range strips {
		data.Max.Y = data.Min.Y - stripGap
		data.Min.Y = data.Max.Y - stripHeight
		c.FillText(labelText, vg.Point{X: data.Min.X + 3, Y: data.Max.Y + 4}, fit(t.Panels[i].YLabel, labelText, data.Size().X))
		strip.Draw(around(strip, data))
	}
}

// around returns the canvas on which a plot's data would fill the given one. The
// margins depend a little on the size, so it takes a few rounds.
func around(p *plot.Plot, data draw.Canvas) draw.Canvas {
	c := data
	for range 4 {
		got := p.DataCanvas(c)
		c.Min, c.Max = c.Min.Add(data.Min.Sub(got.Min)), c.Max.Add(data.Max.Sub(got.Max))
	}
	return c
}

// strip returns the axes of a panel. Each gives the times, and the last their unit.
func (t *timeline) strip(p Panel, last bool) *plot.Plot {
	a := plot.New()
	a.BackgroundColor = nil
	_, y := t.extents(p)
	data := panelPlotter{Panel: p, styles: t.styles, curves: true, across: t.time, values: y.rounded(true)}
	data.values.thinned().apply(&a.Y, "")
	if last {
		t.time.apply(&a.X, fit(p.XLabel, labelText, t.width/2))
	} else {
		t.time.apply(&a.X, "")
	}
	a.Add(data)
	return a
}

// drawBands shades a canvas that spans the data of all panels and the lanes.
func (t *timeline) drawBands(c draw.Canvas) {
	at := func(x float64) vg.Length { return c.X((x - t.time.min) / (t.time.max - t.time.min)) }
	top := func(b placedBand) vg.Length {
		if b.lane < 0 {
			return c.Max.Y - vg.Length(t.lanes*laneHeight)
		}
		return c.Max.Y - vg.Length(b.lane*laneHeight)
	}
	for _, b := range t.bands {
		start, end := at(b.Start), max(at(b.End), at(b.Start)+1)
		c.FillPolygon(b.fill, []vg.Point{{X: start, Y: c.Min.Y}, {X: end, Y: c.Min.Y}, {X: end, Y: top(b)}, {X: start, Y: top(b)}})
	}
	for _, b := range t.bands {
		if b.lane >= 0 {
			style := bandText
			style.Color, style.YAlign = b.ink, draw.YCenter
			left, _ := labelSpan(b.Label, at(b.Start), at(b.End), c.Min.X, c.Max.X)
			c.FillText(style, vg.Point{X: left, Y: top(b) - laneHeight/2.0}, b.Label)
			c.StrokeLine2(draw.LineStyle{Color: b.ink, Width: 0.8}, at(b.Start), top(b), at(b.End), top(b))
		}
	}
}
