package surrogate

import (
	"errors"
	"fmt"

	"github.com/cdnlab/cdnlab/netmodel"
)

// Totals are what one server did for the requests that started after the warm-up, whenever
// it did so. A fetch belongs to the request that caused it, and not to those that share it.
type Totals struct {
	Refusals int64 // connections that it turned away
	// PeakConnections is the most that it had open at once after the warm-up, whoever
	// they were for.
	PeakConnections int
	// BytesSent is of objects, to clients and peers. A broken transfer counts as far as it got.
	BytesSent    int64
	BytesFetched int64 // of whole answers, from peers and origins
	CatalogBytes int64 // sent to its peers, from the warm-up's end until the last request's
	StoredBytes  int64 // when the last request ends

	// Of the peers that it asked in vain, those whose catalog had never meant to
	// claim the object, and those that had lost it since.
	FalsePositives, StaleClaims int64
	// MissedCopies counts its fetches from an origin of an object that a peer
	// held and had not yet announced.
	MissedCopies int64

	// Requests counts those that reached it, from clients and surrogates, every attempt apart.
	Requests int64
	// Resends counts the requests that were sent to it again, after it had reset a kept connection.
	Resends int64
	// AccessDrops counts the packets that its link lost after the warm-up, whoever they were for.
	AccessDrops int64
}

// mostBytes is what the servers of a run may send in all, a little under 2⁶³.
const mostBytes = 9e18

var errTooManyBytes = errors.New("the servers send more than 9,000,000 TB, " +
	"which is too much to count; make fewer requests, or the objects smaller")

// totalsFor returns where s counts its work for a request. That for the warm-up is never read.
func (s *server) totalsFor(measured bool) *Totals {
	if measured {
		return &s.Totals
	}
	return &s.cdn.warmUpTotals
}

// endWarmUp starts afresh the counts that go by time, and not by request.
func (c *cdn) endWarmUp() {
	c.net.ResetCounters()
	for i := range c.servers {
		s := &c.servers[i]
		s.PeakConnections, s.CatalogBytes = s.Open, 0
	}
}

// endRequests notes what the surrogates hold as the last request ends, and stops their
// catalogs. The run may go on for long, with idle connections and failures still to come.
func (c *cdn) endRequests() {
	c.requestsOver = true
	for i := range c.surrogates {
		s := &c.surrogates[i]
		c.engine.Stop(&s.publishTimer)
		s.StoredBytes = s.Store.Bytes()
		if c.Held != nil {
			c.Held(i, s.Store.Objects())
		}
	}
}

// totals returns those of a run that has ended.
func (c *cdn) totals() ([]Totals, error) {
	totals := make([]Totals, len(c.servers))
	for i := range c.servers {
		s := &c.servers[i]
		totals[i] = s.Totals
		if counter, ok := c.net.(netmodel.AccessCounter); ok {
			totals[i].AccessDrops = counter.AccessDrops(s.host)
		}
		if s.isOrigin() {
			continue
		}
		if cache := s.Store.Cache(); cache != nil && cache.Err() != nil {
			return nil, fmt.Errorf("surrogate %d: %w", i, cache.Err())
		}
	}
	return totals, nil
}
