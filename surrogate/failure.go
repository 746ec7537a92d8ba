package surrogate

import (
	"maps"
	"slices"

	"github.com/cdnlab/cdnlab/sim"
)

// scheduleChanges sets the timers of the warm-up's end and of the failures. Failures
// may overlap, so each is counted in by +1 and out by -1.
func (c *cdn) scheduleChanges() {
	var count uint64
	at := func(when sim.Time, do func()) {
		t := new(sim.Timer)
		t.Init(sim.NewKey(classChange, count), sim.HandlerFunc(do))
		c.engine.Set(t, when)
		count++
	}
	if c.WarmUp > 0 {
		at(c.WarmUp, c.endWarmUp)
	}
	for _, f := range c.Failures {
		change := func(when sim.Time, by int) {
			if f.Link {
				at(when, func() { c.countLinkFailure(f.Index, by) })
				return
			}
			s := &c.servers[f.Index]
			at(when, func() { s.countFailure(by) })
			at(when+c.Detection, func() { s.detectFailure(by) })
		}
		change(f.Start, +1)
		if f.End > 0 {
			change(f.End, -1)
		}
	}
}

// countLinkFailure counts a failure of a link in or out, and finds new routes.
func (c *cdn) countLinkFailure(link, by int) {
	c.linksDown[link] += by
	if c.linksDown[link] == 0 {
		delete(c.linksDown, link)
	}
	routes := c.Routes.Without(slices.Sorted(maps.Keys(c.linksDown)))
	c.net.Reroute(routes)
	c.directory.Reroute(routes)
	c.republish()
}

// countFailure counts a failure of s in or out. It comes back with a cold cache.
func (s *server) countFailure(by int) {
	c := s.cdn
	s.down += by
	if s.down == 0 {
		s.BeforeFailure = nil
		c.net.SetDown(s.host, false)
		s.resetInterrupted()
		return
	}
	s.forgetConnections()
	s.diskFree = 0
	if !s.isOrigin() && s.BeforeFailure == nil {
		s.BeforeFailure = s.Store.Clear()
	}
	c.net.SetDown(s.host, true)
}

// detectFailure is countFailure as redirection and the peers hear of it.
func (s *server) detectFailure(by int) {
	s.cdn.directory.CountFailure(s.index, by)
	if s.Listed() {
		s.cdn.republish()
	}
}
