package directory

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cdnlab/cdnlab/sim"
)

// Preference is a client's fixed, pseudo-random liking for a surrogate. A client takes
// the one that it likes best of those that are equally good (rendezvous hashing). So they
// share the clients evenly, and one that goes or comes moves only its own.
func Preference(client, surrogate int) sim.Hash {
	const salt sim.Hash = 0x686f6d65 // apart from the weights that break ties of routes
	return salt.With(uint64(client)).With(uint64(surrogate))
}

// Preferred returns the surrogate that a client likes best, or -1 if there are none.
func Preferred(client int, surrogates []int32) int {
	if len(surrogates) == 1 {
		return int(surrogates[0])
	}
	best, most := -1, sim.Hash(0)
	for _, s := range surrogates {
		if liking := Preference(client, int(s)); liking >= most {
			best, most = int(s), liking
		}
	}
	return best
}

// Home returns the nearest listed surrogate of a client at a router, or -1 if it reaches
// none. Those that are equally near share the clients.
func (d *Directory) Home(client, router int) int {
	if d.equallyNear == nil {
		d.equallyNear = d.cfg.Routes.EquallyNear(d.listedRouters())
	}
	return Preferred(client, d.equallyNear[router])
}

// Nearest returns one of the nearest listed surrogates, or -1 if the router reaches none.
func (d *Directory) Nearest(router int) int {
	if d.nearest == nil {
		d.nearest = d.cfg.Routes.Nearest(d.listedRouters())
	}
	return int(d.nearest[router])
}

// listedRouters returns the router of each surrogate, or -1 if it is not listed.
func (d *Directory) listedRouters() []int {
	routers := make([]int, d.Surrogates())
	for i := range routers {
		routers[i] = -1
		if s := d.Server(i); s.Listed() {
			routers[i] = s.Router
		}
	}
	return routers
}

// Peers returns the other surrogates that one reaches, nearest first by the routing
// metric. Ties fall at random, so as not to crowd the first surrogates. The caller
// must not change the result.
func (d *Directory) Peers(surrogate int) []int {
	s := d.Server(surrogate)
	if s.peers != nil {
		return s.peers
	}
	distance := make([]int64, d.Surrogates())
	s.peers = make([]int, 0, d.Surrogates())
	for i := range distance {
		var reached bool
		distance[i], reached = d.Distance(s.Router, i)
		if reached && i != surrogate {
			s.peers = append(s.peers, i)
		}
	}
	tie := d.peerTies.With(uint64(surrogate))
	slices.SortFunc(s.peers, func(a, b int) int {
		return cmp.Or(
			cmp.Compare(distance[a], distance[b]),
			cmp.Compare(tie.With(uint64(a)), tie.With(uint64(b))))
	})
	s.tiedPeers = s.tiedPeers[:0]
	for from, to := 0, 0; from < len(s.peers); from = to {
		for to < len(s.peers) && distance[s.peers[to]] == distance[s.peers[from]] {
			to++
		}
		if to-from > 1 {
			s.tiedPeers = append(s.tiedPeers, span{int32(from), int32(to)})
		}
	}
	return s.peers
}

// A span is a part of a list of peers.
type span struct{ from, to int32 }

// PeersFor overwrites buf with Peers, but with those that are equally near in a random
// order of the object's own. They thus share a surrogate's misses, and each object is
// always sought at the same one first.
func (d *Directory) PeersFor(buf []int, surrogate int, object int32) []int {
	buf = append(buf[:0], d.Peers(surrogate)...)
	chance := d.peerTies.With(uint64(d.Surrogates() + surrogate)).With(uint64(object))
	for _, s := range d.Server(surrogate).tiedPeers {
		tied := buf[s.from:s.to]
		for i := 1; i < len(tied); i++ {
			j, _ := bits.Mul64(uint64(chance.With(uint64(int(s.from)+i))), uint64(i+1))
			tied[i], tied[j] = tied[j], tied[i]
		}
	}
	return buf
}
