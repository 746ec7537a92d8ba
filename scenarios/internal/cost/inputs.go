package cost

import (
	"math"
	"os"

	"github.com/cdnlab/cdnlab/clientgen"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/sim"
)

// GraphKey is the setting that makes the topology large.
func GraphKey(in *inputs.Builder) string {
	switch g := in.Topology.Generate; {
	case in.Topology.File != "":
		return "topology.file"
	case len(g.Splits) > 0:
		return "topology.generate.splits"
	case g.MeanDegree > 20:
		return "topology.generate.mean_degree"
	}
	return "topology.generate.nodes"
}

// SiteKey is the setting that gives the number of objects.
func SiteKey(in *inputs.Builder) string {
	return If(in.Workload.File != "", "workload.file",
		If(in.Site.File != "", "site.file", "site.generate.objects"))
}

// LoadKey is the given setting of a generated workload, or else the log.
func LoadKey(in *inputs.Builder, name string) string {
	return If(in.Workload.File != "", "workload.file", "workload.generate."+name)
}

// InputTerms are those of the topology and, if there are any, the site and the clients.
func InputTerms(in *inputs.Builder, size *Scale) []Term {
	perLink := 600.0
	if g := in.Topology.Generate; g.Model == "waxman" {
		perLink += 20 / (min(g.Reach, 1) * min(g.Reach, 1))
	}
	terms := []Term{{
		Key: GraphKey(in), What: "the topology", Input: true, Shared: in.RoutesKey(), kept: true,
		Seconds: size.Links * perLink * Ns, Bytes: 50*size.Nodes + 150*size.Links,
	}}
	if size.Objects == 0 {
		return terms
	}
	site := in.Fingerprint("site")
	objects := Term{
		Key: SiteKey(in), What: "the objects", Input: true, Shared: site, kept: true,
		Seconds: size.Objects * 50 * Ns, Bytes: 20 * size.Objects,
	}
	if in.Uses("site.sizes") {
		objects.Seconds *= 5
	}
	if in.Workload.File != "" {
		// A log is read once for all repeats, and its objects and clients have names.
		objects.Shared, objects.kept = "log "+string(in.Workload.File), false
		objects.Seconds = max(size.Requests*1000, fileBytes(in.Workload.File)*8) * Ns
		objects.Bytes = 200 * (size.Objects + size.Clients)
	}
	// Unless they are given, the links follow the objects.
	_, linksGiven := in.Given("site.generate.links")
	return append(terms, objects,
		Term{
			Key: If(linksGiven, "site.generate.links", SiteKey(in)), What: "the links between objects",
			Input: true, Shared: site, kept: true,
			Seconds: size.siteLinks * 400 * Ns, Bytes: 25 * size.siteLinks,
		},
		Term{
			Key: SiteKey(in), What: "each object's popularity and origin", Input: true,
			Seconds: size.Objects * 150 * Ns, Bytes: 50 * size.Objects,
		},
		Term{
			Key: LoadKey(in, "clients"), What: "the clients", Input: true,
			Seconds: size.Clients * 30 * Ns, Bytes: 12 * size.Clients,
		})
}

// DriftTerm is that of the swaps of popularity, if the requests are read so many times.
func DriftTerm(in *inputs.Builder, size *Scale, passes float64) Term {
	term := Term{Key: "workload.drift.half_life", What: "the drift of popularity"}
	drift := clientgen.Drift{HalfLife: sim.Time(in.Workload.Drift.HalfLife), Objects: int(size.Objects)}
	if drift.HalfLife == 0 {
		return term
	}
	g := in.Workload.Generate
	swaps := drift.Swaps(sim.Time(g.Window), int64(g.Requests))
	if g.Model == "random-walk" {
		// Requests come in bursts, and the longest of the late walks goes on past the window.
		requests := float64(g.Requests)
		walks, lasts := max(requests/g.Length, 1), (min(g.Length, requests)-1)*sim.Time(g.Think).Seconds()
		busy := min(size.Seconds, walks*lasts) + lasts*math.Log(2+walks*min(lasts/size.Seconds, 1))
		swaps = max(drift.Swaps(sim.Time(g.Window), int64(walks)),
			drift.Swaps(sim.FromSeconds(min(busy, sim.Horizon.Seconds())), int64(g.Requests)))
	}
	// A swap takes longer once the objects no longer fit in the processor's caches.
	each := 25 + min(size.Objects/1e5, 40)
	term.Seconds, term.Bytes = passes*swaps*each*Ns, 4*size.Objects
	return term
}

func fileBytes(paths keys.FilePaths) (total float64) {
	for _, path := range paths.List() {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			total += float64(info.Size())
		}
	}
	return total
}

// TreesTerm is that of the routing trees, which have four bytes a router for each
// of so many destinations.
func TreesTerm(in *inputs.Builder, size *Scale, key string, destinations float64) Term {
	destinations = min(destinations, size.Nodes)
	return Term{
		Key: key, What: "the routing trees, one for each server over all routers",
		Shared: in.RoutesKey(), kept: true,
		Seconds: destinations * size.Search(), Bytes: 7 * destinations * size.Nodes,
	}
}
