package siting

import (
	"fmt"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/results/report"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
)

// siteNetwork names the network of a run in which its sites have a size.
const siteNetwork = "sites"

// Of a graph with more links than wholeLinks, a map shows about partLinks.
const wholeLinks, partLinks = 2500, 600

// recordSites gives a result the table of its sites, and their network. Only the first
// repeat has the graph around them. A repeat that generates a graph of its own has no
// network, since its routers only share their names with those of the first.
func recordSites(in *inputs.Builder, routes *topology.Routes, sites []int, result *study.Result) {
	sites = slices.Compact(slices.Sorted(slices.Values(sites)))
	table := study.Table{Name: study.SurrogatesTable}
	table.Header = []string{"router"}
	var n report.Network
	for _, name := range inputs.RouterNames(routes.Graph(), sites) {
		table.Rows, n.Nodes = append(table.Rows, []string{name}), append(n.Nodes, report.Node{Name: name, Size: 1})
	}
	result.Tables = []study.Table{table}
	switch {
	case in.Repeat == 0:
		result.Networks = map[string]report.Network{siteNetwork: drawing(routes, sites)}
	case in.Topology.File != "" || in.Topology.Generate.Model == "ring":
		result.Networks = map[string]report.Network{siteNetwork: n}
	}
}

// drawing returns the graph with its sites, which are in order, or the part around them.
func drawing(routes *topology.Routes, sites []int) report.Network {
	graph := routes.Graph()
	routers, links := slices.Repeat([]bool{true}, graph.Nodes()), slices.Repeat([]bool{true}, len(graph.Links()))
	if len(links) > wholeLinks {
		routers, links = around(routes, sites)
	}
	n := report.Network{SizeLabel: "Times chosen"}
	index := study.DrawPart(&n, graph, routers, links)
	for _, site := range sites {
		n.Nodes[index[site]].Size = 1
	}
	if len(n.Links) < len(links) {
		n.Note = fmt.Sprintf("%s of %s routers", input.Count(len(n.Nodes)), input.Count(len(routers)))
	}
	return n
}

// around picks the routes from each site to the first, which keep the drawing in one
// piece, and then as many of each site's own links as its share of partLinks.
func around(routes *topology.Routes, sites []int) (routers, links []bool) {
	all := routes.Graph().Links()
	routers, links = make([]bool, routes.Graph().Nodes()), make([]bool, len(all))
	add := func(link int) { links[link], routers[all[link].A], routers[all[link].B] = true, true, true }
	room := map[int]int{}
	for _, site := range sites {
		routers[site], room[site] = true, partLinks/len(sites)
		path, _ := routes.Path(nil, site, sites[0])
		for _, arc := range path {
			add(int(arc / 2))
		}
	}
	for i, l := range all {
		for _, end := range [2]int{l.A, l.B} {
			if !links[i] && room[end] > 0 {
				room[end]--
				add(i)
			}
		}
	}
	return routers, links
}
