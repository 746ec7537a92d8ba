package report

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A WinnerMap is a grid of cells, each of which names the series that is best there.
type WinnerMap struct {
	// Title may have several lines.
	Title          string
	XLabel, YLabel string
	// Columns run from the left, and Rows from the bottom.
	Columns, Rows []string
	Cells         []MapCell
}

// A MapCell is one cell of a [WinnerMap].
type MapCell struct {
	Column, Row int
	// Winner names a series, or is empty. Notes are further lines, drawn if there is room.
	Winner string
	Notes  []string
	// Clear gives the cell a stronger colour, and Marked a frame.
	Clear, Marked bool
}

func (c MapCell) lines() []string {
	if c.Winner == "" {
		return c.Notes
	}
	return append([]string{c.Winner}, c.Notes...)
}

func (c MapCell) styleOf(line int) text.Style {
	if line == 0 && c.Winner != "" {
		return aligned(noteText, draw.XCenter, draw.YCenter)
	}
	return aligned(cellNoteText, draw.XCenter, draw.YCenter)
}

// Lengths of a map, in points.
const (
	cellLine, cellPadding = 8.5, 3
	cellMargin            = 2.5 // beside the text
	mapTickGap            = 3
	mostTickWidth         = 70
	leastCellWidth        = 12
)

var (
	markFrame    = draw.LineStyle{Color: color.Black, Width: 1.4}
	cellNoteText = textStyle(6)
)

func (m WinnerMap) validate() error {
	if len(m.Columns) == 0 || len(m.Rows) == 0 || max(len(m.Columns), len(m.Rows)) > maxCategories {
		return fmt.Errorf("a map has 1 to %d columns and rows; split it", maxCategories)
	}
	for _, c := range m.Cells {
		if min(c.Column, c.Row) < 0 || c.Column >= len(m.Columns) || c.Row >= len(m.Rows) {
			return fmt.Errorf("a cell is in column %d and row %d; give indices into the map's", c.Column, c.Row)
		}
	}
	return nil
}

// A mapGrid is the layout of a sheet of maps, which are all of one size.
type mapGrid struct {
	*sheet
	cell        vg.Point  // its width and height
	left, below vg.Length // the room for the labels of the rows, and of the columns
	above       vg.Length // for the title
	size        vg.Point  // of a map with all of these
	tickWidth   vg.Length // of a row's name
	withText    bool      // whether the cells have room for their text
}

// layOutMaps sets the width, and returns the height below the legend.
func (s *sheet) layOutMaps() vg.Length {
	g := &mapGrid{sheet: s}
	var columns, rows, lines int
	var widest vg.Length
	for _, m := range s.Maps {
		columns, rows = max(columns, len(m.Columns)), max(rows, len(m.Rows))
		for _, name := range m.Rows {
			g.tickWidth = max(g.tickWidth, min(tickText.Width(name), mostTickWidth))
		}
		for _, c := range m.Cells {
			lines = max(lines, len(c.lines()))
			for i, line := range c.lines() {
				widest = max(widest, min(c.styleOf(i).Width(line), mostTickWidth)+2*cellMargin)
			}
		}
	}
	g.left = lineHeight + g.tickWidth + 2*mapTickGap
	narrow, needed := s.Columns == 1, g.left+vg.Length(columns)*widest+gutter
	s.Columns = 2
	if narrow || needed > columnWidth {
		s.Columns = 1
	}
	s.fillGrid(len(s.Maps))
	if needed > columnWidth && !narrow {
		s.width = 2 * columnWidth
	}
	g.size.X = (s.width-2*border+gutter)/vg.Length(s.Columns) - gutter
	g.cell = vg.Point{X: (g.size.X - g.left) / vg.Length(columns), Y: 2 * smallLine}
	if g.withText = g.cell.X >= widest; g.withText {
		g.cell.Y = max(g.cell.Y, vg.Length(lines+1)*cellLine+2*cellPadding)
	}
	g.below = mapTickGap + smallLine + lineHeight
	for _, m := range s.Maps {
		g.above = max(g.above, vg.Length(strings.Count(g.title(m), "\n")+1)*smallLine+mapTickGap)
		wraps := func(name string) bool { return strings.Contains(g.columnName(name), "\n") }
		if slices.ContainsFunc(m.Columns, wraps) {
			g.below = mapTickGap + 2*smallLine + lineHeight
		}
	}
	g.size.Y, s.drawBody = g.above+vg.Length(rows)*g.cell.Y+g.below, g.drawBody
	return vg.Length(s.rows)*(g.size.Y+gutter) - gutter + g.keyHeight()
}

func (g *mapGrid) title(m WinnerMap) string { return wrapLines(m.Title, labelText, g.size.X-g.left) }

func (g *mapGrid) columnName(name string) string {
	return wrap(name, tickText, max(g.cell.X-2, leastCellWidth))
}

