package surrogate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/netmodel/topology"
)

// Costs returns the seconds that netmodel.TCP.Estimate gives for each server to
// fetch from each other, as the Distance and PerByte of a placement.Problem.
// Servers are numbered with the surrogates first, then the origins.
//
// With nil traffic the network is idle. Otherwise traffic[i][j] is the bytes a
// second that server i fetches from j, and traffic[i][i] what i sends to clients.
// Each link is then slower by what a further byte on it costs everyone.
func (l *Layout) Costs(tcp netmodel.TCP, traffic [][]float64) (distance, perByte [][]float64, err error) {
	if err := errors.Join(l.validate(), tcp.Validate()); err != nil {
		return nil, nil, err
	}
	p := newServerPaths(l)
	servers := len(p.routers)
	ragged := slices.ContainsFunc(traffic, func(row []float64) bool { return len(row) != servers })
	if traffic != nil && (len(traffic) != servers || ragged) {
		return nil, nil, fmt.Errorf(
			"the traffic must have a row and a column for each of the %d servers", servers)
	}
	bytes := make([]float64, len(p.links))
	for i, row := range traffic {
		for j, rate := range row {
			for _, link := range p.between(i, j) {
				bytes[link] += rate
			}
		}
	}
	for i := range p.links {
		rate := float64(p.links[i].Rate)
		p.links[i].Rate = max(int64(rate/slowdown(8*bytes[i]/rate)), 1)
	}
	return p.costs(tcp)
}

// slowdown is the marginal delay of a shared link at a utilisation, relative to
// an idle one: 1/(1−ρ)². Above 80% it follows its tangent, to stay finite.
func slowdown(utilisation float64) float64 {
	const knee = 0.8
	free := 1 - min(utilisation, knee)
	return 1/(free*free) + 2*max(utilisation-knee, 0)/(free*free*free)
}

// serverPaths numbers the directed links between servers: the arcs of the graph,
// then each server's way out and way in.
type serverPaths struct {
	routes  *topology.Routes
	routers []int
	links   []netmodel.Access
	arcs    []topology.Arc
	path    []int
}

func newServerPaths(l *Layout) *serverPaths {
	p := &serverPaths{routes: l.Routes, routers: l.servers()}
	for _, link := range l.Routes.Graph().Links() {
		each := netmodel.Access{Rate: link.Rate, Delay: link.Delay}
		p.links = append(p.links, each, each)
	}
	for i := range p.routers {
		p.links = append(p.links, l.access(i), l.access(i))
	}
	return p
}

// between returns the links that carry what server i fetches from j, or nil if
// there is no route. For i itself it is the way out. The result is reused.
func (p *serverPaths) between(i, j int) []int {
	first := len(p.links) - 2*len(p.routers)
	p.path = append(p.path[:0], first+2*j)
	if i == j {
		return p.path
	}
	var found bool
	p.arcs, found = p.routes.Path(p.arcs[:0], p.routers[i], p.routers[j])
	if !found {
		return nil
	}
	for _, arc := range p.arcs {
		p.path = append(p.path, int(arc^1)) // the answer comes back along the request's path
	}
	p.path = append(p.path, first+2*i+1)
	return p.path
}

func (p *serverPaths) costs(tcp netmodel.TCP) (distance, perByte [][]float64, err error) {
	var path []netmodel.Access
	for i, from := range p.routers {
		distance = append(distance, make([]float64, len(p.routers)))
		perByte = append(perByte, make([]float64, len(p.routers)))
		for j, to := range p.routers {
			path = path[:0]
			for _, link := range p.between(i, j) {
				path = append(path, p.links[link])
			}
			if len(path) == 0 {
				graph := p.routes.Graph()
				return nil, nil, fmt.Errorf("no route joins the servers at routers %s and %s; "+
					"use a connected graph", graph.Name(from), graph.Name(to))
			}
			if i != j {
				distance[i][j], perByte[i][j] = tcp.Estimate(path)
			}
		}
	}
	return distance, perByte, nil
}
