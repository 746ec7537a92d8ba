package responsetime

import (
	"math"

	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/sim"
)

// Estimate implements [study.Study].
func (Study) Estimate(in *inputs.Builder, size *cost.Scale) cost.Work {
	played := *size
	played.Requests = max(size.Requests*float64(in.Measure.Play), 1)
	played.Seconds = size.Seconds * float64(in.Measure.Play)
	e := estimator{in: in, Scale: &played}
	e.work.Requests, e.work.Bins = int64(e.Requests), study.CountBins(in.Point, e.Seconds)
	e.work.Add(cost.InputTerms(in, size)...)
	clientRouters := min(size.Nodes*cost.If(in.Clients.Share > 0, float64(in.Clients.Share), 1), size.Clients)
	e.work.Add(cost.ClientsTerm(in, size), cost.SitingTerm(in, size, in.CDN.Siting, clientRouters))
	e.work.Add(cost.DriftTerm(in, size, e.passes()))
	e.addNetwork()
	if in.CDN.Pushes() {
		servers := size.Surrogates + size.Origins
		e.work.Add(cost.PlacementTerms(in, size, servers, size.Surrogates, in.CDN.KnowsLocalDemand())...)
		e.work.Add(cost.LearningTerm(in, size))
	}
	if in.CDN.Exists() {
		e.addCDN()
	} else {
		e.addRequests(e.Requests, e.Far, e.sendingRate(e.Origins, in.Origin.Access))
	}
	e.addBacklogs()
	return e.work
}

// An estimator adds up the work of one run.
type estimator struct {
	*cost.Scale
	in   *inputs.Builder
	work cost.Work
}

// passes is how often the workload is read: in part by the check, and whole by the
// simulation and by a placement that counts the demand.
func (e *estimator) passes() float64 {
	return min(sizeSamples/e.Requests, 1) + cost.If(e.in.CDN.Pushes(), 2.0, 1)
}

// sendingRate is the bit/s of so many servers together. A server's link, or else
// those of its router, limit what it sends.
func (e *estimator) sendingRate(servers float64, access config.ServerAccess) float64 {
	return servers * min(float64(access.Rate), float64(e.in.Network.LinkRate)*2*e.Links/e.Nodes)
}

// held is how many objects a surrogate has room for.
func (e *estimator) held() float64 { return cost.ObjectsHeld(e.in, e.Scale) }

// cached is the most objects that one cache comes to hold.
func (e *estimator) cached() float64 { return min(e.held(), e.misses()/e.Surrogates) }

// zipfFit is roughly the power that turns a store's share of the objects into its share of
// the requests, under Zipf's law.
const zipfFit = 0.4

// misses is how many requests their surrogate cannot serve itself. A cache must also miss
// each object once.
func (e *estimator) misses() float64 {
	share := math.Pow(e.held()/e.Objects, cost.If(e.in.CDN.Placement == "random", 1, zipfFit))
	cold := cost.If(e.in.CDN.Pushes(), 0, cost.Filled(e.Surrogates*e.Objects, e.Requests/2))
	return cold + (e.Requests-cold)*(1-share)
}

// addNetwork adds the links, the hosts and the routes.
func (e *estimator) addNetwork() {
	in := e.in
	servers := e.Origins + cost.If(in.CDN.Exists(), e.Surrogates, 0)
	key := cost.If(e.Origins > servers/2, "origin.nodes", "cdn.surrogates")
	trees := cost.TreesTerm(in, e.Scale, cost.If(servers > 10, key, cost.GraphKey(in)), servers)
	e.work.Add(trees, cost.Term{
		Key: cost.GraphKey(in), What: "the links' queues", Input: true,
		Seconds: e.Links*300*cost.Ns + 2*e.Search(), Bytes: 100*e.Nodes + 400*e.Links,
	}, cost.Term{
		Key: cost.LoadKey(in, "clients"), What: "the clients' hosts",
		Seconds: e.Clients * 150 * cost.Ns, Bytes: 140 * e.Clients,
	})
	if in.Measure.Tables {
		readings := float64(study.DefaultBins)
		if in.Measure.Interval > 0 {
			readings = e.Seconds / sim.Time(in.Measure.Interval).Seconds()
		}
		e.work.Add(cost.Term{
			Key: "measure.tables", What: "the table of links",
			Seconds: e.Links * (2000 + 20*readings) * cost.Ns, Bytes: 350 * e.Links,
		})
	}
	if in.Measure.Requests {
		e.work.Add(cost.Term{Key: "measure.requests", Seconds: e.Requests * 1500 * cost.Ns})
	}
	// Routes are found afresh when a link fails, and when it recovers.
	var cuts float64
	for _, f := range in.Failures {
		cuts += cost.If(f.Kind == "link", 1.0, 0)
	}
	e.work.Add(cost.Term{
		Key: "failures", What: "the routing trees while links are down",
		Seconds: 2 * cuts * trees.Seconds, Bytes: min(cuts, 1) * trees.Bytes,
	})
}

