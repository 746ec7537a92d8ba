package responsetime

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/units"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/results/report"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate"
)

var networkMap = measurement{
	describe: func(plan *results.Plan, _ []*config.Point) {
		plan.Figures = append(plan.Figures, results.Figure{
			Name: "map", Title: "Surrogates, origins and mean link load, the busier way",
			Network: "map", Most: 2,
		})
	},
	start: func(s *simulation) study.Collector {
		if s.in.Repeat > 0 {
			return nil
		}
		return &trafficMap{
			routes: s.cdn.Routes, origins: s.cdn.Origins, sites: s.cdn.Surrogates, warmUp: s.cdn.WarmUp,
			requests: make([]float64, s.cdn.Routes.Graph().Nodes()), meter: s.linkLoads(),
		}
	},
}

// A larger network is cut down to about so many links, and to the routers of
// so many surrogates and origins, which a page can still tell apart.
const mapLinks, mapServers = 600, 200

// A trafficMap is what a run's routers and links did.
type trafficMap struct {
	onDone
	warmUp   sim.Time
	meter    *linkMeter
	routes   *topology.Routes
	origins  []int           // their routers
	sites    []int           // the routers of the surrogates
	requests []float64       // by router, to its surrogates
	served   map[int]float64 // by router, the requests that reached its origins
	load     []float64       // by link, in Mbit/s the busier way
}

func (m *trafficMap) Observe(e *surrogate.Event) {
	if o := &e.Outcome; o.Request.Time >= m.warmUp && o.Server < len(m.sites) {
		m.requests[m.sites[o.Server]]++
	}
}

func (m *trafficMap) Collect(end *study.Ending, result *study.Result) {
	m.load = make([]float64, len(m.routes.Graph().Links()))
	for i, l := range m.routes.Graph().Links() {
		there, _ := m.meter.load(topology.Arc(2*i), l.Rate)
		back, _ := m.meter.load(topology.Arc(2*i+1), l.Rate)
		m.load[i] = max(there, back) / 1e6
	}
	m.served = map[int]float64{}
	for i, router := range m.origins {
		m.served[router] += float64(end.Servers[len(m.sites)+i].Requests)
	}
	result.Networks["map"] = m.drawing()
}

// drawing returns the network or, of a large one, the part that matters most.
func (m *trafficMap) drawing() report.Network {
	graph := m.routes.Graph()
	routers, links := slices.Repeat([]bool{true}, graph.Nodes()), slices.Repeat([]bool{true}, len(m.load))
	if max(len(routers), len(links)) > mapLinks {
		routers, links = m.loadedPart()
	}
	n := report.Network{
		SizeLabel: "Requests to a surrogate", ServedLabel: "Requests to the origin",
		LoadLabel: "Link load (Mbit/s)",
	}
	for router, i := range study.DrawPart(&n, graph, routers, links) {
		if routers[router] {
			node := &n.Nodes[i]
			node.Size, node.Served = m.requests[router], m.served[router]
			node.Origin = slices.Contains(m.origins, router)
		}
	}
	var shown, total float64
	drawn := 0
	for i, load := range m.load {
		total += load
		if links[i] {
			shown += load
			n.Links[drawn].Load = units.Round(load, 3)
			drawn++
		}
	}
	if len(n.Nodes) == len(routers) && len(n.Links) == len(links) {
		return n
	}
	n.Note = partOf(len(n.Nodes), len(routers), "routers") + ", " + partOf(len(n.Links), len(links), "links")
	servers := slices.Concat(m.sites, m.origins)
	onMap := slices.DeleteFunc(slices.Clone(servers), func(router int) bool { return !routers[router] })
	if len(onMap) < len(servers) {
		n.Note += ", " + partOf(len(onMap), len(servers), "servers")
	}
	if total > 0 {
		n.Note += fmt.Sprintf(", %.0f%% of the load", 100*shown/total)
	}
	return n
}

func partOf(part, whole int, things string) string {
	return input.Count(part) + " of " + input.Count(whole) + " " + things
}

// loadedPart picks the routes from the busiest servers to the first origin, which
// keep the drawing in one piece, and then the busiest links that touch it.
func (m *trafficMap) loadedPart() (routers, links []bool) {
	all, count := m.routes.Graph().Links(), 0
	routers, links = make([]bool, len(m.requests)), make([]bool, len(all))
	add := func(link int) {
		if !links[link] {
			links[link], routers[all[link].A], routers[all[link].B] = true, true, true
			count++
		}
	}
	sites := slices.SortedStableFunc(slices.Values(m.sites), func(a, b int) int {
		return cmp.Compare(m.requests[b], m.requests[a])
	})
	for _, router := range slices.Concat(m.origins[:min(len(m.origins), mapServers)],
		sites[:min(len(sites), mapServers)]) {
		routers[router] = true
		path, _ := m.routes.Path(nil, router, m.origins[0])
		for _, arc := range path {
			add(int(arc / 2))
		}
	}
	var busiest []int
	for link, load := range m.load {
		if load > 0 && !links[link] {
			busiest = append(busiest, link)
		}
	}
	slices.SortStableFunc(busiest, func(a, b int) int { return cmp.Compare(m.load[b], m.load[a]) })
	for busiest = busiest[:min(len(busiest), 10*mapLinks)]; count < mapLinks; {
		next := slices.IndexFunc(busiest, func(link int) bool {
			return routers[all[link].A] || routers[all[link].B]
		})
		if next < 0 {
			break
		}
		add(busiest[next])
		busiest = slices.Delete(busiest, next, next+1)
	}
	return routers, links
}
