package clientgen

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/portable"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

const (
	// maxSwaps bounds the time that a short half-life can claim.
	maxSwaps = 1e9
	// longGap is the half-lives between two requests from which one shuffle stands for
	// the swaps. Each object has then been swapped more than five times on average.
	longGap = 8
)

// Drift moves popularity from object to object and keeps its law. Uniformly
// random pairs of the n objects swap popularities, as a Poisson process of rate
// n·ln 2 / (2·HalfLife). So after a time t an object has its old popularity with
// chance 1/n + (1 − 1/n)·2^(−t/HalfLife). The model is our choice.
//
// Where eight half-lives or more pass between two requests, the swaps are not played.
// Each object is left alone with chance 2^(−t/HalfLife), and the rest are shuffled.
type Drift struct {
	HalfLife sim.Time
	Objects  int
}

// Validate reports a parameter that is out of range for a workload of that span,
// however many its requests. With a span of 0 it leaves that to [Drift.ValidateFor].
func (d Drift) Validate(span sim.Time) error {
	if d.HalfLife <= 0 {
		return fmt.Errorf("the half-life of popularity must be above 0, not %v", d.HalfLife)
	}
	if float64(span)/d.gap() > maxSwaps {
		return d.tooManySwaps(span)
	}
	return checkCount("objects", d.Objects, maxObjects)
}

// ValidateFor is like Validate, for so many requests at random times in the span.
func (d Drift) ValidateFor(span sim.Time, requests int64) error {
	if err := d.Validate(0); err != nil || d.Swaps(span, requests) <= maxSwaps {
		return err
	}
	return d.tooManySwaps(span)
}

func (d Drift) tooManySwaps(span sim.Time) error {
	return fmt.Errorf("a half-life of %v takes more than %s swaps among %s objects in %v; lengthen it",
		d.HalfLife, input.Count(int64(maxSwaps)), input.Count(int64(d.Objects)), span)
}

// Swaps returns how many swaps are played, on average, for so many requests at random
// times in the span. A shuffle counts as half a swap for each object.
func (d Drift) Swaps(span sim.Time, requests int64) float64 {
	all := float64(span) / d.gap()
	// The gaps are exponential. Those of x mean gaps or more are e^−x of them, and take
	// up (1+x)·e^−x of the time.
	x := longGap * float64(d.HalfLife) * float64(requests) / max(float64(span), 1)
	long := portable.Exp(-x)
	played := float64(all * max(-portable.Expm1(-x)-float64(x*long), 0))
	return min(all, played+float64(long*float64(requests)*float64(d.Objects)/2))
}

// gap returns the mean nanoseconds between swaps.
func (d Drift) gap() float64 { return 2 * float64(d.HalfLife) / (math.Ln2 * float64(d.Objects)) }

// Source returns the requests with their objects changed. It takes O(objects)
// memory, and constant time per request and per swap, but O(objects) at most
// between two requests.
func (d Drift) Source(requests traces.Source, rng *rand.Rand) (traces.Source, error) {
	if err := d.Validate(0); err != nil {
		return nil, err
	}
	if requests == nil {
		return nil, errNoRequests
	}
	if rng == nil {
		return nil, errNoGenerator
	}
	s := &driftSource{Drift: d, requests: requests, rng: rand.New(fork(rng)), heir: make([]int32, d.Objects)}
	for k := range s.heir {
		s.heir[k] = int32(k)
	}
	s.nextSwap = portable.ExpFloat64(s.rng)
	return s, nil
}

type driftSource struct {
	Drift
	requests traces.Source
	rng      *rand.Rand
	heir     []int32  // who now has the popularity that each object began with
	last     sim.Time // of the last request
	shuffled sim.Time // of the last shuffle, or 0
	nextSwap float64  // in mean gaps since then
	swaps    int64    // so far
}

// Next implements traces.Source.
func (s *driftSource) Next() (traces.Request, error) {
	r, err := s.requests.Next()
	if err != nil {
		return r, err
	}
	if r.Object < 0 || int(r.Object) >= s.Objects {
		return r, fmt.Errorf("object %d is not among the %d that drift", r.Object, s.Objects)
	}
	if s.swaps > 2*maxSwaps { // a workload may run on well past its span
		return r, s.tooManySwaps(r.Time)
	}
	if halfLives := float64(r.Time-s.last) / float64(s.HalfLife); halfLives >= longGap {
		s.shuffle(halfLives)
		s.shuffled, s.nextSwap = r.Time, portable.ExpFloat64(s.rng)
	}
	s.last = r.Time
	now := float64(r.Time-s.shuffled) / s.gap()
	for ; s.nextSwap < now; s.nextSwap += portable.ExpFloat64(s.rng) {
		s.swaps++
		i, j := s.rng.IntN(s.Objects), s.rng.IntN(s.Objects)
		s.heir[i], s.heir[j] = s.heir[j], s.heir[i]
	}
	r.Object = s.heir[r.Object]
	return r, nil
}

// shuffle does what the swaps of many half-lives would. It is Fisher and Yates's
// shuffle, over the objects that any swap would have reached.
func (s *driftSource) shuffle(halfLives float64) {
	s.swaps += int64(s.Objects / 2)
	// The objects that are left alone lie at geometric distances from each other.
	rate := -portable.Log1p(-portable.Pow(2, -min(halfLives, 1000)))
	distance := func() int { return int(min(portable.ExpFloat64(s.rng)/rate, float64(s.Objects))) }
	alone := map[int]bool{}
	nextAlone := distance()
	for i := range s.heir {
		if i == nextAlone {
			alone[i], nextAlone = true, i+1+distance()
			continue
		}
		j := s.rng.IntN(i + 1)
		for len(alone) > 0 && alone[j] {
			j = s.rng.IntN(i + 1)
		}
		s.heir[i], s.heir[j] = s.heir[j], s.heir[i]
	}
}
