package report

import (
	"fmt"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lengths are in points. One panel is a journal's column, 3.5 in, and two or
// three are its page, 7 in.
const (
	columnWidth = 252
	panelHeight = 172
	border      = 6
	gutter      = 12
	lineHeight  = 13
	swatchWidth = 24
)

var warningInk = rgb(0x9B1C00)

// A sheet is a figure laid out, ready for any canvas.
type sheet struct {
	Figure
	width, height vg.Length
	rows          int
	styles        map[string]style
	legend        [][]legendEntry
	drawBody      func(draw.Canvas) // all below the legend
}

// A legendEntry is a series' swatch and name or, with no series, plain text.
type legendEntry struct {
	name   string // of the series, uncut
	text   string
	series *style
	warns  bool
	width  vg.Length
}

func newSheet(f Figure) (*sheet, error) {
	if err := f.validate(); err != nil {
		return nil, fmt.Errorf("figure %q: %w", f.Title, err)
	}
	names := f.seriesNames()
	s := &sheet{Figure: f, styles: f.seriesStyles()}
	layOut := s.layOutGrid
	switch {
	case f.Timeline:
		layOut = s.layOutTimeline
	case len(f.Networks) > 0:
		layOut = s.layOutNetworks
	case len(f.Maps) > 0:
		layOut = s.layOutMaps
	}
	body := layOut()
	s.layOutLegend(names)
	s.height = s.legendHeight() + body + 2*border
	return s, nil
}

// layOutTimeline sets the width, and returns the height below the legend.
func (s *sheet) layOutTimeline() vg.Length {
	s.width = 2 * columnWidth
	if s.Columns == 1 {
		s.width = narrowTimeline
	}
	// Dashes tell series apart, but make steps harder to follow.
	if len(s.styles) == 1 {
		for name, style := range s.styles {
			style.dashes = nil
			s.styles[name] = style
		}
	}
	t := newTimeline(s)
	s.drawBody = t.drawBody
	return t.bodyHeight()
}

// layOutGrid sets the width, and returns the height below the legend.
func (s *sheet) layOutGrid() vg.Length {
	s.fillGrid(len(s.Panels))
	s.drawBody = s.drawGrid
	return vg.Length(s.rows)*(s.rowHeight()+gutter) - gutter
}

// fillGrid sets the columns, the rows and the width for n panels.
func (s *sheet) fillGrid(n int) {
	if s.Columns <= 0 {
		s.Columns = 3
		if n == 4 {
			s.Columns = 2
		}
	}
	s.Columns = min(s.Columns, n, 3)
	s.rows, s.width = (n+s.Columns-1)/s.Columns, columnWidth*vg.Length(min(s.Columns, 2))
}

func (f Figure) seriesNames() []string {
	var names []string
	for _, p := range f.Panels {
		for _, s := range p.Series {
			if !slices.Contains(names, s.Name) {
				names = append(names, s.Name)
			}
		}
	}
	for _, m := range f.Maps {
		for _, c := range m.Cells {
			if c.Winner != "" {
				indexOf(&names, c.Winner)
			}
		}
	}
	return names
}

func (s *sheet) rowHeight() vg.Length {
	var height vg.Length
	for _, p := range s.Panels {
		h := vg.Length(panelHeight)
		if n := len(p.Categories); n > 0 {
			perCategory := 18
			if slices.ContainsFunc(p.Categories, func(name string) bool { return tickText.Width(name) > categoryWidth }) {
				perCategory = 24
			}
			if p.grouped() && !s.Stacked {
				perCategory = 8 * (len(p.Series) + 1)
			}
			h = vg.Length(40 + n*perCategory)
		}
		if s.Stacked && len(p.Categories) == 0 {
			h = 2 * panelHeight / 3
		}
		if p.Title != "" {
			h += lineHeight * vg.Length(1+strings.Count(s.panelTitle(p), "\n"))
		}
		height = max(height, h)
	}
	return height
}

// layOutLegend sets the heading and the entries in rows above the panels.
func (s *sheet) layOutLegend(names []string) {
	room := s.width - 2*border
	plain := func(text string) legendEntry {
		text = fit(text, labelText, room-gutter)
		return legendEntry{text: text, width: labelText.Width(text) + gutter}
	}
	for i, text := range []string{s.Warning, s.Heading} {
		for line := range strings.Lines(wrap(text, labelText, room-gutter)) {
			e := plain(strings.TrimSuffix(line, "\n"))
			e.warns = i == 0
			s.legend = append(s.legend, []legendEntry{e})
		}
	}
	ofPanels := len(names) > 1 && slices.ContainsFunc(s.Panels, Panel.needsLegend)
	if !ofPanels && (len(s.Maps) == 0 || len(names) == 0) {
		return
	}
	var entries []legendEntry
	var widest, total vg.Length
	for _, name := range names {
		e := plain(fit(name, labelText, room-swatchWidth-gutter))
		e.name, e.series, e.width = name, new(s.styles[name]), e.width+swatchWidth
		entries, widest, total = append(entries, e), max(widest, e.width), total+e.width
	}
	if s.Legend != "" {
		title := plain(s.Legend + ":")
		if total+title.width <= room {
			entries = slices.Insert(entries, 0, title)
		} else {
			s.legend = append(s.legend, []legendEntry{title})
		}
	}
	if total-gutter <= room {
		s.legend = append(s.legend, entries)
		return
	}
	for i := range entries {
		entries[i].width = widest
	}
	perRow := max(1, int((room+gutter)/widest))
	rows := (len(entries) + perRow - 1) / perRow
	s.legend = slices.AppendSeq(s.legend, slices.Chunk(entries, (len(entries)+rows-1)/rows))
}

func (s *sheet) legendHeight() vg.Length {
	if len(s.legend) == 0 {
		return 0
	}
	return vg.Length(len(s.legend))*lineHeight + border
}

func (s *sheet) draw(canvas vg.Canvas) {
	c := draw.NewCanvas(canvas, s.width, s.height)
	c.SetColor(color.White)
	c.Fill(c.Path())
	c = draw.Crop(c, border, -border, border, -border)
	s.drawLegend(c)
	s.drawBody(draw.Crop(c, 0, 0, 0, -s.legendHeight()))
}

func (s *sheet) drawGrid(c draw.Canvas) {
	grid := make([][]*plot.Plot, s.rows)
	for r := range grid {
		grid[r] = make([]*plot.Plot, s.Columns)
	}
	for i, p := range s.Panels {
		grid[i/s.Columns][i%s.Columns] = s.axes(p, i%s.Columns == 0)
	}
	tiles := draw.Tiles{Rows: s.rows, Cols: s.Columns, PadX: gutter, PadY: gutter}
	cells := plot.Align(grid, tiles, c)
	for i := range s.Panels {
		grid[i/s.Columns][i%s.Columns].Draw(cells[i/s.Columns][i%s.Columns])
	}
}

func (s *sheet) drawLegend(c draw.Canvas) {
	text := labelText
	text.YAlign = draw.YCenter
	for r, row := range s.legend {
		at := vg.Point{X: c.Center().X + gutter/2, Y: c.Max.Y - (vg.Length(r)+0.5)*lineHeight}
		for _, e := range row {
			at.X -= e.width / 2
		}
		for _, e := range row {
			label, end := at, func() {}
			if e.series != nil {
				end = tellKey(c, e.name, at, e.width)
			}
			if e.series != nil && s.Stacked {
				drawLayerSwatch(c, at.Add(vg.Point{X: swatchWidth / 2}), e.series.colour)
				label.X += swatchWidth
			} else if e.series != nil {
				const length = swatchWidth - 4
				if len(s.Panels) > 0 && len(s.Panels[0].Categories) == 0 {
					c.StrokeLine2(e.series.line(), at.X, at.Y, at.X+length, at.Y)
				}
				e.series.mark(c, at.Add(vg.Point{X: length / 2}))
				label.X += swatchWidth
			}
			text.Color = labelText.Color
			if e.warns {
				text.Color = warningInk
			}
			c.FillText(text, label, e.text)
			end()
			at.X += e.width
		}
	}
}
