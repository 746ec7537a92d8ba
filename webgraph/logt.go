package webgraph

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/portable"
)

const (
	// maxTotal keeps every running total exact as a float64.
	maxTotal = 1 << 53
	// leastMass is the least share of draws that the bounds must let through.
	leastMass = 0.01
)

// LogT is the log-t law of object sizes: ln(size) = Mu + Sigma·T, where T has
// Student's distribution. It has no finite mean, so a draw outside [Min, Max]
// is made again.
type LogT struct {
	Mu, Sigma float64
	Freedom   float64 // degrees of freedom of T
	Min, Max  int64   // bytes, before scaling to a total
}

// DefaultLogT returns μ = 8.35, σ = 1.06 and 5 degrees of freedom, bounded by
// 16 bytes and 1 MB, which each cut off under 0.2% of draws. Pallis et al. name
// the law but no values ("Replication Based on Objects Load under a Content
// Distribution Network", 2006, §5.3), so these are our choice.
func DefaultLogT() LogT {
	return LogT{Mu: 8.35, Sigma: 1.06, Freedom: 5, Min: 16, Max: 1_000_000}
}

func (l LogT) validate() error {
	if !(math.Abs(l.Mu) <= 100 && l.Sigma > 0 && l.Sigma <= 100 && l.Freedom >= 0.1 && l.Freedom <= 1e6) {
		return fmt.Errorf("log-t sizes need mu within ±100, sigma above 0 and up to 100, and 0.1 to 1e6 degrees of freedom, not %v, %v and %v", l.Mu, l.Sigma, l.Freedom)
	}
	if l.Min < 1 || l.Max <= l.Min {
		return fmt.Errorf("log-t sizes need bounds with 1 ≤ min < max, not %d and %d", l.Min, l.Max)
	}
	if !(l.shareAbove(l.Min)-l.shareAbove(l.Max) >= leastMass) {
		return fmt.Errorf("under 1%% of log-t sizes lie between %d and %d bytes; move the bounds towards the median, %.3g", l.Min, l.Max, portable.Exp(l.Mu))
	}
	return nil
}

// shareAbove returns the share of draws above a size, before the bounds are applied.
func (l LogT) shareAbove(size int64) float64 {
	return portable.StudentTail((portable.Log(float64(size))-l.Mu)/l.Sigma, l.Freedom)
}

// check reports why Sizes would refuse its arguments.
func (l LogT) check(objects int, total int64) error {
	if err := checkObjects(objects); err != nil {
		return err
	}
	if total < int64(objects) || total > maxTotal {
		return fmt.Errorf("a total size of %s bytes cannot be shared among %s objects; give at least a byte each and at most 2^53 in all",
			input.Count(total), input.Count(int64(objects)))
	}
	return l.validate()
}

var errNoGenerator = errors.New("the random generator is nil; pass one, such as a stream of sim.Streams")

// Sizes draws a size for each object and scales them to add up to exactly total
// bytes: each object gets one byte, and of the rest a share in proportion to
// its draw, to within a byte.
func (l LogT) Sizes(objects int, total int64, rng *rand.Rand) ([]int64, error) {
	if err := l.check(objects, total); err != nil {
		return nil, err
	}
	if rng == nil {
		return nil, errNoGenerator
	}
	running := make([]float64, 0, objects)
	sum := 0.0
	for len(running) < objects {
		size := portable.Exp(l.Mu + float64(l.Sigma*portable.StudentT(rng, l.Freedom)))
		if size >= float64(l.Min) && size <= float64(l.Max) {
			sum += size
			running = append(running, sum)
		}
	}
	// Rounding the running totals, not the sizes, lets no error build up.
	sizes := make([]int64, objects)
	spare := float64(total - int64(objects))
	var given int64
	for k := range sizes {
		due := int64(math.Round(running[k] / sum * spare))
		sizes[k], given = 1+due-given, due
	}
	return sizes, nil
}
