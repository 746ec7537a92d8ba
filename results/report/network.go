package report

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Network is a graph to be drawn. The places of its nodes follow from its
// links alone, so a graph looks the same whatever its sizes and loads.
type Network struct {
	Title string `json:"title,omitempty"`
	// Note says what is drawn, if that is only a part of the network.
	Note string `json:"note,omitempty"`
	// SizeLabel and LoadLabel name what the nodes and the links show.
	SizeLabel string `json:"size_label,omitempty"`
	LoadLabel string `json:"load_label,omitempty"`
	// ServedLabel names what the origins' Served counts. Without it, that is not known.
	ServedLabel string `json:"served_label,omitempty"`
	// Whole, if not empty, is the same in networks that are parts of one graph. In a
	// figure, their nodes of one name have one place.
	Whole string `json:"whole,omitempty"`
	Nodes []Node `json:"nodes"`
	Links []Link `json:"links"`
}

// A Node is a disc whose area shows its Size, or a grey dot if that is 0. Its
// Name is drawn where there is room; in a large network, only if it has a Size or an
// origin, and those are few.
type Node struct {
	Name string  `json:"name,omitempty"`
	Size float64 `json:"size,omitempty"`
	// Origin frames the node with a square, and a page then tells what it Served.
	Origin bool    `json:"origin,omitempty"`
	Served float64 `json:"served,omitempty"`
}

// A Link is a line between the nodes of index A and B whose width shows its
// Load. It is thin and grey if that is 0.
type Link struct {
	A    int     `json:"a"`
	B    int     `json:"b"`
	Load float64 `json:"load,omitempty"`
}

const (
	largeNetwork   = 200 // nodes, from which a lone network takes a page's width
	crowdedNames   = 600 // points of names, from which it does so too
	maxNodeRadius  = 11
	keyLabelWidth  = 66
	smallLine      = 10 // the height of a line of a title or a note
	networkKeyRows = 2 * (maxNodeRadius + 2)
)

var nodeInk, linkInk, idleInk = rgb(0x00558C), rgb(0xE08A00), rgb(0xC4C9CE)

// Validate reports why the network cannot be drawn.
func (n Network) Validate() error {
	if len(n.Nodes) == 0 {
		return errors.New("a network needs a node")
	}
	drawable := func(x float64) bool { return x >= 0 && x < maxMagnitude }
	for i, node := range n.Nodes {
		if !drawable(node.Size) || !drawable(node.Served) {
			return fmt.Errorf("node %d has size %v; give a finite size of 0 or more", i, node.Size)
		}
	}
	for i, l := range n.Links {
		if min(l.A, l.B) < 0 || max(l.A, l.B) >= len(n.Nodes) || !drawable(l.Load) {
			return fmt.Errorf("link %d must join two of the %d nodes, with a finite load of 0 or more", i, len(n.Nodes))
		}
	}
	return nil
}

// A networkGrid is the layout of a sheet of networks, which share their scales.
type networkGrid struct {
	*sheet
	side                  vg.Length // of each network's square
	radius, thickness     vg.Length // of the largest node and link
	mostSize, mostLoad    float64
	longestName           vg.Length
	origins, fractions    bool // whether any node is an origin, and any size not whole
	titleLines, noteLines int
}

