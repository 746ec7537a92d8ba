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

// maxSwaps bounds the time that a short half-life can claim.
const maxSwaps = 1e9

// Drift moves popularity from object to object and keeps its law. Uniformly
// random pairs of the n objects swap popularities, as a Poisson process of rate
// n·ln 2 / (2·HalfLife). So after a time t an object has its old popularity with
// chance 1/n + (1 − 1/n)·2^(−t/HalfLife). The model is our choice.
type Drift struct {
	HalfLife sim.Time
	Objects  int
}

// Validate reports a parameter that is out of range for a workload of that span.
func (d Drift) Validate(span sim.Time) error {
	if d.HalfLife <= 0 {
		return fmt.Errorf("the half-life of popularity must be above 0, not %v", d.HalfLife)
	}
	if float64(span)/d.gap() > maxSwaps {
		return fmt.Errorf("a half-life of %v takes more than %s swaps among %s objects in %v; lengthen it",
			d.HalfLife, input.Count(int64(maxSwaps)), input.Count(int64(d.Objects)), span)
	}
	return checkCount("objects", d.Objects, maxObjects)
}

// gap returns the mean nanoseconds between swaps.
func (d Drift) gap() float64 { return 2 * float64(d.HalfLife) / (math.Ln2 * float64(d.Objects)) }

// Source returns the requests with their objects changed. It takes O(objects)
// memory, and constant time per request and per swap.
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
	heir     []int32 // who now has the popularity that each object began with
	nextSwap float64 // in mean gaps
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
	now := float64(r.Time) / s.gap()
	if now > maxSwaps {
		return r, s.Validate(r.Time)
	}
	for ; s.nextSwap < now; s.nextSwap += portable.ExpFloat64(s.rng) {
		i, j := s.rng.IntN(s.Objects), s.rng.IntN(s.Objects)
		s.heir[i], s.heir[j] = s.heir[j], s.heir[i]
	}
	r.Object = s.heir[r.Object]
	return r, nil
}
