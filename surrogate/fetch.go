package surrogate

import (
	"slices"

	"github.com/cdnlab/cdnlab/surrogate/internal/directory"
)

// A fetch gets an object that a surrogate lacks, from a peer or the origin.
type fetch struct {
	surrogate *server
	object    int32
	bytes     int64       // the object's size or, if it is not to be cached, the part that one client wants
	id        uint64      // of its latest exchange
	waiters   []*exchange // of clients; nil for those that have left
	measured  bool        // whether the request that caused it is
	admitted  bool        // whether the object is to be cached
	received  int64       // the most bytes that any source has sent, if they are relayed

	search  search
	source  *server
	catalog *directory.Catalog // on whose claim a peer is asked; nil for exact knowledge
}

// fetchFor gets an object for a client's exchange. For a range or a revalidation, a cache
// fetches the whole object, as nginx does. A surrogate that will not keep it only passes the
// request on, and then has nothing to share.
func (s *server) fetchFor(x *exchange) {
	c, f := s.cdn, s.fetching[x.object]
	x.shared = f != nil
	if !x.shared {
		f = c.fetches.take()
		*f = fetch{
			surrogate: s, object: x.object, bytes: c.Sizes[x.object], id: x.id, measured: x.measured,
			waiters: f.waiters[:0], search: f.search,
		}
	}
	x.waitsFor, x.place = f, len(f.waiters)
	f.waiters = append(f.waiters, x)
	if s.Store.Admits(f.object) {
		f.admitted = true
	}
	if x.shared {
		f.passOn(x)
		return
	}
	if x.bytes != f.bytes && (!f.admitted || !s.Store.Fits(f.object)) {
		f.bytes, f.admitted = x.bytes, false
	} else if c.ShareFetches {
		s.fetching[f.object] = f
	}
	c.dispatcher.startSearch(&f.search, s.index, f.object, f.id)
	f.askNext()
}

// waiting yields the exchanges that still wait, in the order in which they came.
func (f *fetch) waiting(yield func(*exchange) bool) {
	for _, w := range f.waiters {
		if w != nil && !yield(w) {
			return
		}
	}
}

// askNext asks the next peer that claims the object, or the origin.
func (f *fetch) askNext() {
	s, c := f.surrogate, f.surrogate.cdn
	source, err := c.dispatcher.nextSource(&f.search)
	if err != nil {
		c.fail(err)
		return
	}
	f.source = &c.servers[source]
	switch {
	case s.Catalogs == nil:
	case !f.source.isOrigin():
		f.catalog = s.Catalogs[source]
	case s.missesCopy(f.object):
		s.totalsFor(f.measured).MissedCopies++
	}
	f.id++
	x := c.newExchange(f, f.id, f.object, f.bytes, f.measured)
	if c.Relay {
		x.relayedBy = f
	}
	c.ask(s.host, f.source, x)
}

// missesCopy reports whether a peer has cached an object that its catalog at s lacks.
func (s *server) missesCopy(object int32) bool {
	return slices.ContainsFunc(s.cdn.directory.Peers(s.index), func(i int) bool {
		peer := &s.cdn.servers[i]
		return peer.Store.Cache() != nil && peer.down == 0 &&
			peer.Store.Holds(object) && !s.Catalogs[i].Claims(object)
	})
}

// relay passes the first bytes of the object on to the clients that lack them.
func (f *fetch) relay(bytes int64) {
	f.received = max(f.received, bytes)
	for w := range f.waiting {
		f.passOn(w)
	}
}

// passOn sends a client what has arrived, and is done with one that wants no more. A log
// seldom says where a range starts, so it is taken to be the object's first bytes.
func (f *fetch) passOn(w *exchange) {
	if f.received == 0 || f.received < w.bytes || w.bytes == f.bytes {
		w.sendUpTo(f.received)
		return
	}
	f.waiters[w.place], w.served = nil, f.served()
	w.answer()
}

func (f *fetch) served() Served {
	if f.source.isOrigin() {
		return Origin
	}
	return Peer
}

func (f *fetch) ended(x *exchange) {
	s := f.surrogate
	switch {
	case s.down > 0:
	case x.status == found:
		f.deliver(x)
	case f.source.isOrigin():
		for w := range f.waiting {
			w.decline(failed)
		}
	default:
		if x.status == notFound {
			f.countWrongClaim()
		}
		f.askNext()
		return
	}
	if s.fetching[f.object] == f {
		delete(s.fetching, f.object)
	}
	s.cdn.fetches.give(f)
}

func (f *fetch) countWrongClaim() {
	totals := f.surrogate.totalsFor(f.measured)
	if f.catalog != nil && !f.catalog.Lists(f.object) {
		totals.FalsePositives++
	} else {
		totals.StaleClaims++
	}
}

// deliver caches the object that x has brought, and answers the clients.
func (f *fetch) deliver(x *exchange) {
	s := f.surrogate
	s.totalsFor(f.measured).BytesFetched += f.bytes
	if f.admitted && s.Store.Add(f.object, x.expires) {
		s.schedulePublishing()
	}
	for w := range f.waiting {
		w.served = f.served()
		w.answer()
	}
}
