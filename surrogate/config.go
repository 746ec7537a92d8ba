package surrogate

import (
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate/cache"
	"github.com/cdnlab/cdnlab/surrogate/routing"
)

// Config describes a CDN. Pushing and pulling differ in their Stores, cooperating
// or not in Misses, and a Layout with no surrogates leaves the origins alone.
type Config struct {
	Layout
	Stores []Store // by surrogate; those left out store nothing

	// Redirect picks a client's surrogate, and Misses the peer that a surrogate
	// asks among those that claim an object. The zero value is Nearest.
	Redirect, Misses Choice
	// RedirectBy and MissesBy, if set, take the place of Redirect and of Misses, which
	// are then not looked at.
	RedirectBy, MissesBy routing.Strategy
	// FalsePositiveRate sizes the Bloom catalogs. With 0, peers know at once and
	// exactly what each other holds.
	FalsePositiveRate float64
	// CatalogInterval is how often a surrogate whose cache has changed sends its
	// Bloom catalog to its peers. With 0 it never does.
	CatalogInterval sim.Time

	Relay         bool     // pass bytes on as they arrive, not once the object is whole
	ShareFetches  bool     // concurrent misses for one object wait for one fetch
	SecondRequest bool     // cache an object only once it has been missed before
	Lifetime      sim.Time // of a cached copy, from when it left the origin; 0 is for ever
	KeepAlive     sim.Time // how long an idle connection stays open

	SurrogateLimits, OriginLimits Limits
	Patience                      Patience

	Failures []Failure
	// Detection is how long redirection takes to hear that a surrogate has failed
	// or recovered.
	Detection sim.Time
	// WarmUp is when the network's counters start afresh. Requests that start before it
	// are left out of the totals.
	WarmUp  sim.Time
	Streams sim.Streams

	// Held, if set, is told the objects that each surrogate holds when the last
	// request ends.
	Held func(surrogate int, objects []int32)
	// Watch, if set, is told of the events of every request as they happen. Watching
	// changes no result.
	Watch func(Event)
	// WatchOnly limits Watch to some kinds of event, as in FirstByte|Done, and the others
	// then cost nothing. With 0 it is told of all.
	WatchOnly EventKind
}

// cooperates reports whether surrogates ask their peers before the origin.
func (c *Config) cooperates() bool { return c.MissesBy != nil || c.Misses != ToOrigin }

func (c *Config) limits(server int) Limits {
	if server < len(c.Surrogates) {
		return c.SurrogateLimits
	}
	return c.OriginLimits
}

// A Store is what one surrogate holds.
type Store struct {
	Pinned     []int // objects that stay for good
	CacheBytes int64 // room beside them for objects that it has fetched
	Cache      cache.Factory
	Preloaded  []int // objects that start in the cache
}

// A Choice is a rule for picking a server: one of [routing.Names], or ToOrigin.
type Choice string

// The choices. Load is the number of requests that a server has been sent and has
// not yet answered in full.
const (
	Nearest     Choice = "nearest"
	Random      Choice = "random"
	LeastLoaded Choice = "least-loaded"
	ToOrigin    Choice = "origin" // for misses only
)

// Limits are what a server can do. Zero means no limit, or no delay.
type Limits struct {
	Connections int      // open at once; it refuses more
	Processing  sim.Time // from a request's arrival until it is acted on
	DiskRate    int64    // bit/s; objects are read one at a time
}

// Patience is how clients wait and retry.
type Patience struct {
	// Timeout is how long a client, or a surrogate that fetches, goes without a
	// byte before it gives the connection up. Time that a live server spends
	// working on the request does not count.
	Timeout sim.Time
	Retries int
	// Waits before a retry are exponentially distributed. The mean starts at Wait,
	// and is multiplied by Growth after each.
	Wait   sim.Time
	Growth float64
}

// A Failure takes a server or a link out of service for a time.
type Failure struct {
	Link bool
	// Index is a link of the graph, or a server: the surrogates come first, then
	// the origins.
	Index      int
	Start, End sim.Time // with an End of 0 it never recovers
}