func (g *mapGrid) keyHeight() vg.Length {
	if g.Mark == "" {
		return 0
	}
	return lineHeight + border
}

func (g *mapGrid) drawBody(c draw.Canvas) {
	for i, m := range g.Maps {
		g.drawMap(c, m, vg.Point{
			X: c.Min.X + vg.Length(i%g.Columns)*(g.size.X+gutter) + g.left,
			Y: c.Max.Y - vg.Length(i/g.Columns)*(g.size.Y+gutter) - g.above - vg.Length(len(m.Rows))*g.cell.Y,
		})
	}
	if g.Mark != "" {
		label := fit(g.Mark, labelText, c.Size().X-swatchWidth)
		at := vg.Point{X: c.Center().X - (labelText.Width(label)-swatchWidth)/2, Y: c.Min.Y + lineHeight/2.0}
		c.FillText(aligned(labelText, draw.XLeft, draw.YCenter), at, label)
		c.SetLineStyle(markFrame)
		c.Stroke(boxAround(at.Sub(vg.Point{X: swatchWidth / 2}), 7, 4).Path())
	}
}

func aligned(style text.Style, x text.XAlignment, y text.YAlignment) text.Style {
	style.XAlign, style.YAlign = x, y
	return style
}

// drawMap draws a map whose cells start at the given lower left corner.
func (g *mapGrid) drawMap(c draw.Canvas, m WinnerMap, corner vg.Point) {
	at := func(column, row float64) vg.Point {
		return corner.Add(vg.Point{X: vg.Length(column) * g.cell.X, Y: vg.Length(row) * g.cell.Y})
	}
	columns, rows := float64(len(m.Columns)), float64(len(m.Rows))
	for _, cell := range m.Cells {
		g.drawCell(c, m, cell, at(float64(cell.Column)+0.5, float64(cell.Row)+0.5))
	}
	for i, name := range m.Columns {
		c.FillText(aligned(tickText, draw.XCenter, draw.YTop), at(float64(i)+0.5, 0).Sub(vg.Point{Y: mapTickGap}),
			g.columnName(name))
	}
	for i, name := range m.Rows {
		c.FillText(aligned(tickText, draw.XRight, draw.YCenter), at(0, float64(i)+0.5).Sub(vg.Point{X: mapTickGap}),
			wrap(name, tickText, g.tickWidth))
	}
	centred := aligned(labelText, draw.XCenter, draw.YBottom)
	c.FillText(centred, at(columns/2, rows).Add(vg.Point{Y: mapTickGap}), g.title(m))
	c.FillText(centred, at(columns/2, 0).Sub(vg.Point{Y: g.below}), fit(m.XLabel, labelText, g.size.X-g.left))
	upright := aligned(labelText, draw.XCenter, draw.YTop)
	upright.Rotation = math.Pi / 2
	c.FillText(upright, at(0, rows/2).Sub(vg.Point{X: g.left}), fit(m.YLabel, labelText, g.size.Y-g.above))
}

func (g *mapGrid) drawCell(c draw.Canvas, m WinnerMap, cell MapCell, centre vg.Point) {
	box := boxAround(centre, g.cell.X/2-0.6, g.cell.Y/2-0.6)
	lines, top := cell.lines(), centre
	if g.withText {
		top.Y += g.cell.Y/2 - cellPadding - cellLine/2
	}
	end := func() {}
	if cell.Winner != "" {
		style := g.styles[cell.Winner]
		end = tellSeries(c, cell.Winner)
		c.SetColor(tint(style.colour, cell.Clear))
		c.Fill(box.Path())
		style.mark(c, top)
	}
	if p := onPage(c); p != nil {
		p.addSpot(box.Min, box.Max, [3]string{m.Title, m.XLabel + ", " + m.YLabel, "Best"},
			m.Columns[cell.Column]+", "+m.Rows[cell.Row], strings.Join(lines, "; "))
	}
	for i := 0; i < len(lines) && g.withText; i++ {
		style := cell.styleOf(i)
		c.FillText(style, top.Sub(vg.Point{Y: vg.Length(i+1) * cellLine}), fit(lines[i], style, g.cell.X-cellMargin))
	}
	end()
	if cell.Marked {
		c.SetLineStyle(markFrame)
		c.Stroke(box.Path())
	}
}

// tint returns a colour that is pale enough for black text, and paler unless it is strong.
func tint(colour color.Color, strong bool) color.Color {
	share := 0.09
	if strong {
		share = 0.34
	}
	c := color.NRGBAModel.Convert(colour).(color.NRGBA)
	mix := func(v uint8) uint8 { return 0xff - uint8(share*float64(0xff-v)) }
	return color.NRGBA{R: mix(c.R), G: mix(c.G), B: mix(c.B), A: 0xff}
}
