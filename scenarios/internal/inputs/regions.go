package inputs

import (
	"github.com/cdnlab/cdnlab/clientgen"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/traces"
)

// Regions returns the workload's regions, and the region of each router. Each
// region is the routers nearest to a random one.
func (in *Builder) Regions(routes *topology.Routes, objects int) (clientgen.Regional, []int32) {
	g := in.Workload.Generate
	centres := in.Streams().Stream("regions").Perm(routes.Graph().Nodes())
	centres = centres[:min(g.Regions, len(centres))]
	return clientgen.Regional{
		Regions: len(centres), Objects: objects, Locality: float64(g.Locality),
	}, routes.Nearest(centres)
}

// Localise gives the clients at the given routers the tastes of their regions.
func (in *Builder) Localise(load Workload, routes *topology.Routes, routers []int32) Workload {
	if in.Workload.Generate.Regions == 0 {
		return load
	}
	regional, ofRouter := in.Regions(routes, load.Site.Objects())
	ofClient := make([]int32, len(routers))
	for c, router := range routers {
		ofClient[c] = ofRouter[router]
	}
	return load.throughUsual(func(requests traces.Source) (traces.Source, error) {
		return regional.Source(requests, ofClient, in.Streams().Stream("regional tastes"))
	})
}
