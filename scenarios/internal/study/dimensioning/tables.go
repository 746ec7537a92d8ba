package dimensioning

import (
	"strconv"

	"github.com/cdnlab/cdnlab/internal/units"
	"github.com/cdnlab/cdnlab/results/report"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/surrogate/dimension"
)

// settled rounds a sum to twelve figures, so that the order of its terms decides
// no tie.
func settled(sum float64) float64 { return units.Round(sum, 12) }

func planCell(amount float64) string { return strconv.FormatFloat(settled(amount), 'f', -1, 64) }

// tables have a row for each object, node, direction of a link, and copy.
func (w *world) tables(plan *dimension.Plan) []study.Table {
	graph := w.problem.Graph
	objects := report.Table{Header: []string{"object", "size", "requests", "copies", "mean_hops"}}
	placement := report.Table{Header: []string{"router", "object"}}
	held, asked := make([]int, graph.Nodes()), make([]float64, graph.Nodes())
	for k, holders := range plan.Holders {
		var requests, hops float64
		for node, demand := range w.problem.Demand[k] {
			requests, asked[node] = requests+demand, asked[node]+demand
			hops += float64(demand * float64(len(plan.Routes[k][node].Arcs)))
		}
		meanHops := ""
		if requests > 0 {
			meanHops = planCell(hops / requests)
		}
		objects.Rows = append(objects.Rows, []string{
			w.site.Name(k), planCell(w.problem.Objects[k].Size), planCell(requests),
			strconv.Itoa(len(holders)), meanHops,
		})
		for _, node := range holders {
			held[node]++
			placement.Rows = append(placement.Rows, []string{graph.Name(node), w.site.Name(k)})
		}
	}
	nodes := report.Table{Header: []string{"router", "copies", "storage", "requests", "served"}}
	for node, served := range w.served(plan) {
		nodes.Rows = append(nodes.Rows, []string{
			graph.Name(node), strconv.Itoa(held[node]), planCell(plan.Storage[node]),
			planCell(asked[node]), planCell(served),
		})
	}
	links := report.Table{Header: []string{"from", "to", "load"}}
	for i, link := range graph.Links() {
		a, b := graph.Name(link.A), graph.Name(link.B)
		links.Rows = append(links.Rows, []string{a, b, planCell(plan.Load[2*i])},
			[]string{b, a, planCell(plan.Load[2*i+1])})
	}
	return []study.Table{
		{Name: objectsTable, Table: objects}, {Name: nodesTable, Table: nodes},
		{Name: study.LinksTable, Table: links}, {Name: planPlacement, Table: placement},
	}
}

// served returns the requests that each node's copies serve.
func (w *world) served(plan *dimension.Plan) []float64 {
	served := make([]float64, w.problem.Graph.Nodes())
	for k, routes := range plan.Routes {
		for node, route := range routes {
			if route.Holder >= 0 {
				served[route.Holder] += w.problem.Demand[k][node]
			}
		}
	}
	return served
}

// drawing shows the storage of each node, and the capacity that each link needs.
func (w *world) drawing(plan *dimension.Plan) report.Network {
	graph := w.problem.Graph
	n := report.Network{SizeLabel: "Storage", LoadLabel: "Link load, busier way"}
	sizeUnit, loadUnit := 1.0, 1.0
	if w.site.Bytes() >= 1e6 {
		n.SizeLabel, n.LoadLabel, sizeUnit, loadUnit = n.SizeLabel+" (MB)", n.LoadLabel+" (GB)", 1e6, 1e9
	}
	for node, storage := range plan.Storage {
		n.Nodes = append(n.Nodes, report.Node{Name: graph.Name(node), Size: storage / sizeUnit})
	}
	for i, link := range graph.Links() {
		n.Links = append(n.Links, report.Link{
			A: link.A, B: link.B, Load: max(plan.Load[2*i], plan.Load[2*i+1]) / loadUnit,
		})
	}
	return n
}
