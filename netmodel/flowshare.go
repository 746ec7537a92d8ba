package netmodel

import (
	"cmp"
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/sim"
)

// A flowLink is one direction of a link. Rates are in bytes a nanosecond.
type flowLink struct {
	capacity float64
	wanted   float64 // the limits of its flows, added up
	used     float64 // and their rates
	flows    []flowOnLink
	delay    sim.Time
	queue    float64 // packets
	loss     float64
	bytes    int64

	// While rates are worked out.
	marked  bool
	unfixed int
	free    float64
}

// A flowOnLink is one hop of a flow's route; hop is its index in the route.
type flowOnLink struct {
	*flow
	hop int
}

// share is a flow's part in the sharing of links.
type share struct {
	moving      bool
	limit, rate float64
	granted     float64 // the limit with which it joined its links
	left        float64 // bytes, at the time since
	since       sim.Time
	pending     bool // its rate is being worked out
}

func (l *flowLink) reset(s Access) {
	*l = flowLink{
		capacity: float64(s.Rate) / 8e9, delay: s.Delay, queue: float64(s.Queue), loss: s.Loss,
		flows: l.flows[:0], marked: l.marked,
	}
}

// tolerance covers the rounding in sums of rates.
const tolerance = 1e-9

// contested reports whether the link can hold any of its flows back.
func (l *flowLink) contested() bool { return l.wanted > l.capacity*(1+tolerance) }

func (s *share) leftAt(now sim.Time) float64 {
	return max(s.left-float64(s.rate*float64(now-s.since)), 0)
}

func (s *share) catchUp(now sim.Time) { s.left, s.since = s.leftAt(now), now }

func (s *share) end() sim.Time {
	if s.rate == 0 {
		return sim.Horizon
	}
	return min(s.since+duration(s.left/s.rate), sim.Horizon)
}

// sharing keeps the rates of moving flows max-min fair.
//
// A change spreads only over contested links, so only the flows that those join
// together are looked at. Beyond manyFlows flows on a link, one more or less moves
// the others' rates by little, and changes are gathered for as long as the link
// takes to send a segment of each: no TCP would learn of them sooner. The cost of
// many flows then grows with their bytes, not with the square of their number.
type sharing struct {
	engine       *sim.Engine
	links        []flowLink
	segment      float64 // bytes in a full packet
	changed      []step  // contested links whose flows have come or gone
	reallocation sim.Timer

	// These are scratch space for reallocate.
	group  []*flow
	shares []fairShare
}

// manyFlows is the number of flows on a link beyond which changes are gathered.
const manyFlows = 64

// queueing returns how long a packet would now wait on some links. On one that is
// fully used it waits behind the pieces under way: at most a window of each, and at
// most the queue. Only the longest wait counts, since bytes queue in one place.
func (s *sharing) queueing(links []step) (longest sim.Time) {
	for _, i := range links {
		l := &s.links[i]
		if l.used < l.capacity*(1-tolerance) {
			continue
		}
		ahead, room := 0.0, l.queue*s.segment
		for _, f := range l.flows {
			ahead += min(f.leftAt(s.engine.Now()), float64(f.forecast.Flight()))
			if ahead >= room {
				break
			}
		}
		longest = max(longest, duration(min(ahead, room)/l.capacity))
	}
	return longest
}

// join starts a flow at the rate that its links have free, and then shares them out.
func (s *sharing) join(f *flow) {
	f.moving, f.since, f.places = true, s.engine.Now(), f.places[:0]
	rate := f.limit
	for hop, i := range f.links {
		l := &s.links[i]
		f.places = append(f.places, int32(len(l.flows)))
		l.flows = append(l.flows, flowOnLink{f, hop})
		l.wanted += f.limit
		if l.contested() {
			rate = min(rate, max(l.capacity-l.used, 0))
		}
	}
	f.granted = f.limit
	s.setRate(f, rate)
	if rate < f.limit {
		s.reallocateIn(s.markContested(f))
	}
}

func (s *sharing) leave(f *flow) {
	wait := s.markContested(f)
	s.setRate(f, 0)
	f.moving = false
	for hop, i := range f.links {
		l := &s.links[i]
		last := l.flows[len(l.flows)-1]
		l.flows[f.places[hop]], last.places[last.hop] = last, f.places[hop]
		l.flows, l.wanted = l.flows[:len(l.flows)-1], l.wanted-f.granted
		if len(l.flows) == 0 {
			l.wanted, l.used = 0, 0 // rounding errors end here
		}
	}
	s.reallocateIn(wait)
}

