package surrogate

import (
	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate/internal/directory"
)

// A publisher is a surrogate's part in sending catalogs to its peers.
type publisher struct {
	catalogVersion uint64
	publishTimer   sim.Timer
}

// schedulePublishing makes s publish at its next turn. Turns come once an interval,
// at a phase of its own, and pass unused while nothing changes.
func (s *server) schedulePublishing() {
	c := s.cdn
	publishes := s.Catalogs != nil && s.Store.Cache() != nil && c.CatalogInterval > 0
	if !publishes || s.publishTimer.Pending() || c.requestsOver {
		return
	}
	draw := c.chance.With(uint64(s.index)).With(drawPhase)
	phase := sim.Time(uint64(draw) % uint64(c.CatalogInterval))
	since := (c.engine.Now() + c.CatalogInterval - phase) % c.CatalogInterval
	c.engine.Set(&s.publishTimer, c.engine.Now()+c.CatalogInterval-since)
}

// republish brings up to date the peers that may have missed catalogs.
func (c *cdn) republish() {
	for i := range c.surrogates {
		c.surrogates[i].schedulePublishing()
	}
}

// publish sends a new catalog to every listed peer.
func (s *server) publish() {
	if s.down > 0 {
		return
	}
	c := s.cdn
	s.catalogVersion++
	catalog := c.directory.NewCatalog(s.index, s.catalogVersion, c.FalsePositiveRate)
	for _, i := range c.directory.Peers(s.index) {
		peer := &c.servers[i]
		if !peer.Listed() {
			continue
		}
		t := &catalogTransfer{catalog: catalog, latest: &peer.Catalogs[s.index]}
		t.conn = c.net.Dial(catalogID(s.catalogVersion, s.index, i), s.host, peer.host, t)
		t.conn.Send(netmodel.Client, t.bytes())
		s.CatalogBytes += t.bytes()
	}
}

// A catalogTransfer is a catalog on its way to one peer. It takes none of the peer's
// connections.
type catalogTransfer struct {
	catalog *directory.Catalog
	latest  **directory.Catalog // where the peer keeps the sender's catalog
	conn    netmodel.Conn
}

func (t *catalogTransfer) bytes() int64 { return netmodel.RequestBytes + t.catalog.Bytes() }

func (t *catalogTransfer) Accept() bool { return true }

func (t *catalogTransfer) Failed() {}

func (t *catalogTransfer) Received(_ netmodel.Side, total int64) {
	if total < t.bytes() {
		return
	}
	if t.catalog.Version > (*t.latest).Version {
		*t.latest = t.catalog
	}
	t.conn.Close()
}
