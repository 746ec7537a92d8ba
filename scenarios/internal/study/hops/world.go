package hops

import (
	"slices"

	"github.com/cdnlab/cdnlab/clientgen"
	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/placing"
	"github.com/cdnlab/cdnlab/surrogate/placement"
)

// maxNodes bounds the table of distances between them, at 800 MB.
const maxNodes = 10_000

// A world is the routers that store, ask or originate, as the nodes of a
// placement problem.
type world struct {
	routes     *topology.Routes
	load       inputs.Workload
	routers    []int // by node; the surrogates come first
	surrogates int
	askers     []int // nodes
	origins    []int // nodes
}

func newWorld(in *inputs.Builder) (*world, error) {
	routes, err := in.Routes()
	if err != nil {
		return nil, err
	}
	leaves := routes.Graph().Leaves()
	if len(leaves) == 0 {
		return nil, in.Errorf("topology",
			"the hops study puts its clients at the leaves, and this topology has none; "+
				"try generate: {model: power-law}")
	}
	surrogates, err := in.SurrogateSites(routes, inputs.CountByRouter(routes.Graph(), leaves))
	if err != nil {
		return nil, err
	}
	origins, err := in.OriginRouters(routes.Graph())
	if err != nil {
		return nil, err
	}
	w, nodeAt := &world{routes: routes}, map[int]int{}
	nodes := func(routers []int) (nodes []int) {
		for _, router := range routers {
			if _, known := nodeAt[router]; !known {
				nodeAt[router], w.routers = len(w.routers), append(w.routers, router)
			}
			nodes = append(nodes, nodeAt[router])
		}
		return nodes
	}
	w.surrogates, w.askers, w.origins = len(nodes(surrogates)), nodes(leaves), nodes(origins)
	if len(w.routers) > maxNodes {
		return nil, in.Errorf("topology",
			"%s leaves, surrogates and origins are more than the %s that the hops study takes; "+
				"use a smaller topology",
			input.Count(len(w.routers)), input.Count(maxNodes))
	}
	w.load, err = in.BuildWorkload()
	return w, err
}

// instance returns the problem without its distances and its demand.
func (w *world) instance(in *inputs.Builder) *placing.Instance {
	site := w.load.Site
	origin := in.ObjectOrigins(site.Objects(), len(w.origins))
	for k, i := range origin {
		origin[k] = w.origins[i]
	}
	capacity := append(slices.Repeat([]int64{placing.Storage(in, site)}, w.surrogates),
		make([]int64, len(w.routers)-w.surrogates)...)
	return &placing.Instance{
		Problem: &placement.Problem{Capacity: capacity, Size: site.Sizes(), Origin: origin},
		Routers: inputs.RouterNames(w.routes.Graph(), w.routers[:w.surrogates]), Site: site,
	}
}

func (w *world) distances() [][]float64 {
	var arcs []topology.Arc
	distance := make([][]float64, len(w.routers))
	for i := range distance {
		distance[i] = make([]float64, len(w.routers))
	}
	for j, to := range w.routers {
		for i, from := range w.routers {
			arcs, _ = w.routes.Path(arcs[:0], from, to)
			distance[i][j] = float64(len(arcs))
		}
	}
	return distance
}

func countsDemand(p *config.Point) bool {
	return p.Workload.Generate.Model != "zipf" || p.CDN.Learn > 0
}

// demands returns the demand that placement learns from, and that by which it is
// judged. Zipf's law gives its expected value; other workloads are counted.
func (w *world) demands(in *inputs.Builder) (learnt, judged inputs.Demand, err error) {
	if !countsDemand(in.Point) {
		judged, err = w.expectedDemand(in)
		return judged, judged, err
	}
	nodeOf := clientgen.Group(w.load.Clients, w.askers, in.Streams().Stream("clients"))
	routers := make([]int32, len(nodeOf))
	for c, node := range nodeOf {
		routers[c] = int32(w.routers[node])
	}
	learn, judge, err := in.SplitForLearning(in.Localise(w.load, w.routes, routers))
	if err == nil {
		learnt, err = in.CountDemand(learn, nodeOf, len(w.routers), in.CDN.KnowsLocalDemand())
	}
	if err == nil {
		judged, err = in.CountDemand(judge, nodeOf, len(w.routers), true)
	}
	return learnt, judged, err
}

func (w *world) expectedDemand(in *inputs.Builder) (inputs.Demand, error) {
	objects := w.load.Site.Objects()
	d := inputs.Demand{
		Rate:       make([]float64, len(w.routers)),
		Popularity: clientgen.ZipfPopularity(objects, in.Workload.Generate.Exponent),
	}
	for _, node := range w.askers {
		d.Rate[node] = 1
	}
	if in.Workload.Generate.Regions == 0 {
		return d, nil
	}
	regional, regionOf := in.Regions(w.routes, objects)
	tastes, overall := make([][]float64, regional.Regions), make([]float64, objects)
	d.Local = make([][]float64, len(w.routers))
	for _, node := range w.askers {
		region := regionOf[w.routers[node]]
		if tastes[region] == nil {
			var err error
			if tastes[region], err = regional.Popularity(d.Popularity, int(region)); err != nil {
				return d, err
			}
		}
		d.Local[node] = tastes[region]
		for k, p := range tastes[region] {
			overall[k] += p
		}
	}
	d.Popularity = overall
	return d, nil
}
