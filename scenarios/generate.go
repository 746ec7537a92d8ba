package scenarios

import (
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/traces"
	"github.com/cdnlab/cdnlab/webgraph"
)

// The keys, or sections of them, that shape a generated topology and site.
var (
	topologyKeys = []string{"seed", "topology.generate", "topology.core"}
	siteKeys     = []string{"seed", "site.generate", "site.sizes"}
)

// TopologyFlags lists what [GenerateTopology] takes.
func TopologyFlags() []Flag { return flags(topologyKeys) }

// SiteFlags lists what [GenerateSite] takes.
func SiteFlags() []Flag { return flags(siteKeys) }

// GenerateTopology returns the topology of the first repeat of a scenario whose
// keys have the given values, by [Flag] name. Links that the model gives no
// rate or delay have none.
func GenerateTopology(values map[string]string) (*topology.Graph, error) {
	in, err := flagBuilder(topologyKeys, values)
	if err != nil {
		return nil, err
	}
	return in.Graph(nil)
}

// GenerateSite returns the site of the first repeat of a scenario whose keys
// have the given values, by [Flag] name.
func GenerateSite(values map[string]string) (*webgraph.Site, error) {
	in, err := flagBuilder(siteKeys, values)
	if err != nil {
		return nil, err
	}
	return in.GenerateSite()
}

// workloadKeys shape a generated workload and its site, which is R-MAT's.
var workloadKeys = []string{
	"seed", "site.generate.objects", "site.generate.links", "site.generate.total_size", "site.sizes",
	"workload.generate.model", "workload.generate.requests", "workload.generate.clients",
	"workload.generate.window",
	"workload.generate.length", "workload.generate.jump", "workload.generate.think",
	"workload.generate.exponent",
}

// WorkloadFlags lists what [GenerateWorkload] takes.
func WorkloadFlags() []Flag { return flags(workloadKeys) }

// GenerateWorkload returns the requests and site of the first repeat of a
// scenario whose keys have the given values, by [Flag] name. The caller must
// Close the log.
func GenerateWorkload(values map[string]string) (*traces.Log, error) {
	in, err := flagBuilder(workloadKeys, values)
	if err != nil {
		return nil, err
	}
	site, err := in.GenerateSite()
	if err != nil {
		return nil, err
	}
	requests, err := in.GenerateRequests(site)
	if err != nil {
		return nil, err
	}
	return traces.NewLog(site, requests)
}
