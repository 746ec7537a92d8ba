package report

import (
	"slices"

	"gonum.org/v1/plot/vg"
)

// maxStretch is how much a flat layout is stretched to fill its square.
const maxStretch = 1.6

// placesOf returns where the nodes of each network are drawn. Parts of one graph
// are laid out together, so that a node has the same place in all of them.
func placesOf(networks []Network) [][]vg.Point {
	places := make([][]vg.Point, len(networks))
	for i, n := range networks {
		if places[i] != nil {
			continue
		}
		if same := slices.IndexFunc(networks[:i], n.sameGraph); same >= 0 && !n.isPart() {
			places[i] = places[same]
			continue
		}
		if !n.isPart() {
			places[i] = stretched(n.places())
			continue
		}
		sameWhole := func(m Network) bool { return m.Whole == n.Whole && m.isPart() }
		whole, index := unite(networks, sameWhole)
		all := stretched(whole.places())
		for j, part := range networks {
			if sameWhole(part) {
				for _, node := range part.Nodes {
					places[j] = append(places[j], all[index[node.Name]])
				}
			}
		}
	}
	return places
}

func (n Network) sameGraph(m Network) bool {
	sameEnds := func(a, b Link) bool { return a.A == b.A && a.B == b.B }
	return len(n.Nodes) == len(m.Nodes) && slices.EqualFunc(n.Links, m.Links, sameEnds)
}

// isPart reports whether the network names its whole, and its nodes can be told
// apart by name.
func (n Network) isPart() bool {
	names := map[string]bool{}
	for _, node := range n.Nodes {
		names[node.Name] = true
	}
	return n.Whole != "" && len(names) == len(n.Nodes)
}

// unite joins the chosen networks by the names of their nodes, which it indexes.
func unite(networks []Network, chosen func(Network) bool) (whole Network, index map[string]int) {
	index = map[string]int{}
	for _, part := range networks {
		if !chosen(part) {
			continue
		}
		for _, node := range part.Nodes {
			if _, known := index[node.Name]; !known {
				index[node.Name], whole.Nodes = len(whole.Nodes), append(whole.Nodes, node)
			}
		}
		for _, l := range part.Links {
			whole.Links = append(whole.Links, Link{A: index[part.Nodes[l.A].Name], B: index[part.Nodes[l.B].Name]})
		}
	}
	return whole, index
}

// stretched widens the shorter side of centred places, which leaves more room for names.
func stretched(places []vg.Point) []vg.Point {
	reach := vg.Point{X: 1 / maxStretch, Y: 1 / maxStretch}
	for _, p := range places {
		reach = vg.Point{X: max(reach.X, p.X), Y: max(reach.Y, p.Y)}
	}
	for i, p := range places {
		places[i] = vg.Point{X: p.X / reach.X, Y: p.Y / reach.Y}
	}
	return places
}
