package portable

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/DataDog/sketches-go/ddsketch/mapping"
	"github.com/bits-and-blooms/bloom/v3"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func ofSamples(name string, ours, usual func([]float64) float64, digest uint64) counterpart {
	buffer := make([]float64, 1<<14) // so large that it starts on a page
	samples := func(rng *rand.Rand) []float64 {
		xs := buffer[:2+rng.IntN(40)]
		for i := range xs {
			xs[i] = math.Abs(spread(rng, -3, 3))
		}
		return xs
	}
	return counterpart{
		name,
		func(rng *rand.Rand) float64 { return ours(samples(rng)) },
		func(rng *rand.Rand) float64 { return usual(samples(rng)) },
		digest,
	}
}

func variance(xs []float64) float64 {
	_, squares := MeanAndSquares(xs)
	return squares / float64(len(xs)-1)
}

var sums = []counterpart{
	ofSamples("Sum", Sum, floats.Sum, 0x6d07f905c766610c),
	ofSamples("SumCompensated", SumCompensated, floats.SumCompensated, 0xf018e975f2918e00),
	ofSamples("MeanAndSquares", variance, func(xs []float64) float64 { return stat.Variance(xs, nil) }, 0x2a2a6ce63e88b7a1),
}

func TestSketchBinsAgreeWithTheUsualOnes(t *testing.T) {
	usual, _ := mapping.NewLogarithmicMapping(0.001)
	ours := SketchBins(0.001)
	for x := 1e-12; x < 1e15; x *= 1.0007 {
		bin := ours.Index(x)
		if got, want := ours.Value(bin), usual.Value(usual.Index(x)); !(math.Abs(got/want-1) < 1e-15) {
			t.Fatalf("%v is in the bin of %v, want %v", x, got, want)
		}
	}
}

func TestBloomSize(t *testing.T) {
	for items := uint(1); items < 1e9; items += 1 + items/3 {
		for _, rate := range []float64{0.5, 0.01, 1e-6} {
			bits, hashes := BloomSize(items, rate)
			if wantBits, wantHashes := bloom.EstimateParameters(items, rate); bits != wantBits || hashes != wantHashes {
				t.Errorf("%d items at %v: %d bits and %d hashes, want %d and %d",
					items, rate, bits, hashes, wantBits, wantHashes)
			}
		}
	}
}

func TestStudentQuantileHasTheClosedForms(t *testing.T) {
	for _, p := range []float64{0.01, 0.3, 0.5, 0.6, 0.975, 0.9999} {
		cauchy := math.Copysign(1/math.Tan(math.Pi*min(p, 1-p)), p-0.5)
		for freedom, want := range map[float64]float64{1: cauchy, 2: (2*p - 1) / math.Sqrt(2*p*(1-p))} {
			if got := StudentQuantile(p, freedom); !(math.Abs(got-want) <= 4e-15*max(math.Abs(want), 1)) {
				t.Errorf("quantile %v with %v degrees of freedom is %v, want %v", p, freedom, got, want)
			}
		}
	}
}

func TestStudentAgreesWithGonum(t *testing.T) {
	for _, freedom := range []float64{0.1, 1, 3, 4, 9, 29, 99, 1000, 1e6} {
		law, tolerance := distuv.StudentsT{Sigma: 1, Nu: freedom}, 1e-13*max(freedom/10, 1)
		for _, x := range []float64{-50, -1, 0, 0.5, 2, 7, math.Inf(1)} {
			if got, want := StudentTail(x, freedom), law.Survival(x); !(math.Abs(got-want) <= tolerance*want) {
				t.Errorf("tail at %v with %v degrees of freedom is %v, want %v", x, freedom, got, want)
			}
		}
		if got, want := StudentQuantile(0.975, freedom), law.Quantile(0.975); !(math.Abs(got/want-1) <= tolerance) {
			t.Errorf("quantile with %v degrees of freedom is %v, want %v", freedom, got, want)
		}
	}
}

func TestStudentTailHasPinnedBits(t *testing.T) {
	got := digest(func(rng *rand.Rand) float64 { return StudentTail(spread(rng, -3, 4), float64(1+rng.IntN(60))) })
	if want := uint64(0xa92e5aa8c63bd665); got != want {
		t.Errorf("the digest is %#x, want %#x", got, want)
	}
}
