// Package directory is what is known of a CDN's servers at one moment: where they
// are, which are in service, how busy they are and what they hold. The running CDN
// keeps it up to date, and routing strategies read it through routing.View. It
// knows nothing of connections or timers.
package directory

import (
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate/internal/store"
)

// A Server is the entry of a surrogate or an origin.
type Server struct {
	Router  int
	Load    int // requests that it has been sent and has not yet answered in full
	Open    int // connections that it has accepted
	MaxOpen int // 0 is no limit

	// Store is nil for an origin.
	Store *store.Store
	// BeforeFailure is what a surrogate that is down held when it failed, and otherwise nil.
	// It cannot tell its peers that it has lost its cache.
	BeforeFailure *store.Store
	// Catalogs has, by peer, the latest that this surrogate has received. It is nil
	// if surrogates know exactly what each other holds.
	Catalogs []*Catalog

	knownFailures int
	peers         []int  // nil until needed
	tiedPeers     []span // those of the peers that are equally near
}

// Listed reports whether s is in service, as far as redirection has heard.
func (s *Server) Listed() bool { return s.knownFailures == 0 }

// Config describes a Directory.
type Config struct {
	Routes     *topology.Routes
	Servers    []Server // the surrogates, then the origins
	Surrogates int
	Sizes      []int64 // by object
	Origin     []int   // by object, counted from the first origin
	Streams    sim.Streams
}

// A Directory lists the servers of one run. It must have no exported field, since
// routing.View would show it to strategies.
type Directory struct {
	cfg      Config
	peerTies sim.Hash

	// By router, one of its nearest listed surrogates, and all of them; nil until needed.
	nearest     []int32
	equallyNear [][]int32
}

// New returns a directory in which every server is listed.
func New(cfg Config) *Directory {
	return &Directory{cfg: cfg, peerTies: cfg.Streams.Hash("peers")}
}

// Surrogates returns their number.
func (d *Directory) Surrogates() int { return d.cfg.Surrogates }

// Server returns the entry of a server.
func (d *Directory) Server(i int) *Server { return &d.cfg.Servers[i] }

// Origin returns the server that is an object's origin.
func (d *Directory) Origin(object int32) int { return d.cfg.Surrogates + d.cfg.Origin[object] }

// Size returns an object's bytes.
func (d *Directory) Size(object int32) int64 { return d.cfg.Sizes[object] }

// Distance returns the length of the present route from a router to a server, and
// whether there is one.
func (d *Directory) Distance(router, server int) (int64, bool) {
	return d.cfg.Routes.Distance(router, d.Server(server).Router)
}

// Reroute takes note of new routes.
func (d *Directory) Reroute(routes *topology.Routes) {
	d.cfg.Routes, d.nearest, d.equallyNear = routes, nil, nil
	for i := range d.cfg.Servers {
		d.Server(i).peers = nil
	}
}

// CountFailure takes note of a server's failure, by +1, or of its end, by -1.
func (d *Directory) CountFailure(server, by int) {
	d.Server(server).knownFailures += by
	d.nearest, d.equallyNear = nil, nil
}

// Claims reports whether, as far as a surrogate knows, a peer is in service and
// holds an object.
func (d *Directory) Claims(surrogate, peer int, object int32) bool {
	p := d.Server(peer)
	if !p.Listed() {
		return false
	}
	if catalogs := d.Server(surrogate).Catalogs; catalogs != nil {
		return catalogs[peer].Claims(object)
	}
	if p.BeforeFailure != nil {
		return p.BeforeFailure.Holds(object)
	}
	return p.Store.Holds(object)
}
