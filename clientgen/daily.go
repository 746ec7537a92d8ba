package clientgen

import (
	"errors"
	"fmt"
	"math"

	"github.com/cdnlab/cdnlab/internal/portable"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

// Daily gives a workload a cycle: its rate at time t is multiplied in proportion
// to 1 + Swing·cos(2π(t − Peak)/Period). The same requests come in the same
// order, and as many of them before Span; only the clock is stretched and
// squeezed. So Poisson arrivals stay Poisson, and a walk's gaps follow the cycle.
type Daily struct {
	Swing              float64 // from 0 to 1
	Peak, Period, Span sim.Time
}

// Validate reports a parameter that is out of range.
func (d Daily) Validate() error {
	switch {
	case !(d.Swing >= 0 && d.Swing <= 1):
		return fmt.Errorf("the swing of a cycle must be from 0 to 1, not %v", d.Swing)
	case min(d.Period, d.Span) <= 0 || d.Peak < 0 || max(d.Peak, d.Period, d.Span) > sim.Horizon:
		return errors.New("a cycle needs a period and a span above 0 and a peak of 0 or more, all within 146 years")
	case !(d.load(float64(d.Span)) > 1e-6*float64(d.Span)):
		return errors.New("the whole workload falls where the cycle has no requests; move the peak or lessen the swing")
	}
	return nil
}

// angle returns the turn of the cycle in t nanoseconds.
func (d Daily) angle(t float64) float64 { return 2 * math.Pi * t / float64(d.Period) }

func (d Daily) rate(t float64) float64 {
	return 1 + float64(d.Swing*portable.Cos(d.angle(t-float64(d.Peak%d.Period))))
}

// load is the integral of the rate from 0 to t. It is within reach of t.
func (d Daily) load(t float64) float64 {
	return t + float64(d.reach()*portable.Sin(d.angle(t/2))*portable.Cos(d.angle(float64(t/2)-float64(d.Peak%d.Period))))
}

func (d Daily) reach() float64 { return d.Swing * float64(d.Period) / math.Pi }

// timeOf inverts load by Newton's method from an earlier time, and bisects where
// a step would leave the bracket.
func (d Daily) timeOf(load, earlier float64) float64 {
	low, high, t := earlier, load+d.reach(), earlier
	for range 100 {
		excess := d.load(t) - load
		if excess > 0 {
			high = t
		} else {
			low = t
		}
		next := t - excess/d.rate(t)
		if !(next >= low && next <= high) {
			next = (low + high) / 2
		}
		if math.Abs(next-t) <= max(0.25, 1e-14*t) {
			return next
		}
		t = next
	}
	return t
}

// Source returns the requests at their new times, in constant memory.
func (d Daily) Source(requests traces.Source) (traces.Source, error) {
	if err := d.Validate(); err != nil {
		return nil, err
	}
	if requests == nil {
		return nil, errNoRequests
	}
	if d.Swing == 0 {
		return requests, nil
	}
	return &dailySource{Daily: d, requests: requests, meanRate: d.load(float64(d.Span)) / float64(d.Span)}, nil
}

type dailySource struct {
	Daily
	requests traces.Source
	meanRate float64 // over the span
	last     float64
}

// Next implements traces.Source.
func (s *dailySource) Next() (traces.Request, error) {
	r, err := s.requests.Next()
	if err != nil {
		return r, err
	}
	s.last = max(s.last, s.timeOf(float64(r.Time)*s.meanRate, s.last))
	r.Time = sim.Time(min(s.last, float64(sim.Horizon)))
	return r, nil
}

// Reply implements traces.ReplySource.
func (s *dailySource) Reply() traces.Reply { return traces.ReplyOf(s.requests) }