// layOutNetworks sets the width, and returns the height below the legend.
func (s *sheet) layOutNetworks() vg.Length {
	g, nodes, discs, crowded := &networkGrid{sheet: s}, 0, 1, false
	for _, n := range s.Networks {
		longest, total := n.nameWidths()
		nodes, g.longestName = max(nodes, len(n.Nodes)), max(g.longestName, longest)
		crowded = crowded || total >= crowdedNames || nodes >= largeNetwork
		sized := 0
		for _, node := range n.Nodes {
			if node.Size > 0 {
				sized++
			}
			g.mostSize, g.origins = max(g.mostSize, node.Size), g.origins || node.Origin
			g.fractions = g.fractions || node.Size != math.Trunc(node.Size)
		}
		discs = max(discs, sized)
		for _, l := range n.Links {
			g.mostLoad = max(g.mostLoad, l.Load)
		}
	}
	narrow := s.Columns == 1
	manyNames := nodes > maxNames/2 && nodes <= maxNames
	if (manyNames || crowded && len(s.Networks) == 3) && !narrow {
		s.Columns = 2
	}
	s.fillGrid(len(s.Networks))
	if crowded && !narrow {
		s.width = 2 * columnWidth
	}
	g.side = (s.width-2*border+gutter)/vg.Length(s.Columns) - gutter
	// The more nodes there are, and above all the more discs, the smaller the largest.
	across := max(2.5*math.Sqrt(float64(nodes)), 6.5*math.Sqrt(float64(min(discs, maxNames))))
	g.radius = min(maxNodeRadius, max(4, g.side/vg.Length(across)))
	g.thickness, s.drawBody = max(3.5, g.radius*0.6), g.drawBody
	for _, n := range s.Networks {
		g.titleLines = max(g.titleLines, len(slices.Collect(strings.Lines(wrapLines(n.Title, tickText, g.side)))))
		g.noteLines = max(g.noteLines, len(slices.Collect(strings.Lines(wrap(n.Note, noteText, g.side)))))
	}
	return vg.Length(s.rows)*g.cellHeight() + vg.Length(g.keyRows())*networkKeyRows
}

func (g *networkGrid) keyRows() float64 {
	if g.origins {
		return g.loadRows() + 1.6
	}
	return g.loadRows() + 1
}

// loadRows is 1 if the key has a row for the links, and else 0.
func (g *networkGrid) loadRows() float64 { return float64(min(len(g.Networks[0].LoadLabel), 1)) }

func (g *networkGrid) cellHeight() vg.Length {
	return g.side + 2*border + vg.Length(g.titleLines+g.noteLines)*smallLine
}

func (g *networkGrid) drawBody(c draw.Canvas) {
	title, note := tickText, noteText
	note.XAlign, note.YAlign = draw.XCenter, draw.YTop
	title.XAlign, title.YAlign = draw.XCenter, draw.YBottom
	places := placesOf(g.Networks)
	for i, n := range g.Networks {
		centre := vg.Point{
			X: c.Min.X + vg.Length(i%g.Columns)*(g.side+gutter) + g.side/2,
			Y: c.Max.Y - vg.Length(i/g.Columns+1)*g.cellHeight() + g.side/2 + border + vg.Length(g.noteLines)*smallLine,
		}
		c.FillText(title, centre.Add(vg.Point{Y: g.side/2 + 2}), wrapLines(n.Title, title, g.side))
		c.FillText(note, centre.Sub(vg.Point{Y: g.side/2 + 1}), wrap(n.Note, note, g.side))
		g.drawNetwork(c, n, centre, places[i])
	}
	sizeRow := c.Min.Y + vg.Length(g.loadRows()+0.5)*networkKeyRows
	if g.origins {
		at := vg.Point{X: c.Center().X - (columnWidth-2*border)/2, Y: sizeRow + 0.75*networkKeyRows}
		title.XAlign, title.YAlign = draw.XLeft, draw.YCenter
		c.FillText(title, at, "Origin")
		g.drawOrigin(c, at.Add(vg.Point{X: keyLabelWidth + maxNodeRadius}), 0)
	}
	quarter := g.mostSize / 4
	if !g.fractions {
		quarter = math.Ceil(quarter)
	}
	g.drawKey(c, sizeRow, g.Networks[0].SizeLabel, []float64{g.mostSize, quarter, 0}, g.drawNode)
	loads := []float64{g.mostLoad, g.mostLoad / 4, 0}
	g.drawKey(c, c.Min.Y+0.5*networkKeyRows, g.Networks[0].LoadLabel, loads, func(c draw.Canvas, at vg.Point, load float64) {
		g.drawLink(c, at.Sub(vg.Point{X: maxNodeRadius}), at.Add(vg.Point{X: maxNodeRadius}), load)
	})
}

// drawNetwork draws heavy links over light ones, and large nodes over small.
func (g *networkGrid) drawNetwork(c draw.Canvas, n Network, centre vg.Point, places []vg.Point) {
	at := g.scaled(places, centre)
	for _, l := range slices.SortedStableFunc(slices.Values(n.Links), func(a, b Link) int { return cmp.Compare(a.Load, b.Load) }) {
		g.drawLink(c, at[l.A], at[l.B], l.Load)
	}
	all := make([]int, len(n.Nodes))
	for i := range all {
		all[i] = i
	}
	for _, i := range n.bySize(all) {
		g.drawNode(c, at[i], n.Nodes[i].Size)
		tellNode(c, at[i], n, n.Nodes[i])
	}
	for i, node := range n.Nodes {
		if node.Origin {
			g.drawOrigin(c, at[i], node.Size)
		}
	}
	drawNames(c, g.placeNames(n, at, boxAround(centre, g.side/2+border-1, g.side/2)))
}

