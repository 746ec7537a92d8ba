package results

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestDistributionAgreesWithSorting(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 50 {
		var d Distribution
		samples, sum := make([]float64, 1+rng.IntN(3000)), 0.0
		for i := range samples {
			samples[i] = math.Exp(3*rng.NormFloat64()) * float64(min(1, rng.IntN(20)))
			sum += samples[i]
			d.Add(samples[i])
		}
		if want := sum / float64(len(samples)); math.Abs(d.Mean()-want) > 1e-12*want {
			t.Fatalf("mean %v, want %v", d.Mean(), want)
		}
		slices.Sort(samples)
		c := d.Curve()
		for i, q := range c.Y {
			if want := samples[int(q*float64(len(samples)-1))]; math.Abs(c.X[i]-want) > 0.00101*want {
				t.Fatalf("quantile %v of %d is %v, want %v", q, len(samples), c.X[i], want)
			}
		}
	}
}

func TestUndefinedDistribution(t *testing.T) {
	var empty, spoilt Distribution
	spoilt.Add(1)
	spoilt.Add(math.NaN())
	for _, d := range []*Distribution{&empty, &spoilt} {
		if !math.IsNaN(d.Mean()) || !math.IsNaN(d.Quantile(0.5)) || len(d.Curve().X) > 0 {
			t.Errorf("mean %v, median %v; want NaN", d.Mean(), d.Quantile(0.5))
		}
	}
}

func BenchmarkDistributionAdd(b *testing.B) {
	var d Distribution
	for i := 0; b.Loop(); i++ {
		d.Add(0.01 * float64(1+i%1000))
	}
}
