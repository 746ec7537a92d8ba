package routing

import "github.com/cdnlab/cdnlab/surrogate/internal/directory"

// A View shows a running CDN as it is at the moment of each call, and changes
// nothing in it. Servers are numbered from 0, with the surrogates first and then the
// origins. As with a slice, a number that is out of range panics.
type View directory.Directory

func (v *View) directory() *directory.Directory { return (*directory.Directory)(v) }

// Surrogates returns their number, which may be 0.
func (v *View) Surrogates() int { return v.directory().Surrogates() }

// Origin returns the server that is an object's origin.
func (v *View) Origin(object int) int { return v.directory().Origin(int32(object)) }

// Size returns an object's bytes.
func (v *View) Size(object int) int64 { return v.directory().Size(int32(object)) }

// Router returns the router that a server is attached to.
func (v *View) Router(server int) int { return v.directory().Server(server).Router }

// Distance returns the length of the route from a router to a server, in hops or
// nanoseconds according to the routes' metric, and whether there is a route.
func (v *View) Distance(router, server int) (distance int64, reached bool) {
	return v.directory().Distance(router, server)
}

// Home returns the listed surrogate that is nearest to a request's client, and whether
// the client reaches any. Surrogates that tie in both hops and delay share the clients
// evenly, and a client keeps its own for as long as that is listed and among the nearest.
// It costs a step for each that ties, and one search of the graph after each failure or
// recovery.
func (v *View) Home(r Request) (surrogate int, found bool) {
	surrogate = v.directory().Home(r.Client, r.Router)
	return surrogate, surrogate >= 0
}

// Nearest returns a listed surrogate that is nearest to a router, and whether the router
// reaches any. Of several that are equally near it always gives the same, so send clients
// to their [View.Home]. It costs O(1), apart from one search of the graph after each
// failure or recovery.
func (v *View) Nearest(router int) (surrogate int, found bool) {
	surrogate = v.directory().Nearest(router)
	return surrogate, surrogate >= 0
}

// Listed reports whether a server is taken to be in service. News of a failure or a
// recovery comes only after the CDN's detection time.
func (v *View) Listed(server int) bool { return v.directory().Server(server).Listed() }

// Load returns the number of requests that a server has been sent and has not yet
// answered in full.
func (v *View) Load(server int) int { return v.directory().Server(server).Load }

// Connections returns how many a server has open, and its limit, or 0 if it has none.
func (v *View) Connections(server int) (open, limit int) {
	s := v.directory().Server(server)
	return s.Open, s.MaxOpen
}

// Holds reports whether a server has a fresh copy of an object. It is the truth,
// which no real redirector knows at once; compare [View.Claims].
func (v *View) Holds(server, object int) bool {
	if server >= v.Surrogates() {
		return server == v.Origin(object)
	}
	return v.directory().Server(server).Store.Holds(int32(object))
}

// Claims reports whether a peer is listed and, as far as a surrogate knows, holds an
// object. With Bloom catalogs that knowledge may be false or out of date.
func (v *View) Claims(surrogate, peer, object int) bool {
	return v.directory().Claims(surrogate, peer, int32(object))
}