// scaled puts places in a network's square, with a margin for the names.
func (g *networkGrid) scaled(places []vg.Point, centre vg.Point) []vg.Point {
	reach := g.side/2 - g.radius - 3
	if g.longestName > 0 {
		reach -= min(max(lineHeight, g.longestName/2), g.side/6)
	}
	at := make([]vg.Point, len(places))
	for i, place := range places {
		at[i] = centre.Add(place.Scale(reach))
	}
	return at
}

// bySize sorts nodes from the smallest to the largest, and origins after others of their size.
func (n Network) bySize(nodes []int) []int {
	rank := map[bool]int{true: 1}
	slices.SortStableFunc(nodes, func(a, b int) int {
		return cmp.Or(cmp.Compare(n.Nodes[a].Size, n.Nodes[b].Size), rank[n.Nodes[a].Origin]-rank[n.Nodes[b].Origin])
	})
	return nodes
}

func (g *networkGrid) nodeRadius(size float64) vg.Length {
	if size == 0 {
		return g.radius / 7
	}
	return max(1.2, g.radius/5, g.radius*vg.Length(math.Sqrt(size/g.mostSize)))
}

func (g *networkGrid) drawNode(c draw.Canvas, at vg.Point, size float64) {
	disc := style{colour: idleInk, marker: marker{corners: 8, radius: g.nodeRadius(size)}}
	if size > 0 {
		style{colour: color.White, marker: marker{corners: 24, radius: disc.marker.radius + 0.5}}.mark(c, at)
		disc.colour, disc.marker.corners = nodeInk, 24
	}
	disc.mark(c, at)
}

// drawOrigin frames a node of the given size.
func (g *networkGrid) drawOrigin(c draw.Canvas, at vg.Point, size float64) {
	r := g.extentOf(Node{Size: size, Origin: true}) - 1
	frame := boxAround(at, r, r).Path()
	for _, line := range []draw.LineStyle{{Color: color.White, Width: 2.6}, {Color: color.Black, Width: 1.4}} {
		c.SetLineStyle(line)
		c.Stroke(frame)
	}
}

func (g *networkGrid) linkWidth(load float64) vg.Length {
	if load == 0 && g.mostLoad == 0 {
		return g.thickness / 10 // there are no others to stand out
	} else if load == 0 {
		return g.thickness / 16
	}
	return max(0.3, g.thickness*vg.Length(load/g.mostLoad))
}

func (g *networkGrid) drawLink(c draw.Canvas, from, to vg.Point, load float64) {
	line := draw.LineStyle{Color: idleInk, Width: g.linkWidth(load)}
	if load > 0 {
		line.Color = linkInk
	}
	c.StrokeLine2(line, from.X, from.Y, to.X, to.Y)
}

// drawKey draws a row with a label and samples of some values.
func (g *networkGrid) drawKey(c draw.Canvas, y vg.Length, label string, values []float64, sample func(draw.Canvas, vg.Point, float64)) {
	const labelWidth, sampleWidth = keyLabelWidth, 60
	if label == "" {
		return
	}
	text := tickText
	text.YAlign = draw.YCenter
	at := vg.Point{X: c.Center().X - (columnWidth-2*border)/2, Y: y}
	c.FillText(text, at, wrap(label, text, labelWidth-4))
	at.X += labelWidth + maxNodeRadius
	for _, value := range slices.Compact(values) {
		value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 3, 64), 64)
		sample(c, at, value)
		c.FillText(text, at.Add(vg.Point{X: maxNodeRadius + 3}), keyNumber(value))
		at.X += sampleWidth + 4
	}
}

// keyNumber prints a value of three significant digits in a few characters.
func keyNumber(value float64) string {
	if value >= 1e5 {
		return tickLabel(value, 0, value)
	}
	return strconv.FormatFloat(value, 'g', 6, 64)
}
