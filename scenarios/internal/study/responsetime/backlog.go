package responsetime

import (
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
	"github.com/cdnlab/cdnlab/sim"
)

// waitingBytes is the memory of a request that waits at a server, with its connection.
const waitingBytes = 4000

// addBacklogs adds the requests that wait at servers. They never time out, since a server
// that works on them is alive.
func (e *estimator) addBacklogs() {
	c := &e.in.CDN
	if !c.Exists() {
		e.addBacklog("origin.limits", e.in.Origin.Limits, e.Origins, e.Requests, e.Requests, 1)
		return
	}
	// Peers may take all the misses, or none. A miss holds a connection on each side of its
	// surrogate, and with shared fetches it need not reach a disk.
	misses := e.misses()
	fetches := cost.If(c.ShareFetches, min(misses, e.Surrogates*e.Objects), misses)
	e.addBacklog("origin.limits", e.in.Origin.Limits, e.Origins, fetches, fetches, 1+misses/max(fetches, 1))
	fromPeers := cost.If(c.Cooperates(), fetches, 0)
	e.addBacklog("cdn.limits", c.Limits, e.Surrogates, e.Requests+fromPeers, e.Requests-misses+fromPeers, 1)
}

// addBacklog adds what waits at some servers, which get so many requests and read so many
// objects. Each request there holds the given number of connections.
func (e *estimator) addBacklog(key string, l config.Limits, servers, requests, reads, connections float64) {
	// Little's law gives those that are being processed.
	processed := requests * min(sim.Time(l.Processing).Seconds()/e.Seconds, 1)
	// What the disks have not read when the last request comes is still waiting.
	var unread float64
	if l.DiskRate > 0 && e.RequestBytes > 0 {
		unread = max(reads-servers*float64(l.DiskRate)*e.Seconds/(8*e.RequestBytes), 0)
	}
	waiting := min(processed+unread, requests)
	if l.Connections > 0 {
		waiting = min(waiting, servers*float64(l.Connections))
	}
	e.work.Add(cost.Term{
		Key:     key + cost.If(unread > processed, ".disk_rate", ".processing"),
		What:    "the requests that wait at servers",
		Seconds: waiting * connections * 8000 * cost.Ns, Bytes: waitingBytes * waiting * connections,
	})
}
