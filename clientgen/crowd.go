package clientgen

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

var errNoRequests = errors.New("the source of requests is nil; pass one, such as that of a Zipf")

// FlashCrowd adds a surge of requests to a workload. Their rate climbs evenly
// from 0 at Start to Rate over Ramp, stays there for Duration, and falls over
// another Ramp. They arrive as a Poisson process that has exactly
// [FlashCrowd.Requests] arrivals, each from a uniformly random client and for a
// uniformly random one of Objects.
type FlashCrowd struct {
	Start, Ramp, Duration sim.Time
	Span                  sim.Time // of the workload; a crowd that would outlast it is cut off there
	Rate                  float64  // requests per second at the peak
	Clients               int
	Objects               []int32
}

// Validate reports a parameter that is out of range.
func (c FlashCrowd) Validate() error {
	switch {
	case min(c.Start, c.Ramp, c.Duration) < 0 || max(c.Start, c.Ramp, c.Duration) > sim.Horizon/4:
		return errors.New("a crowd's start, ramp and duration must each be from 0 to 36 years")
	case c.Ramp+c.Duration == 0:
		return errors.New("the crowd lasts no time; give it a ramp or a duration")
	case c.Start >= c.Span:
		return fmt.Errorf("the crowd starts at %v, but the workload ends at %v; start it earlier", c.Start, c.Span)
	case len(c.Objects) == 0 || slices.Min(c.Objects) < 0:
		return errors.New("a crowd needs one or more objects, numbered from 0")
	case !(c.Rate >= 0 && c.Rate*c.peakTime()/float64(sim.Second) <= maxRequests):
		return fmt.Errorf("a crowd must make 0 to %s requests; lower its size or shorten it", input.Count(maxRequests))
	}
	return checkCount("clients", c.Clients, maxClients)
}

// End returns when the crowd has gone.
func (c FlashCrowd) End() sim.Time { return min(c.Start+2*c.Ramp+c.Duration, c.Span) }

// Requests returns the number that a valid crowd adds: the area under its rate,
// rounded, which is Rate·(Ramp + Duration) unless it is cut off.
func (c FlashCrowd) Requests() int64 {
	return int64(math.Round(c.Rate * c.peakTime() / float64(sim.Second)))
}

// peakTime returns the nanoseconds at the peak rate that would bring as many
// requests as the whole crowd.
func (c FlashCrowd) peakTime() float64 {
	t, ramp, hold := float64(c.End()-c.Start), float64(c.Ramp), float64(c.Duration)
	switch left := ramp + ramp + hold - t; {
	case t < ramp:
		return t * t / (2 * ramp)
	case left < ramp:
		return ramp + hold - left*left/(2*ramp)
	}
	return t - float64(ramp/2)
}

// timeOf returns when the crowd has brought the requests of that much peak time.
func (c FlashCrowd) timeOf(peakTime float64) sim.Time {
	ramp, hold := float64(c.Ramp), float64(c.Duration)
	t := peakTime + float64(ramp/2)
	if left := max(0, ramp+hold-peakTime); peakTime < ramp/2 {
		t = math.Sqrt(2 * ramp * peakTime)
	} else if left < ramp/2 {
		t = ramp + ramp + hold - math.Sqrt(2*ramp*left)
	}
	return min(c.Start+sim.Time(t), c.End()-1)
}

// Source returns the usual requests, unchanged, merged with those of the crowd.
// It takes constant memory, and constant time per request.
func (c FlashCrowd) Source(usual traces.Source, rng *rand.Rand) (traces.Source, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	if usual == nil {
		return nil, errNoRequests
	}
	if rng == nil {
		return nil, errNoGenerator
	}
	c.Objects = slices.Clone(c.Objects)
	s := &crowdSource{FlashCrowd: c, usual: usual, rng: rand.New(fork(rng))}
	s.times = arrivals{window: max(1, sim.Time(c.peakTime())), left: int(c.Requests())}
	s.nextUsual, s.usualErr = usual.Next()
	s.drawExtra()
	return s, nil
}

type crowdSource struct {
	FlashCrowd
	usual                traces.Source
	rng                  *rand.Rand
	times                arrivals // in peak time
	nextUsual, nextExtra traces.Request
	usualErr             error
	gone                 bool // there is no nextExtra
	last                 traces.Reply
}

// Reply implements traces.ReplySource. The crowd asks for whole objects.
func (s *crowdSource) Reply() traces.Reply { return s.last }

func (s *crowdSource) drawExtra() {
	if s.gone = s.times.left == 0; !s.gone {
		at := max(s.nextExtra.Time, s.timeOf(float64(s.times.next(s.rng))))
		s.nextExtra = traces.Request{Time: at, Client: s.rng.Int32N(int32(s.Clients)), Object: s.Objects[s.rng.IntN(len(s.Objects))]}
	}
}

// Next implements traces.Source.
func (s *crowdSource) Next() (traces.Request, error) {
	if s.usualErr == nil && (s.gone || s.nextUsual.Time <= s.nextExtra.Time) {
		r := s.nextUsual
		s.last = traces.ReplyOf(s.usual)
		s.nextUsual, s.usualErr = s.usual.Next()
		return r, nil
	}
	if s.gone || s.usualErr != nil && !errors.Is(s.usualErr, io.EOF) {
		return traces.Request{}, s.usualErr
	}
	r := s.nextExtra
	s.last = traces.Reply{}
	s.drawExtra()
	return r, nil
}