// addCDN adds the requests to surrogates, and all that they do about them.
func (e *estimator) addCDN() {
	c := &e.in.CDN
	fromOrigins := e.sendingRate(e.Origins, e.in.Origin.Access)
	fromSurrogates := e.sendingRate(e.Surrogates, c.Access)
	e.addRequests(e.Requests, e.Near, fromSurrogates)
	e.addRequests(e.misses(), e.Far, fromOrigins+cost.If(c.Cooperates(), fromSurrogates, 0))
	if c.Redirect != "nearest" {
		// Surrogates that are equally loaded are told apart by following their routes.
		each := cost.If(c.Redirect == "least-loaded", 20*e.Far, 25)
		e.work.Add(cost.Term{Key: "cdn.redirect", Seconds: e.Requests * e.Surrogates * each * cost.Ns})
	}
	if c.Cache != "" {
		e.work.Add(cost.Term{
			Key: "cdn.storage", What: "the caches' records",
			Seconds: e.Requests * 300 * cost.Ns, Bytes: 110 * e.Surrogates * e.cached(),
		}, cost.Term{
			Key: "cdn.admission", What: "each surrogate's filter of missed objects",
			Bytes: cost.If(c.Admission == "always", 0, 3*e.Surrogates*e.Objects),
		})
	}
	if c.Cooperates() {
		e.addPeers(fromSurrogates)
	}
}

// addPeers adds what cooperation costs. A miss looks through the peers' catalogs,
// and a cache that has changed sends its own to every peer, once an interval.
func (e *estimator) addPeers(rate float64) {
	c := &e.in.CDN
	pairs, misses, falseRate := e.Surrogates*e.Surrogates, e.misses(), float64(c.Catalog.FalsePositiveRate)
	// The look ends at the first peer that has the object, and each false claim is a connection.
	asked := min(e.Surrogates, e.Objects/e.held())
	e.addTraffic("cdn.catalog.false_positive_rate", traffic{misses * asked * falseRate, 0, e.Far, rate})
	e.work.Add(cost.Term{
		Key: "cdn.surrogates", What: "each surrogate's list of its peers",
		Seconds: (pairs*300 + misses*asked*50) * cost.Ns, Bytes: 30 * pairs,
	})
	if c.Catalog.Kind != "bloom" || c.Cache == "" {
		return
	}
	intervals := max(e.Seconds/sim.Time(c.Catalog.Interval).Seconds(), 1)
	turns := cost.Filled(e.Surrogates*intervals, misses)
	objects := cost.If(c.Pushes(), e.held(), 0.7*e.cached())
	bits := -math.Log(falseRate) / (math.Ln2 * math.Ln2)
	e.work.Add(cost.Term{
		Key: "cdn.storage", What: "the catalogs",
		Seconds: turns * objects * 250 * cost.Ns, Bytes: 20 * e.Surrogates * objects,
	})
	e.addTraffic("cdn.catalog.interval", traffic{turns * (e.Surrogates - 1), objects * bits / 8, e.Far, rate})
}

// addRequests adds so many transfers of an object.
func (e *estimator) addRequests(count, hops, rate float64) {
	e.addTraffic(cost.LoadKey(e.in, "requests"), traffic{count, e.RequestBytes, hops, rate})
}

// addTraffic adds transfers, whose number the given key sets.
func (e *estimator) addTraffic(key string, f traffic) {
	live := f.live(e.in, e.Seconds)
	part := cost.Term{Key: key, What: "the connections that are open at once", Bytes: 3000 * live}
	if e.in.Network.Model == "flow" {
		// An arrival or a departure changes the rates of the flows that share a full link.
		part.Seconds = f.count * (1500 + 150*f.hops + 20*live*min(f.load(e.Seconds), 1)) * cost.Ns
	} else {
		e.work.PacketHops += f.packetHops(e.in)
		part.Seconds = (f.packetHops(e.in)*60 + f.count*2000) * cost.Ns
	}
	e.work.Add(part)
	if idle := sim.Time(e.in.Clients.KeepAlive).Seconds(); idle > 0 && !keys.Within(key, "cdn.catalog") {
		// Each pair of hosts keeps a connection.
		pairs := cost.If(f.count == e.Requests, e.Clients, e.Surrogates*(e.Surrogates+e.Origins))
		e.work.Add(cost.Term{
			Key: "clients.keep_alive", What: "the idle connections",
			Bytes: 3000 * cost.Filled(pairs, f.count*min(idle/e.Seconds, 1)),
		})
	}
}

// A traffic is a number of transfers of one kind.
type traffic struct {
	count, bytes float64
	hops         float64 // between routers; two access links come on top
	rate         float64 // in bit/s, that all together can have
}

// packetHops counts the segments of each transfer, an acknowledgement for every
// two, and the packets that open and close.
func (f traffic) packetHops(in *inputs.Builder) float64 {
	const openAndClose = 9
	return f.count * (1.5*f.bytes/float64(in.Network.TCP.MSS) + openAndClose) * (f.hops + 2)
}

// load is the share of the rate that the transfers ask for, over so many seconds.
func (f traffic) load(span float64) float64 { return 8 * f.bytes * f.count / (span * f.rate) }

// live is how many are under way at once: by Little's law, and any backlog.
func (f traffic) live(in *inputs.Builder, span float64) float64 {
	const roundTrips = 5
	link, access := sim.Time(in.Network.LinkDelay).Seconds(), sim.Time(in.Clients.Access.Delay).Seconds()
	roundTrip := 2 * (f.hops*link + access)
	lasts := roundTrips*roundTrip + 8*f.bytes/float64(min(in.Network.LinkRate, in.Clients.Access.Rate))
	// A backlog grows until clients give up.
	patience := sim.Time(in.Clients.Timeout).Seconds() * float64(in.Clients.Retries+1)
	lasts += min(span-span/max(f.load(span), 1), patience)
	return f.count * min(lasts/span, 1)
}
