package responsetime

import (
	"math"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate"
)

// A linkMeter measures the load of each direction of each link, from the end of the
// warm-up to that of the workload's span. A few long walks may go on for hours more, and
// a mean that included those hours would say little.
//
// If no measured request has ended by then, as when all start at once, the meter runs on
// until the last has ended.
type linkMeter struct {
	onDone
	engine  *sim.Engine
	network netmodel.Network
	timer   sim.Timer

	start, end, interval sim.Time
	pending              int64 // requests that have not ended
	anyEnded, runsOn     bool

	read  sim.Time // when the links were last read
	links []linkReadings
}

// linkReadings are those of one direction of a link.
type linkReadings struct {
	first, last int64   // bytes sent
	peak        float64 // bytes a second, in the busiest interval
}

// linkLoads returns the run's meter, and starts it if this is the first call.
func (s *simulation) linkLoads() *linkMeter {
	if s.meter != nil {
		return s.meter
	}
	m := &linkMeter{
		engine: s.engine, network: s.network, pending: s.load.Requests,
		start: s.cdn.WarmUp, end: s.load.Span, interval: sim.Time(s.in.Measure.Interval),
		links: make([]linkReadings, 2*len(s.cdn.Routes.Graph().Links())),
	}
	if m.interval == 0 {
		m.interval = max(s.load.Span/study.DefaultBins, sim.Millisecond)
	}
	// It reads after all else of that moment, the resetting of the counters included.
	m.timer.Init(sim.NewKey(math.MaxUint8, 0), m)
	s.engine.Set(&m.timer, m.start)
	s.meter = m
	return m
}

// Fire reads the links at the edge of an interval. The last interval takes in what is
// left of the span, since a shorter one would be busier by chance.
func (m *linkMeter) Fire() {
	m.readLinks()
	switch now := m.engine.Now(); {
	case now >= m.end:
		m.runsOn = !m.anyEnded
	case now+2*m.interval > m.end:
		m.engine.Set(&m.timer, m.end)
	default:
		m.engine.Set(&m.timer, now+m.interval)
	}
}

// Observe reads the links once the meter runs on. Intervals then grow with the time.
func (m *linkMeter) Observe(e *surrogate.Event) {
	m.pending--
	m.anyEnded = m.anyEnded || e.Outcome.Request.Time >= m.start
	interval := max(m.interval, (e.Time-m.start)/study.DefaultBins)
	if m.runsOn && e.Time > m.read && (m.pending == 0 || e.Time >= m.read+interval) {
		m.readLinks()
	}
}

func (*linkMeter) Collect(*study.Ending, *study.Result) {}

func (m *linkMeter) readLinks() {
	now := m.engine.Now()
	for arc := range m.links {
		l, traffic := &m.links[arc], m.network.Traffic(topology.Arc(arc))
		sent := traffic.Bytes - traffic.Queued
		if now == m.start {
			l.first = sent
		} else if now >= m.read+m.interval {
			l.peak = max(l.peak, float64(sent-l.last)/(now-m.read).Seconds())
		}
		l.last = sent
	}
	m.read = now
}

// load returns the mean bit/s of one direction of a link, and that of its busiest interval.
// Neither exceeds the link's rate, though in the flow model ACKs take none of it.
func (m *linkMeter) load(arc topology.Arc, rate int64) (mean, peak float64) {
	l := &m.links[arc]
	if m.read > m.start {
		mean = 8 * float64(l.last-l.first) / (m.read - m.start).Seconds()
	}
	return min(mean, float64(rate)), min(max(8*l.peak, mean), float64(rate))
}
