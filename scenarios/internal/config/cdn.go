package config

import (
	"strings"

	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate"
)

// CDN is the surrogates, what they store and how requests reach them.
type CDN struct {
	Policy        string        `key:"policy" default:"cooperative-push" choices:"cooperative-push|uncooperative-push|cooperative-pull|uncooperative-pull|origin-only" kind:"policy" label:"Policy" doc:"Surrogates are given objects (push) or cache what they fetch (pull), and on a miss ask their peers (cooperative) or only the origin. Or there are none."`
	Surrogates    NodeSet       `key:"surrogates" default:"20" when:"policy!=origin-only clients.placement=beside-surrogates" label:"Surrogates" doc:"A count, the word leaves, or a list of node names."`
	Siting        string        `key:"siting" default:"max-fanout" choices:"@siting" kind:"method" when:"surrogates=counted" label:"Siting" doc:"How the surrogates' routers are chosen. In response-time, random lets up to 10,000 surrogates share fewer routers."`
	Storage       StorageSize   `key:"storage" default:"10%" when:"policy!=origin-only" label:"Storage per surrogate" doc:"Storage of each surrogate: a share of the site's bytes, or a size."`
	SurrogateFile keys.FilePath `key:"surrogate_file" when:"storage" label:"Surrogates" doc:"A CSV file with the column surrogate, counted from 0, and storage or cache or both, for surrogates that differ from the rest."`

	PlacementFile   keys.FilePath `key:"placement_file" when:"placement=file" label:"Placement" doc:"A CSV file with a row per copy, and the columns object and surrogate or router. A column pinned overrides pushed."`
	Placement       string        `key:"placement" default:"il2p" choices:"@placement" kind:"method" when:"policy=cooperative-push|uncooperative-push" label:"Placement" doc:"How objects are chosen for each surrogate. With a placement_file the default is file. The value origin-only puts no CDN at all among the methods of a sweep."`
	Demand          string        `key:"demand" default:"global" choices:"global|regional|per-method" when:"placement" label:"Demand known to placement" doc:"Whether placement knows one popularity per object, or one at each surrogate. With per-method only popularity knows the latter, as in Pallis et al. With workload.generate.regions the default is regional."`
	Distance        string        `key:"distance" default:"transfer" frozen:"transfer" choices:"transfer|latency" when:"placement!=random|popularity|file bound=true" label:"Distance" doc:"What placement takes a fetch to cost: the time of its whole transfer, which grows with the object's size, or only the latency between the two servers."`
	Costs           string        `key:"costs" default:"idle" choices:"idle|loaded" when:"placement" label:"Costs known to placement" doc:"Whether placement takes links to be idle, or slowed by the traffic that it causes. For refined the default is loaded."`
	Learn           keys.Share    `key:"learn" default:"0" range:"0..99%" label:"Share learnt from" doc:"Share of the requests, from the first, that placement learns from; only the rest are measured. With 0 it knows the very requests that are measured."`
	SavePlacement   bool          `key:"save_placement" default:"false" when:"placement" doc:"Whether each run writes its placement, in the form of placement_file. The results folder's files.csv lists them."`
	Bound           bool          `key:"bound" default:"false" when:"placement" doc:"Whether to find a cost that no placement can beat, and each placement's gap to it."`
	BoundIterations int           `key:"bound_iterations" default:"0" range:"0..1000000" when:"bound=true" doc:"Effort spent on the bound; 0 leaves it to the size of the problem."`

	Pushed     string        `key:"pushed" default:"pinned" choices:"pinned|evictable" when:"placement" label:"Pushed objects" doc:"Whether pushed objects stay for good, or only start off a cache that takes all the storage."`
	CacheShare keys.Share    `key:"cache_share" range:"0..100%" when:"placement" label:"Storage left for a cache" doc:"Share of the storage that placement leaves free, as a cache of what is fetched."`
	Cache      string        `key:"cache" default:"lru" choices:"@cache" kind:"method" when:"policy=cooperative-pull|uncooperative-pull pushed=evictable cache_share" label:"Cache" doc:"What a full cache evicts."`
	Admission  string        `key:"admission" default:"always" choices:"always|second-request" when:"cache" label:"Admission" doc:"Whether an object is cached when first fetched, or only once a Bloom filter has seen it missed before."`
	Lifetime   keys.Duration `key:"lifetime" default:"0" range:"0..3650d" when:"cache" label:"Lifetime of a copy" doc:"How long after leaving the origin a cached copy is fetched again; 0 is never."`

	Redirect     string        `key:"redirect" default:"nearest" choices:"@redirect" when:"storage" label:"Clients go to" doc:"Which surrogate a client asks."`
	Misses       string        `key:"misses" default:"nearest" choices:"@misses" when:"policy=cooperative-push|cooperative-pull" label:"Misses go to" doc:"Which of the peers that claim an object a surrogate asks first, or none."`
	Catalog      Catalog       `key:"catalog" when:"misses!=origin"`
	Relay        bool          `key:"relay" default:"false" when:"storage" label:"Relay" doc:"Whether a surrogate passes bytes on as they arrive, rather than fetching the whole object first."`
	ShareFetches bool          `key:"share_fetches" default:"false" when:"storage" label:"Shared fetches" doc:"Whether concurrent misses for one object at one surrogate share one fetch."`
	Detection    keys.Duration `key:"detection" default:"10s" range:"0..1d" when:"failures" label:"Detection time" doc:"How long redirection and peers take to hear that a surrogate has failed or recovered."`
	Limits       Limits        `key:"limits" when:"storage"`
	Access       ServerAccess  `key:"access" when:"storage"`
}

