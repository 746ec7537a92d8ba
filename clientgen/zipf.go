package clientgen

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"

	"github.com/cdnlab/cdnlab/internal/portable"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

// Zipf generates independent requests. Each comes from a uniformly random
// client, for an object drawn by [ZipfPopularity]. They arrive as a Poisson
// process that has exactly Requests arrivals in [0, Window).
type Zipf struct {
	Exponent float64 // 0 or more; at 0 all objects are equally popular
	Requests int
	Clients  int
	Window   sim.Time
}

// Validate reports a parameter that is out of range.
func (z Zipf) Validate() error {
	if !validExponent(z.Exponent) {
		return fmt.Errorf("the Zipf exponent must be a number, 0 or more, not %v", z.Exponent)
	}
	return checkVolume(z.Requests, z.Clients, z.Window)
}

func validExponent(exponent float64) bool { return exponent >= 0 && !math.IsInf(exponent, 1) }

// Source streams the requests for a site of the given number of objects, of
// which object 0 is the most popular. It takes O(objects) time and memory to
// start, and constant time per request.
func (z Zipf) Source(objects int, rng *rand.Rand) (traces.Source, error) {
	if err := z.Validate(); err != nil {
		return nil, err
	}
	if err := checkCount("objects", objects, maxObjects); err != nil {
		return nil, err
	}
	if rng == nil {
		return nil, errNoGenerator
	}
	return &zipfSource{
		rng:     rand.New(fork(rng)),
		times:   arrivals{window: z.Window, left: z.Requests},
		clients: int32(z.Clients),
		objects: newAliasTable(ZipfPopularity(objects, z.Exponent)),
	}, nil
}

type zipfSource struct {
	rng     *rand.Rand
	times   arrivals
	clients int32
	objects aliasTable
}

// Next implements traces.Source.
func (s *zipfSource) Next() (traces.Request, error) {
	if s.times.left == 0 {
		return traces.Request{}, io.EOF
	}
	return traces.Request{Time: s.times.next(s.rng), Client: s.rng.Int32N(s.clients), Object: s.objects.draw(s.rng)}, nil
}

// ZipfPopularity returns each object's share of requests: for object k, counted
// from 0, it is in proportion to (k+1)^−exponent. It returns nil for arguments
// that [Zipf.Source] would refuse.
func ZipfPopularity(objects int, exponent float64) []float64 {
	if objects < 1 || objects > maxObjects || !validExponent(exponent) {
		return nil
	}
	shares := make([]float64, objects)
	for k := range shares {
		shares[k] = portable.Pow(float64(k+1), -exponent)
	}
	scale := 1 / portable.SumCompensated(shares)
	for k := range shares {
		shares[k] *= scale
	}
	return shares
}
