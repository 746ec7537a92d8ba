package clientgen

import (
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/portable"
	"github.com/cdnlab/cdnlab/sim"
)

// These limits bound the time and memory that a parameter can claim.
const (
	maxRequests = 10_000_000_000
	maxClients  = 100_000_000
	maxObjects  = 50_000_000
)

var errNoGenerator = errors.New("the random generator is nil; pass one, such as a stream of sim.Streams")

func checkCount(what string, n int, most int64) error {
	if n < 1 || int64(n) > most {
		return fmt.Errorf("a workload needs 1 to %s %s, not %s", input.Count(most), what, input.Count(int64(n)))
	}
	return nil
}

// checkVolume checks the parameters that every workload has.
func checkVolume(requests, clients int, window sim.Time) error {
	if err := checkCount("requests", requests, maxRequests); err != nil {
		return err
	}
	if err := checkCount("clients", clients, maxClients); err != nil {
		return err
	}
	if window <= 0 || window > sim.Horizon {
		return fmt.Errorf("a workload needs a window above 0 and within 146 years, not %v", window)
	}
	return nil
}

// fork returns a generator seeded from rng, so that a stream's requests do not
// depend on what the caller does with rng afterwards.
func fork(rng *rand.Rand) *rand.PCG { return rand.NewPCG(rng.Uint64(), rng.Uint64()) }

// arrivals yields a given number of uniform draws from [0, window) in ascending
// order and constant memory, which is a Poisson process given its count. The
// least of m draws leaves a share U^(1/m) of what remained of the window.
type arrivals struct {
	window sim.Time
	left   int
	decay  float64 // −ln of the share of the window that remains
}

func (a *arrivals) next(rng *rand.Rand) sim.Time {
	a.decay += portable.ExpFloat64(rng) / float64(a.left)
	a.left--
	return min(sim.Time(-portable.Expm1(-a.decay)*float64(a.window)), a.window-1)
}
