package report

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	maxNames = 40
	// A name is cut to longName points, and to shortName if there is no room for that.
	longName, shortName = 100, 26
	nameHalfHeight      = 3.2
	nameDirections      = 16
)

// named returns the nodes whose names are drawn: all of a small network or, if they
// are few, those of a larger one that have a size or an origin.
func (n Network) named() []int {
	var nodes []int
	for i, node := range n.Nodes {
		if node.Name != "" && (len(n.Nodes) <= maxNames || node.Size > 0 || node.Origin) {
			nodes = append(nodes, i)
		}
	}
	if len(nodes) > maxNames {
		return nil
	}
	return nodes
}

// nameWidths returns the width of the longest name that is drawn, and of them all.
func (n Network) nameWidths() (longest, total vg.Length) {
	for _, i := range n.named() {
		width := noteText.Width(fit(n.Nodes[i].Name, noteText, longName))
		longest, total = max(longest, width), total+width
	}
	return longest, total
}

// A placedName is a node's name in its box.
type placedName struct {
	text   string
	box    vg.Rectangle
	onLink bool
}

// A namer finds room for the names of a network whose nodes are at the given places.
type namer struct {
	grid *networkGrid
	Network
	at    []vg.Point
	room  vg.Rectangle
	taken []vg.Rectangle
}

// placeNames names the largest nodes first. A name never covers a
// disc or another name, and is left out if it would on every side of its node.
func (g *networkGrid) placeNames(n Network, at []vg.Point, room vg.Rectangle) (names []placedName) {
	m := namer{grid: g, Network: n, at: at, room: room}
	for i, node := range n.Nodes {
		if len(n.Nodes) <= maxNames || node.Size > 0 || node.Origin {
			r := 0.85 * g.extentOf(node)
			m.taken = append(m.taken, boxAround(at[i], r, r))
		}
	}
	for _, i := range slices.Backward(n.bySize(n.named())) {
		for _, width := range []vg.Length{longName, shortName} {
			if name, found := m.place(i, fit(n.Nodes[i].Name, noteText, width)); found {
				names, m.taken = append(names, name), append(m.taken, name.box)
				break
			}
		}
	}
	return names
}

// place returns the free place beside a node where a name covers the least of the
// links, and else stands closest and furthest outwards.
func (m *namer) place(node int, text string) (best placedName, found bool) {
	outwards := m.at[node].Sub(middleOf(m.room))
	half, least := noteText.Width(text)/2+0.5, math.Inf(1)
	for try := range 2 * nameDirections {
		further := float64(try / nameDirections)
		angle := 2 * math.Pi * float64(try) / nameDirections
		sin, cos := math.Sincos(angle)
		gap := m.grid.extentOf(m.Nodes[node]) + vg.Length(1.5+3*further)
		// The box turns from beside the node to above it sooner than a circle would.
		box := boxAround(m.at[node].Add(vg.Point{
			X: vg.Length(cos)*gap + vg.Length(min(max(1.5*cos, -1), 1))*half,
			Y: vg.Length(sin)*gap + vg.Length(min(max(1.5*sin, -1), 1))*nameHalfHeight,
		}), half, nameHalfHeight)
		covers := func(other vg.Rectangle) bool { return overlap(box, other) }
		if !within(box, m.room) || slices.ContainsFunc(m.taken, covers) {
			continue
		}
		covered := m.linksUnder(box)
		inwards := 1 - math.Cos(angle-math.Atan2(float64(outwards.Y), float64(outwards.X)))
		if cost := 2*covered + m.rivals(node, box) + 0.5*further + 0.1*inwards; cost < least {
			best, found, least = placedName{text, box, covered > 0}, true, cost
		}
	}
	return best, found
}

// rivals counts the other named nodes that a name in the box could be taken for.
func (m *namer) rivals(node int, box vg.Rectangle) (n float64) {
	near := grown(box, 3)
	for i, at := range m.at[:min(len(m.at), maxNames)] {
		if i != node && overlap(near, vg.Rectangle{Min: at, Max: at}) {
			n++
		}
	}
	return n
}

// linksUnder weighs the links that pass through a box: 1 each, and more for a wide one.
func (m *namer) linksUnder(box vg.Rectangle) (weight float64) {
	for _, l := range m.Links {
		width := m.grid.linkWidth(l.Load)
		if crosses(m.at[l.A], m.at[l.B], grown(box, width/2)) {
			weight += 1 + float64(width)
		}
	}
	return weight
}

// crosses reports whether the segment from a to b meets a box. It does unless an axis
// or its own line separates the two.
func crosses(a, b vg.Point, box vg.Rectangle) bool {
	along, half, off := b.Sub(a), box.Size().Scale(0.5), middleOf(box).Sub(a)
	abs := func(l vg.Length) vg.Length { return max(l, -l) }
	return min(a.X, b.X) < box.Max.X && box.Min.X < max(a.X, b.X) &&
		min(a.Y, b.Y) < box.Max.Y && box.Min.Y < max(a.Y, b.Y) &&
		abs(along.X*off.Y-along.Y*off.X) < abs(along.X)*half.Y+abs(along.Y)*half.X
}

// drawNames draws names, each on clear paper if a link passes behind it.
func drawNames(c draw.Canvas, names []placedName) {
	style := noteText
	style.XAlign, style.YAlign = draw.XCenter, draw.YCenter
	for _, name := range names {
		if name.onLink {
			c.SetColor(color.White)
			c.Fill(name.box.Path())
		}
	}
	for _, name := range names {
		// The line's middle is above that of its capitals, since it has room for tails.
		c.FillText(style, middleOf(name.box).Add(vg.Point{Y: 0.6}), name.text)
	}
}

// extentOf returns how far a node's disc or frame reaches.
func (g *networkGrid) extentOf(node Node) vg.Length {
	if node.Origin {
		return max(3.5, g.nodeRadius(node.Size)+1.5) + 1
	}
	return g.nodeRadius(node.Size)
}

func boxAround(middle vg.Point, halfWidth, halfHeight vg.Length) vg.Rectangle {
	half := vg.Point{X: halfWidth, Y: halfHeight}
	return vg.Rectangle{Min: middle.Sub(half), Max: middle.Add(half)}
}

func middleOf(box vg.Rectangle) vg.Point { return box.Min.Add(box.Max).Scale(0.5) }

func grown(box vg.Rectangle, by vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: box.Min.Sub(vg.Point{X: by, Y: by}), Max: box.Max.Add(vg.Point{X: by, Y: by})}
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

func within(a, b vg.Rectangle) bool {
	return b.Min.X <= a.Min.X && a.Max.X <= b.Max.X && b.Min.Y <= a.Min.Y && a.Max.Y <= b.Max.Y
}