// markContested notes the contested links of a flow. It returns how long sharing them out
// can wait, or never if there are none.
func (s *sharing) markContested(f *flow) sim.Time {
	wait := never
	for _, i := range f.links {
		if l := &s.links[i]; l.contested() {
			s.mark(i)
			wait = max(wait, 0)
			if len(l.flows) > manyFlows {
				wait = max(wait, duration(float64(len(l.flows))*s.segment/l.capacity))
			}
		}
	}
	return wait
}

func (s *sharing) mark(i step) {
	if l := &s.links[i]; !l.marked {
		l.marked, s.changed = true, append(s.changed, i)
	}
}

// reallocateIn has the links shared out again within the given time. Even an urgent
// change is left to the timer, so that all changes of one instant are taken together.
func (s *sharing) reallocateIn(wait sim.Time) {
	at := s.engine.Now() + wait
	if wait != never && (!s.reallocation.Pending() || at < s.reallocation.At()) {
		s.engine.Set(&s.reallocation, at)
	}
}

func (s *sharing) setRate(f *flow, rate float64) {
	f.catchUp(s.engine.Now())
	for _, i := range f.links {
		s.links[i].used += rate - f.rate
	}
	f.rate = rate
}

// reallocate works out the rates of all flows that the changed links reach, by
// progressive filling (Bertsekas and Gallager, "Data Networks", §6.5.2): the flows
// of the link with the least to give each are fixed at that, again and again.
func (s *sharing) reallocate() {
	s.gather()
	slices.SortFunc(s.group, func(a, b *flow) int { return cmp.Compare(a.granted, b.granted) })
	s.shares = s.shares[:0]
	for _, i := range s.changed {
		if l := &s.links[i]; l.unfixed > 0 {
			s.shares = append(s.shares, fairShare{l.fair(), i})
		}
	}
	slices.SortFunc(s.shares, fairShare.compare)
	shares := s.shares
	for _, f := range s.group {
		for f.pending && len(shares) > 0 && shares[0].rate < f.granted {
			shares = s.fixTightest(shares)
		}
		s.fix(f, f.granted)
	}
	for _, i := range s.changed {
		s.links[i].marked = false
	}
	s.changed = s.changed[:0]
}

// gather extends the changed links to all that their flows contest, and lists those flows.
func (s *sharing) gather() {
	s.group = s.group[:0]
	for next := 0; next < len(s.changed); next++ {
		l := &s.links[s.changed[next]]
		l.free, l.unfixed = l.capacity, len(l.flows)
		for _, f := range l.flows {
			if f.pending {
				continue
			}
			f.pending, s.group = true, append(s.group, f.flow)
			for _, i := range f.links {
				if s.links[i].contested() {
					s.mark(i)
				}
			}
		}
	}
}

// A fairShare is a link with the rate that it could give each of its flows that are not
// yet fixed. That rate only rises as other flows are fixed.
type fairShare struct {
	rate float64
	link step
}

func (a fairShare) compare(b fairShare) int { return cmp.Compare(a.rate, b.rate) }

func (l *flowLink) fair() float64 { return max(l.free, 0) / float64(l.unfixed) }

// fixTightest fixes the flows of the first link or, if its fair share has risen,
// moves the link to its new place in the order.
func (s *sharing) fixTightest(shares []fairShare) []fairShare {
	l := &s.links[shares[0].link]
	if l.unfixed == 0 {
		return shares[1:]
	}
	current := fairShare{l.fair(), shares[0].link}
	if current.rate > shares[0].rate {
		place, _ := slices.BinarySearchFunc(shares[1:], current, fairShare.compare)
		copy(shares, shares[1:place+1])
		shares[place] = current
		return shares
	}
	for _, f := range l.flows {
		s.fix(f.flow, current.rate)
	}
	return shares[1:]
}

// fix gives a pending flow its rate.
func (s *sharing) fix(f *flow, rate float64) {
	if !f.pending {
		return
	}
	f.pending = false
	for _, i := range f.links {
		s.links[i].free -= rate
		s.links[i].unfixed--
	}
	if math.Abs(rate-f.rate) > tolerance*rate {
		s.setRate(f, rate)
		f.arm()
	}
}
