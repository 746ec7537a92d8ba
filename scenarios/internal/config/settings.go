package config

import (
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// Settings holds a scenario: each tagged field is a key, or a section of them.
type Settings struct {
	Version     int         `key:"version" default:"1" choices:"1" scope:"scenario" doc:"Version of the scenario format."`
	Title       string      `key:"title" scope:"scenario" doc:"Heading of the report; by default the scenario's name."`
	Study       string      `key:"study" default:"response-time" choices:"@study" kind:"study" scope:"scenario" doc:"The question that the runs answer."`
	Seed        int64       `key:"seed" default:"1" range:"0..9223372036854775807" doc:"Start of all random choices."`
	Repeats     int         `key:"repeats" default:"1" range:"1..100000" scope:"scenario" doc:"Runs of each point, each with its own random choices. Confidence intervals need two or more."`
	Precision   keys.Share  `key:"precision" range:"0..100%" scope:"scenario" doc:"Repeat each point until the 95% interval of the study's main metric is within this share of its mean. Each point takes at least repeats, and at least three. 0 turns it off."`
	MaxRepeats  int         `key:"max_repeats" default:"100" range:"3..10000" scope:"scenario" when:"precision" doc:"The most repeats that a point takes in search of the precision."`
	Topology    Topology    `key:"topology" doc:"The graph of routers and links."`
	Network     Network     `key:"network" doc:"How bytes cross the topology."`
	Site        Site        `key:"site" when:"workload.file=" doc:"The objects, their sizes and the links between them. A log brings its own site."`
	Workload    Workload    `key:"workload" doc:"Who asks for what, and when."`
	Clients     Clients     `key:"clients" doc:"Where clients join the network."`
	Origin      Origin      `key:"origin" doc:"The servers that the objects come from."`
	CDN         CDN         `key:"cdn" doc:"The surrogates and what they store."`
	Failures    Failures    `key:"failures" label:"Failures" doc:"What fails and when, as in [{surrogate: 0, start: 10min, end: 20min}]. Each entry has a surrogate or an origin by number, a node whose servers fail, or a link as [A, B]. Without an end it never recovers."`
	Measure     Measure     `key:"measure" doc:"What is measured and written."`
	Cooperation Cooperation `key:"cooperation" doc:"Two nodes that may split their storage."`
	Streaming   Streaming   `key:"streaming" doc:"Constant-rate streams, and surrogates that decide for themselves what to store."`
	Plan        Plan        `key:"plan" doc:"How a plan is made, its constraints, and the demand that it is made for and judged under."`
	Baseline    string      `key:"baseline" scope:"scenario" doc:"The swept value that paired differences are taken from, as in lat-cdn or cdn.storage=5%. By default origin-only, or else random, or else the first method."`
	Figures     Figures     `key:"figures" scope:"scenario" doc:"The figures to draw in place of the study's own, as in [map, {y: hit_ratio, x: cdn.storage, series: cdn.placement}]. Each is the name of one of the study's, or has some of name, title, x, y, series, panels and at. With best it is a map of winners; see docs/reference/figures.md."`
	Sweep       Sweep       `key:"sweep" scope:"scenario" doc:"Dotted keys, each with a list of values, or with a mapping from names to values. Every combination is run."`
	Claims      Claims      `key:"claims" scope:"scenario" doc:"Statements to judge from the runs: an order, a ratio, a trend or a range, as in [{claim: More storage helps., trend: {cdn.storage: falls}}]."`
}

// Root is the section that holds all others.
var Root = keys.Describe[Settings]().WithOtherNames(otherNames)

// IsPath reports whether a dotted key names a file.
func IsPath(dotted string) bool {
	k, err := Root.Lookup(dotted)
	return err == nil && k.IsPath()
}

// derivedDefaults gives the defaults that follow from earlier keys.
var derivedDefaults = map[string]func(*Settings) string{
	"site.generate.links": defaultLinks,
	"cdn.placement":       defaultPlacement,
	"cdn.demand":          defaultDemand,
	"clients.placement":   defaultClientPlacement,
	"clients.share":       defaultClientShare,
	"plan.demand.at":      defaultDemandAt,
	"cdn.costs":           defaultCosts,
}
