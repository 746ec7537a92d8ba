package report

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
)

func linked(nodes int, ends ...int) Network {
	n := Network{SizeLabel: "Size", LoadLabel: "Load", Nodes: make([]Node, nodes)}
	for pair := range slices.Chunk(ends, 2) {
		n.Links = append(n.Links, Link{A: pair[0], B: pair[1]})
	}
	return n
}

func apart(a, b vg.Point) float64 { return math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)) }

func TestRingIsACircleWithItsTreesOutside(t *testing.T) {
	places := linked(8, 0, 2, 2, 1, 1, 3, 3, 0, 0, 4, 1, 5, 2, 6, 3, 7).places()
	for node := range 4 {
		inner, outer := apart(places[node], vg.Point{}), apart(places[node+4], vg.Point{})
		if math.Abs(inner-float64(places[0].Y)) > 1e-9 || math.Abs(outer-inner-apart(places[node], places[node+4])) > 1e-9 {
			t.Errorf("node %d is at %v and its leaf at %v", node, places[node], places[node+4])
		}
	}
}

func TestGridIsUnfoldedAndRepeatable(t *testing.T) {
	for _, side := range []int{5, 30} { // every node a pivot, and only some
		var ends []int
		for row := range side {
			for column := range side - 1 {
				ends = append(ends, row*side+column, row*side+column+1, column*side+row, (column+1)*side+row)
			}
		}
		n := linked(side*side, ends...)
		places := n.places()
		diagonal := apart(places[0], places[len(places)-1])
		for _, l := range n.Links {
			if ratio := apart(places[l.A], places[l.B]) / diagonal * math.Sqrt2 * float64(side-1); ratio < 0.5 || ratio > 1.6 {
				t.Fatalf("side %d: link %v is %.2f times as long as in a square grid", side, l, ratio)
			}
		}
		if !slices.Equal(places, n.places()) {
			t.Error("the layout differs from one call to the next")
		}
	}
}

func TestAnyNetworkDraws(t *testing.T) {
	for _, n := range []Network{linked(1), linked(3), linked(2, 0, 0, 0, 1, 1, 0), linked(6, 0, 1, 1, 2, 2, 0, 3, 4, 4, 5, 5, 3)} {
		n.Nodes[0] = Node{Name: "<b>", Size: 3}
		svg, err := Figure{Networks: []Network{n, n}}.SVG()
		if err != nil || bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("<b>")) || !bytes.Contains(svg, []byte("&lt;b&gt;")) {
			t.Errorf("%v: %v\n%s", n, err, svg)
		}
	}
	for _, n := range []Network{{}, linked(2, 0, 2), {Nodes: []Node{{Size: math.NaN()}}}} {
		if _, err := (Figure{Networks: []Network{n}}).SVG(); err == nil {
			t.Errorf("%v is drawn", n)
		}
	}
}

func TestNamesAreWholeAndOffTheLinks(t *testing.T) {
	n := linked(6, 0, 1, 1, 2, 2, 3, 3, 0, 0, 2, 0, 4, 2, 5)
	for i, name := range []string{"Brussels", "Amsterdam", "Copenhagen", "Luxembourg", "Saint Petersburg", "Thessaloniki"} {
		n.Nodes[i].Name = name
	}
	g := &networkGrid{side: 240, radius: maxNodeRadius, thickness: 6}
	g.longestName, _ = n.nameWidths()
	at, room := g.scaled(placesOf([]Network{n})[0], vg.Point{}), boxAround(vg.Point{}, 125, 120)
	names := g.placeNames(n, at, room)
	if len(names) != len(n.Nodes) {
		t.Errorf("%d names are drawn", len(names))
	}
	for _, name := range names {
		if strings.Contains(name.text, "…") || !within(name.box, room) {
			t.Errorf("%q is cut, or at %v", name.text, name.box)
		}
		for _, l := range n.Links {
			for step := range 1000 {
				p := at[l.A].Add(at[l.B].Sub(at[l.A]).Scale(vg.Length(step) / 1000))
				if within(vg.Rectangle{Min: p, Max: p}, name.box) {
					t.Fatalf("%s stands on link %v", name.text, l)
				}
			}
		}
	}
}

func TestPartsOfOneGraphShareTheirLayout(t *testing.T) {
	part := func(whole string, names ...string) Network {
		n := linked(3, 0, 1, 1, 2)
		n.Whole = whole
		for i, name := range names {
			n.Nodes[i].Name = name
		}
		return n
	}
	other := part("other", "x", "b", "a")
	places := placesOf([]Network{part("one", "a", "b", "c"), other, part("one", "b", "c", "d")})
	if !slices.Equal(places[0][1:], places[2][:2]) || slices.Contains(places[0], places[2][2]) {
		t.Errorf("a, b and c are at %v, and b, c and d at %v", places[0], places[2])
	}
	if !slices.Equal(places[1], placesOf([]Network{other})[0]) {
		t.Error("a part of another graph is laid out with them")
	}
}

func TestAnOriginTellsWhatItServed(t *testing.T) {
	n := linked(2, 0, 1)
	n.Nodes[1] = Node{Name: "far", Origin: true, Served: 1234}
	for label, want := range map[string]string{"Served": `"far","1234"`, "": `"far",""`} {
		n.ServedLabel = label
		if d, err := (Figure{Networks: []Network{n}}).drawing(); err != nil || !strings.Contains(string(d.SVG), want) {
			t.Errorf("with the label %q: %v\n%s", label, err, d.SVG)
		}
	}
}