// Catalog says how surrogates learn what their peers hold.
type Catalog struct {
	Kind              string        `key:"kind" default:"bloom" choices:"bloom|exact" label:"Catalog" doc:"Peers know what each other holds by Bloom filters, or exactly, at once and at no cost."`
	FalsePositiveRate keys.Share    `key:"false_positive_rate" default:"1%" range:"0.0001%..99%" when:"kind=bloom" label:"False-positive rate" doc:"Chance that a catalog claims an object that its surrogate lacks."`
	Interval          keys.Duration `key:"interval" default:"1min" range:"1ms..3650d" when:"kind=bloom" label:"Catalog interval" doc:"How often a surrogate whose cache has changed sends its catalog to every peer."`
}

// Limits are those of one server.
type Limits struct {
	Connections int           `key:"connections" default:"0" range:"0..100000000" label:"Connection limit" doc:"Connections that a server has open at once; it refuses more. 0 is no limit."`
	Processing  keys.Duration `key:"processing" default:"0" range:"0..1h" label:"Processing delay" doc:"Time from a request's arrival until the server acts on it."`
	DiskRate    keys.BitRate  `key:"disk_rate" default:"0" range:"0..100Tbit/s" label:"Disk rate" doc:"Rate at which a server reads the objects that it holds, one at a time. 0 is no limit."`
}

// Model returns the limits as package surrogate takes them.
func (l Limits) Model() surrogate.Limits {
	return surrogate.Limits{
		Connections: l.Connections, Processing: sim.Time(l.Processing), DiskRate: int64(l.DiskRate),
	}
}

// OriginOnly is the cdn.policy that has no surrogates, and the cdn.placement that
// stands for it.
const OriginOnly = "origin-only"

// Exists reports whether there are any surrogates.
func (c *CDN) Exists() bool { return c.Policy != OriginOnly }

// Pushes reports whether surrogates are given objects before the first request.
func (c *CDN) Pushes() bool { return strings.HasSuffix(c.Policy, "-push") }

// KnowsLocalDemand reports whether placement knows the popularity at each surrogate.
func (c *CDN) KnowsLocalDemand() bool {
	return c.Demand == "regional" || c.Demand == "per-method" && c.Placement == "popularity"
}

// ByLatency reports whether placement takes an object's size to add nothing to its cost.
func (c *CDN) ByLatency() bool { return c.Distance == "latency" }

func defaultCosts(s *Settings) string {
	if s.CDN.Placement == "refined" {
		return "loaded"
	}
	return "idle"
}

// FromFile is the cdn.placement that reads cdn.placement_file.
const FromFile = "file"

func defaultPlacement(s *Settings) string {
	if s.CDN.PlacementFile != "" {
		return FromFile
	}
	return "il2p"
}

// Cooperates reports whether a surrogate asks its peers before the origin.
func (c *CDN) Cooperates() bool { return c.Misses != "" && c.Misses != ToOrigin }

// ToOrigin is the cdn.misses with which surrogates ask no peer.
const ToOrigin = "origin"
