package cache_test

import (
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/internal/sharedtest"
	"github.com/cdnlab/cdnlab/surrogate/cache"
	"github.com/cdnlab/cdnlab/traces"
)

func unitTrace(ids []uint64) cache.Trace {
	return func(visit func(uint64, int64) error) (err error) {
		for i := 0; i < len(ids) && err == nil; i++ {
			err = visit(ids[i], 1)
		}
		return err
	}
}

func replay(t testing.TB, trace cache.Trace, setups ...cache.Setup) []cache.Tally {
	t.Helper()
	tallies, err := cache.Replay(trace, nil, setups...)
	if err != nil {
		t.Fatal(err)
	}
	return tallies
}

// The figures are those pinned in libCacheSim's test/test_evictionAlgo.c, for
// 128 to 1,024 MiB. Its name for the S3-FIFO of the paper is S3FIFOv0. All
// must match exactly, but for GDSF: its priorities are sums of floats, whose
// rounding decides near ties, so it may differ by 0.01%.
func TestCloudPhysics(t *testing.T) {
	path := sharedtest.Data(t, "traces/cloudPhysicsIO.oracleGeneral.bin")
	for name, want := range map[string][]int64{
		"lru":     {93374, 89783, 83572, 81722, 72494, 72104, 71972, 71704},
		"fifo":    {93403, 89386, 84387, 84025, 72498, 72228, 72182, 72140},
		"lfu":     {91699, 86720, 78578, 76707, 69945, 66221, 64445, 64376},
		"sieve":   {91699, 86720, 78578, 76707, 69945, 66221, 64445, 64376},
		"gdsf":    {89070, 84750, 74850, 70490, 67923, 64180, 61027, 58721},
		"s3-fifo": {89307, 82387, 77041, 76791, 71300, 70343, 70455, 70355},
		"belady":  {79256, 70724, 65481, 61594, 59645, 57599, 50873, 48974},
	} {
		setups := make([]cache.Setup, len(want))
		for i := range setups {
			s := &setups[i]
			if s.Capacity, s.Belady = int64(i+1)*128<<20, name == "belady"; !s.Belady {
				s.Policy = policy(t, name, s.Capacity)
			}
		}
		var got []int64
		for _, tally := range replay(t, fileTrace(path), setups...) {
			got = append(got, tally.Misses)
			if tally.Requests != 113872 || tally.Bytes != 4368040448 {
				t.Errorf("%s: tally %+v", name, tally)
			}
		}
		agree := func(a, b int64) bool { return a == b || name == "gdsf" && max(a-b, b-a) <= b/10000 }
		if !slices.EqualFunc(got, want, agree) {
			t.Errorf("%s: misses %v, want %v", name, got, want)
		}
	}
}

func fileTrace(path string) cache.Trace {
	return func(visit func(uint64, int64) error) error {
		return traces.Scan(path, func(a traces.Access) error { return visit(a.Object, a.Size) })
	}
}

// zipf draws independent requests, and returns them with each object's chance.
func zipf(objects, requests int, alpha float64) (ids []uint64, chance []float64) {
	chance, upTo, total := make([]float64, objects), make([]float64, objects), 0.0
	for i := range chance {
		chance[i] = math.Pow(float64(i+1), -alpha)
		total += chance[i]
		upTo[i] = total
	}
	for i := range chance {
		chance[i] /= total
	}
	rng := rand.New(rand.NewPCG(3, 4))
	for range requests {
		i, _ := slices.BinarySearch(upTo, rng.Float64()*total)
		ids = append(ids, uint64(i))
	}
	return ids, chance
}

// che is the hit ratio Σ p(1 − e^(−pT)), where T solves Σ (1 − e^(−pT)) = capacity.
func che(chance []float64, capacity int64) (hitRatio float64) {
	for lo, hi := 0.0, 1e9; hi-lo > 1e-3; {
		t, stored := (lo+hi)/2, 0.0
		hitRatio = 0
		for _, p := range chance {
			present := -math.Expm1(-p * t)
			stored += present
			hitRatio += p * present
		}
		if stored < float64(capacity) {
			lo = t
		} else {
			hi = t
		}
	}
	return hitRatio
}

func TestLRUFollowsChe(t *testing.T) {
	for _, alpha := range []float64{0.6, 0.8, 1, 1.2} {
		ids, chance := zipf(10000, 2000000, alpha)
		for _, capacity := range []int64{100, 1000, 5000} {
			tally := replay(t, unitTrace(ids), cache.Setup{Capacity: capacity})[0]
			got, want := 1-float64(tally.Misses)/float64(tally.Requests), che(chance, capacity)
			t.Logf("α %v, capacity %d: hit ratio %.4f, Che %.4f, %+.2f%%", alpha, capacity, got, want, 100*(got/want-1))
			if math.Abs(got/want-1) > 0.01 {
				t.Error("more than 1% apart")
			}
		}
	}
}

// fewestMisses tries every choice of victim. stored is a set of ids, as bits.
func fewestMisses(ids []uint64, stored uint, capacity int) int64 {
	if len(ids) == 0 {
		return 0
	}
	wanted := uint(1) << ids[0]
	if stored&wanted != 0 {
		return fewestMisses(ids[1:], stored, capacity)
	}
	if bits.OnesCount(stored) < capacity {
		return 1 + fewestMisses(ids[1:], stored|wanted, capacity)
	}
	best := int64(len(ids))
	for victim := uint(1); victim <= stored; victim <<= 1 {
		if stored&victim != 0 {
			best = min(best, 1+fewestMisses(ids[1:], stored&^victim|wanted, capacity))
		}
	}
	return best
}

func TestBeladyIsOptimalForEqualSizes(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		ids, capacity := make([]uint64, 14), 1+rng.IntN(4)
		for i := range ids {
			ids[i] = rng.Uint64N(6)
		}
		got := replay(t, unitTrace(ids), cache.Setup{Capacity: int64(capacity), Belady: true})[0].Misses
		if want := fewestMisses(ids, 0, capacity); got != want {
			t.Fatalf("%v in %d: %d misses, want %d", ids, capacity, got, want)
		}
	}
}

func TestReplayRefuses(t *testing.T) {
	twice := func(size int64) cache.Trace {
		return func(visit func(uint64, int64) error) error {
			if err := visit(1, size); err != nil {
				return err
			}
			return visit(2, size)
		}
	}
	for name, trace := range map[string]cache.Trace{"nil": nil, "negative": twice(-1), "overflow": twice(math.MaxInt64)} {
		for _, belady := range []bool{false, true} {
			if _, err := cache.Replay(trace, nil, cache.Setup{Belady: belady}); err == nil {
				t.Errorf("%s: no error", name)
			}
		}
	}
	if _, err := cache.Replay(twice(1), nil, cache.Setup{Belady: true, Policy: stuck(0)}); err == nil {
		t.Error("two policies: no error")
	}
}

func TestNewSizeIsNewVersion(t *testing.T) {
	trace := func(visit func(uint64, int64) error) error {
		return errors.Join(visit(1, 10), visit(1, 20), visit(1, 20), visit(1, 500), visit(1, 20))
	}
	want := cache.Tally{Requests: 5, Misses: 4, Bytes: 570, MissedBytes: 550}
	for _, got := range replay(t, trace, cache.Setup{Capacity: 100}, cache.Setup{Capacity: 100, Belady: true}) {
		if got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}
