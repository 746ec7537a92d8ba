package figures

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/format"
)

// maxNetworks is the most points whose networks a figure draws.
const maxNetworks = 6

const (
	networkCaption = "A node’s area and a link’s width are in proportion to their values, " +
		"in the first repeat."
	largeNetworkNote = " Of a large network only the busiest part is drawn, " +
		"with the routes that join its servers."
)

// networkChart draws the first repeat's network at points spread evenly over the
// sweep. It has no data if no run has the network.
func networkChart(s selection) Chart {
	d, name := s.data, s.spec.Network
	all := s.withFirstRun(func(r *dataset.Run) bool { return len(r.Networks[name].Nodes) > 0 })
	if len(all) == 0 {
		return Chart{}
	}
	points := evenlySpaced(all, cmp.Or(s.spec.Most, maxNetworks))
	caption, largeNote := networkCaption, largeNetworkNote
	if name == d.SiteNetwork {
		caption, largeNote = sitesCaption(d, points), " Of a large network only the part around the sites is drawn."
	}
	c := sampleChart(s, caption, points, len(all))
	c.Data.Header = d.Header("node", "other_node", "value")
	if slices.ContainsFunc(points, func(p int) bool { return d.Runs[p][0].Networks[name].Note != "" }) {
		c.Figure.Caption += largeNote
	}
	c.Figure.Heading = s.heading(points[0], nil)
	for _, p := range points {
		n := d.Runs[p][0].Networks[name]
		if name == d.SiteNetwork {
			n = withTally(n, d.Sites(p))
		}
		n.Title = s.panelTitle(p, d.Varied(s.held...))
		if n.Note != "" {
			n.Whole = "graph " + d.Describe(p, graphKeys(d))
		}
		c.Figure.Networks = append(c.Figure.Networks, n)
		for _, node := range n.Nodes {
			c.addRow(d.Row(p, node.Name, "", format.Cell(node.Size)))
		}
		for _, l := range n.Links {
			c.addRow(d.Row(p, n.Nodes[l.A].Name, n.Nodes[l.B].Name, format.Cell(l.Load)))
		}
	}
	return c
}

// graphKeys returns the swept keys that can change the graph.
func graphKeys(d *dataset.Dataset) []int {
	return slices.DeleteFunc(d.Varied(), func(k int) bool {
		section, _, _ := strings.Cut(d.Keys[k].Name, ".")
		return section != "topology" && section != "seed"
	})
}
