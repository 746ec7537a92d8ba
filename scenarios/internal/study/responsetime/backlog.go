package responsetime

import (
	"github.com/cdnlab/cdnlab/internal/portable"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
	"github.com/cdnlab/cdnlab/sim"
)

// waitingBytes is the memory of a request that waits at a server, with its connection.
const waitingBytes = 4000

// A stretch is a part of the workload at whose end a backlog may be longest.
type stretch struct {
	requests, seconds float64
	fromStart         bool // so caches begin it cold
}

// stretches returns the workload, its first half, its first quarter and so on, and the time
// of any flash crowd.
func (e *estimator) stretches() (all []stretch) {
	for part := 1.0; part*e.Requests >= 1; part /= 2 {
		all = append(all, stretch{part * e.Requests, part * e.Seconds, true})
	}
	if crowd := e.in.Workload.FlashCrowd; crowd.Size > 1 {
		seconds := max(sim.Time(crowd.Ramp+crowd.Duration), 1).Seconds()
		usualRate := e.Requests / (e.Seconds + float64((crowd.Size-1)*seconds))
		all = append(all, stretch{min(crowd.Size*usualRate*seconds, e.Requests), seconds, false})
	}
	return all
}

// addBacklogs adds the requests that wait at servers. They never time out, since a server
// that works on them is alive.
func (e *estimator) addBacklogs() {
	var origins, surrogates cost.Term
	keepLarger := func(kept *cost.Term, other cost.Term) {
		if other.Bytes > kept.Bytes {
			*kept = other
		}
	}
	c, origin := &e.in.CDN, e.in.Origin.Limits
	for _, s := range e.stretches() {
		if !c.Exists() {
			keepLarger(&origins, e.backlog("origin", origin, e.Origins, s, 1))
			continue
		}
		// A miss holds a connection on each side of its surrogate, unless it shares a fetch.
		misses := e.missesIn(s)
		fetches := cost.If(c.ShareFetches, min(misses, e.Surrogates*e.Objects), misses)
		keepLarger(&origins, e.backlog("origin", origin, e.Origins,
			stretch{requests: fetches, seconds: s.seconds}, 1+misses/max(fetches, 1)))
		keepLarger(&surrogates, e.backlog("cdn", c.Limits, e.Surrogates, s, 1))
	}
	e.work.Add(origins, surrogates)
}

// missesIn returns the misses of a stretch. A cold cache can hold only what the origins'
// disks have read for it, so a backlog there breeds further misses.
func (e *estimator) missesIn(s stretch) float64 {
	share := e.misses() / e.Requests
	if limits := e.in.Origin.Limits; s.fromStart && !e.in.CDN.Pushes() && limits.DiskRate > 0 {
		held := cost.Filled(e.Objects, e.reads(limits, e.Origins, s.seconds)/e.Surrogates)
		share = max(share, 1-portable.Pow(held/e.Objects, zipfFit))
	}
	return float64(share * s.requests)
}

// reads is how many objects the disks of so many servers can read in a time.
func (e *estimator) reads(l config.Limits, servers, seconds float64) float64 {
	return servers * float64(l.DiskRate) * seconds / (8 * max(e.RequestBytes, 1))
}

// backlog is the cost of what waits at some servers at the end of a stretch, if each request
// there holds so many connections.
func (e *estimator) backlog(
	section string, l config.Limits, servers float64, s stretch, connections float64,
) cost.Term {
	// Little's law gives those that are being processed.
	processed := float64(s.requests * min(sim.Time(l.Processing).Seconds()/s.seconds, 1))
	unread := cost.If(l.DiskRate > 0, max(s.requests-e.reads(l, servers, s.seconds), 0), 0)
	waiting := min(processed+unread, s.requests)
	if l.Connections > 0 {
		waiting = min(waiting, servers*float64(l.Connections))
	}
	return cost.Term{
		Key:     section + cost.If(unread > processed, ".limits.disk_rate", ".limits.processing"),
		What:    "the requests that wait at servers",
		Seconds: waiting * connections * 8000 * cost.Ns, Bytes: waitingBytes * waiting * connections,
	}
}
