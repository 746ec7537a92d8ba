package plan

import (
	"slices"

	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/siting"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

// A Correction is a change that makes the same settings give another result. Its
// name enters the IDs of the runs that it can affect, so that only those are made
// again when a sweep is resumed.
type Correction struct {
	Name string
	// Why tells a user what was wrong, in a sentence.
	Why string
	// Affects must hold for every point whose result may have changed.
	Affects func(*config.Point) bool
}

// corrections are in the order in which they were made. Once released, an entry
// never changes, or the runs that it affects would be renamed again.
var corrections = []Correction{
	{
		Name: "timer-margin",
		Why: "TCP's retransmission timer could shrink to the round trip, and fire before a " +
			"delayed ACK arrived.",
		// The flow model has the timer only for pauses in sending, and for the delay of ACKs.
		Affects: func(p *config.Point) bool {
			return p.Network.Model == "packet" || p.Network.Model == "flow" &&
				(p.Clients.KeepAlive > 0 || p.CDN.Relay ||
					sim.Time(p.Network.TCP.MinTimeout) < 80*sim.Millisecond)
		},
	},
	{
		Name: "loaded-costs-span",
		Why: "Loaded costs spread the traffic over the time until the last walk ended, and so " +
			"took links to be less busy than they were.",
		Affects: func(p *config.Point) bool {
			return p.CDN.Costs == "loaded" && p.Workload.Generate.Model == "random-walk"
		},
	},
	{
		Name: "equally-near",
		Why: "Of surrogates that were equally near, one had all of a router's clients, and " +
			"one all of a peer's misses.",
		Affects: func(p *config.Point) bool {
			c := &p.CDN
			return c.Redirect != "" && c.Surrogates.Count != 1 && len(c.Surrogates.Names) != 1 &&
				(c.Redirect != "random" || c.Pushes() || c.Cooperates())
		},
	},
	{
		Name:    "catalog-size",
		Why:     "Bloom catalogs of few objects, or for a high rate, made more false claims than asked for.",
		Affects: func(p *config.Point) bool { return p.CDN.Catalog.Kind == "bloom" },
	},
	{
		Name: "timeline-bins",
		Why: "Timelines left out late requests, ended in a part-filled bin, and had bins that " +
			"straddled events.",
		Affects: func(p *config.Point) bool {
			if p.Study == "streaming" {
				return !study.EvenBins(p) || p.Workload.Generate.Model == "random-walk"
			}
			return p.Study == "response-time" && !study.EvenBins(p)
		},
	},
	{
		Name: "undetected-failure",
		Why: "Exact catalogs knew of a failure before it was detected, and the time that a server " +
			"had worked before it failed counted towards the timeout.",
		Affects: func(p *config.Point) bool { return len(p.Failures) > 0 },
	},
	{
		Name:    "renewed-copy",
		Why:     "A copy that expired lost its standing in the cache, such as its count of requests.",
		Affects: func(p *config.Point) bool { return p.CDN.Lifetime > 0 },
	},
	{
		Name: "relay-cut-short",
		Why: "A surrogate that could not finish relaying an object added an error to it, and " +
			"kept the connection.",
		Affects: func(p *config.Point) bool { return p.CDN.Relay },
	},
	{
		Name: "server-totals",
		Why: "The servers' totals included work for the warm-up's requests and the unsent part of " +
			"broken transfers, and stores and catalogs were counted long after the last request.",
		// A transfer can time out under any settings.
		Affects: func(p *config.Point) bool { return p.Study == "response-time" },
	},
	{
		Name: "drift-shuffle",
		Why: "Drift played every swap of popularity in a gap of eight half-lives or more, " +
			"where one shuffle gives other draws from the same law.",
		Affects: func(p *config.Point) bool {
			halfLife := float64(p.Workload.Drift.HalfLife)
			return halfLife > 0 && mayPause(&p.Workload, float64(8*halfLife))
		},
	},
	{
		Name: "exact-on-rings",
		Why:  "On a large ring without capacities, the exact search could stop short of the best plan.",
		Affects: func(p *config.Point) bool {
			plans := p.Study == "dimensioning" && (p.Plan.Method == "exact" || p.Uses("plan.judge")) &&
				!p.Plan.Capacity.Limited && !p.Plan.LinkCapacity.Limited
			streams := p.Study == "streaming" && p.Streaming.Optimum != "none" &&
				p.Streaming.Heuristic == "storage-renting"
			return (plans || streams) && mayBeLargeRing(&p.Topology, 10)
		},
	},
	{
		Name: "sizes-file",
		Why: "A file of sizes could be misread: a unit in its header or after a blank was ignored, " +
			"and a log's could take another column for the size, or its first rows for a title.",
		Affects: func(p *config.Point) bool {
			return p.Site.SizesFile != "" || p.Workload.SizesFile != "" ||
				p.Workload.File != "" && p.Workload.ObjectSize == 0 &&
					slices.ContainsFunc(p.Workload.File.List(), func(path string) bool {
						return traces.SizesBeside(path) != ""
					})
		},
	},
	{
		Name: "server-resets",
		Why:  "A server that recovered never reset its old connections, so they waited out their timeout.",
		// The flow model also follows the packets that are sent to a server that stays down.
		Affects: func(p *config.Point) bool {
			return slices.ContainsFunc(p.Failures, func(f config.Failure) bool {
				return f.Kind != "link" && (f.End > 0 || p.Network.Model == "flow")
			})
		},
	},
	{
		Name: "flow-windows",
		Why: "Under loss the flow model gave CUBIC the window of NewReno, and let the start of a " +
			"long transfer lose nothing. It also cuts transfers with a large window into other pieces.",
		Affects: func(p *config.Point) bool {
			n := &p.Network
			return n.Model == "flow" && (n.Loss > 0 || int64(n.TCP.Window) >= 1025*int64(n.TCP.MSS))
		},
	},
	{
		Name: "link-utilisation",
		Why: "The utilisation and the load of links were divided by the time until the last " +
			"request ended, and not by the workload's span.",
		// A run without tables may still draw the map.
		Affects: func(p *config.Point) bool { return p.Study == "response-time" },
	},
	{
		Name: "saturated-siting",
		Why: "The efficiency ratio was given, and could be 0, where sites were as many as the " +
			"routers with clients.",
		Affects: func(p *config.Point) bool { return p.Study == "siting" && siting.MaySaturate(p) },
	},
	{
		Name: "refined-effort",
		Why: "On large problems, builds that gave the same run IDs spent different efforts on " +
			"refined, and so placed other copies.",
		// Every run of response-time is made again already.
		Affects: func(p *config.Point) bool {
			return p.Study == "hops" && p.CDN.Placement == "refined" && mayLimitRefined(p)
		},
	},
	{
		Name: "log-fields",
		Why: "A log could be misread: a prefix, an id or a port was taken for part of an object or a " +
			"client, and a host, a status or a size under another name was missed.",
		Affects: func(p *config.Point) bool {
			fixed := []string{"oracle-general", "worldcup98", "sdsc", "time-id-size", "cdnsim"}
			return p.Workload.File != "" && !slices.Contains(fixed, p.Workload.Format)
		},
	},
	{
		Name: "link-columns",
		Why: "A topology could be misread: a header or a matrix was taken for links, a name with " +
			"accents for two nodes, and round trips, coordinates and labels were left out.",
		Affects: func(p *config.Point) bool {
			mended := []string{"", "edges", "gml", "graphml"}
			return p.Topology.File != "" && slices.Contains(mended, p.Topology.Format) &&
				!isBareEdgeList(string(p.Topology.File))
		},
	},
}
