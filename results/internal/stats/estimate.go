package stats

import (
	"math"
	"slices"
	"sync"

	"github.com/cdnlab/cdnlab/internal/portable"
)

// Defined reports whether x is a value, and neither NaN nor an infinity.
func Defined(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// An Estimate is a mean over N repeats, and the half-width of its 95% interval.
// The interval is NaN with fewer than two repeats, and the mean with none.
type Estimate struct {
	Mean, CI95 float64
	N          int
}

// Mean takes the defined samples as independent and normal, and gives their
// mean with Student's interval, t(0.975, n−1)·s/√n.
func Mean(samples []float64) Estimate {
	xs := slices.DeleteFunc(slices.Clone(samples), func(x float64) bool { return !Defined(x) })
	n := len(xs)
	switch {
	case n == 0:
		return Estimate{math.NaN(), math.NaN(), 0}
	case n == 1:
		return Estimate{xs[0], math.NaN(), 1}
	case slices.Min(xs) == slices.Max(xs): // exact, where a sum would round
		return Estimate{xs[0], 0, n}
	}
	mean, squares := portable.MeanAndSquares(xs)
	deviation := math.Sqrt(squares / float64(n-1))
	return Estimate{mean, t975(n) * (deviation / math.Sqrt(float64(n))), n}
}

// WithoutInterval returns the estimate with its mean alone.
func (e Estimate) WithoutInterval() Estimate { return Estimate{e.Mean, math.NaN(), e.N} }

// Precise reports whether the estimate has an interval, and its half-width is
// at most that share of the mean.
func (e Estimate) Precise(share float64) bool { return e.CI95 <= share*math.Abs(e.Mean) }

// A Running estimate takes samples one at a time, by Welford's method. The zero
// value has none.
type Running struct{ n, mean, squares float64 }

// Add takes a sample, unless it is undefined.
func (r *Running) Add(x float64) {
	if !Defined(x) {
		return
	}
	step := x - r.mean
	r.n++
	r.mean += step / r.n
	r.squares += float64(step * (x - r.mean)) // the conversion keeps it unfused on every CPU
}

// Estimate returns what [Mean] gives for the samples so far, up to rounding.
func (r *Running) Estimate() Estimate {
	switch r.n {
	case 0:
		return Estimate{math.NaN(), math.NaN(), 0}
	case 1:
		return Estimate{r.mean, math.NaN(), 1}
	}
	return Estimate{r.mean, t975(int(r.n)) * math.Sqrt(r.squares/(r.n-1)/r.n), int(r.n)}
}

// studentT returns the quantile p of Student's t for n samples, which have n−1
// degrees of freedom.
func studentT(p float64, n int) float64 {
	return portable.StudentQuantile(p, float64(n-1))
}

// t975Cache keeps t975 by n, since each takes a numerical inversion.
var t975Cache sync.Map

// t975 returns the factor of a 95% interval over n samples.
func t975(n int) float64 {
	t, ok := t975Cache.Load(n)
	if !ok {
		t = studentT(0.975, n)
		t975Cache.Store(n, t)
	}
	return t.(float64)
}
