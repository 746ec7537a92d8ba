package stats

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func TestIntervalMatchesStudentsTable(t *testing.T) {
	for n, quantile := range map[int]float64{2: 12.706, 5: 2.776, 10: 2.262, 31: 2.042} {
		samples := []float64{math.NaN()}
		for i := range n {
			samples = append(samples, float64(i))
		}
		// The sample variance of 0 … n−1 is n(n+1)/12.
		e := Mean(samples)
		if got := e.CI95 / math.Sqrt(float64(n+1)/12); e.N != n || math.Abs(got-quantile) > 5e-4 {
			t.Errorf("n = %d: t is %v from %d samples, want %v", n, got, e.N, quantile)
		}
	}
}

func TestMeanCurve(t *testing.T) {
	distributions := []Curve{{[]float64{1, 3}, []float64{0, 1}}, {[]float64{3, 7}, []float64{0, 1}}}
	series := []Curve{{[]float64{0, 1}, []float64{2, 4}}, {[]float64{0, 1, 2}, []float64{4, 8, 9}}}
	want := []Curve{{[]float64{2, 5}, []float64{0, 1}}, {[]float64{0, 1, 2}, []float64{3, 6, 9}}}
	mean := func(curves []Curve) Curve {
		var m MeanCurve
		for _, c := range curves {
			m.Add(c)
		}
		return m.Curve()
	}
	if diff := cmp.Diff(want, []Curve{mean(distributions), mean(series)}); diff != "" {
		t.Error(diff)
	}
}

// Two degrees of freedom have the closed form t(p) = (2p−1)·√(2/(4p(1−p))), and
// one has tan(π(p−½)). The rest are from printed tables, to three decimals.
func TestStudentsQuantiles(t *testing.T) {
	for _, c := range []struct {
		p               float64
		n               int
		want, tolerance float64
	}{
		{0.975, 2, math.Tan(math.Pi * 0.475), 1e-8},
		{0.995, 2, math.Tan(math.Pi * 0.495), 1e-8},
		{0.975, 3, 0.95 * math.Sqrt(2/(4*0.975*0.025)), 1e-8},
		{0.995, 5, 4.604, 5e-4},
		{0.995, 11, 3.169, 5e-4},
		{0.9995, 21, 3.850, 5e-4},
		{0.975, 121, 1.980, 5e-4},
	} {
		if got := studentT(c.p, c.n); !(math.Abs(got-c.want) <= c.tolerance) {
			t.Errorf("t(%v) for %d samples is %v, want %v", c.p, c.n, got, c.want)
		}
	}
}

// These are the hours of sleep that ten patients gained from two drugs, as in
// Student (1908). The paired t is 4.062, and the interval 0.700 to 2.460.
var (
	firstDrug  = []float64{0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2}
	secondDrug = []float64{1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4}
)

func near(got, want Estimate) bool {
	return cmp.Equal(got, want, cmpopts.EquateApprox(0, 5e-4), cmpopts.EquateNaNs())
}

func TestPairedEstimates(t *testing.T) {
	nan, sleep := math.NaN(), Estimate{1.58, 0.880, 10}
	if got := Difference(secondDrug, firstDrug); !near(got, sleep) {
		t.Errorf("the difference is %v, want %v", got, sleep)
	}
	if got, share := Change(secondDrug, firstDrug); !near(got, sleep) || math.Abs(share-1.58/0.75) > 1e-9 {
		t.Errorf("the change is %v, a share of %v", got, share)
	}
	// Only the first repeat has both, so the base's mean is 10.
	got, share := Change([]float64{12, nan, 5, 7}, []float64{10, 90, nan})
	if !near(got, Estimate{2, nan, 1}) || share != 0.2 {
		t.Errorf("with gaps the change is %v, a share of %v", got, share)
	}
	tenth := 0.1
	if got, _ := Change([]float64{3 * tenth, 1}, []float64{0.3, 1}); got != (Estimate{0, 0, 2}) {
		t.Errorf("rounding gives a change of %v", got)
	}
	if got := Pool([][]float64{{1, 2, 3}, {3, 8}}); !slices.Equal(got, []float64{2, 5}) {
		t.Errorf("pooling gives %v", got)
	}
}

// The numbers 1 to n have the mean (n+1)/2 and the standard error √((n+1)/12).
// The offset would ruin a plain sum of squares.
func TestRunningEstimate(t *testing.T) {
	const offset = 1e9
	nan := math.NaN()
	var r Running
	for n, want := range []Estimate{
		{nan, nan, 0},
		{offset + 1, nan, 1},
		{offset + 1.5, 12.706 * math.Sqrt(3.0/12), 2},
		{offset + 2, 4.303 * math.Sqrt(4.0/12), 3},
		{offset + 2.5, 3.182 * math.Sqrt(5.0/12), 4},
	} {
		if got := r.Estimate(); !near(got, want) || got.Precise(1) != (n > 1) {
			t.Errorf("after %d samples: got %v, want %v", n, got, want)
		}
		r.Add(math.Inf(1))
		r.Add(offset + float64(n+1))
	}
}

// With nine degrees of freedom, the t of 4.062 lies between t(0.9975) = 3.690 and
// t(0.999) = 4.297. It thus refutes one of 10 hypotheses, but not one of 25.
func TestVerdicts(t *testing.T) {
	// The ratios 0.4, 0.5 and 0.625 have the interval 0.5 × 1.25^±2.4841.
	a, b := []float64{4, 25, 56.25}, []float64{10, 50, 90}
	for _, c := range []struct {
		name   string
		h      Hypothesis
		family int
		exact  bool
		want   Verdict
	}{
		{"greater", Greater(secondDrug, firstDrug), 1, false, Holds},
		{"greater among many", Greater(secondDrug, firstDrug), 1000, false, Holds},
		{"reversed among 10", Greater(firstDrug, secondDrug), 10, false, Fails},
		{"reversed among 25", Greater(firstDrug, secondDrug), 25, false, Unclear},
		{"equal is not greater", Greater(a, a), 1, false, Fails},
		{"equal is at least", AtLeast(a, a), 1, false, Holds},
		{"one repeat", Greater(b[:1], a[:1]), 1, false, Unclear},
		{"one exact repeat", Greater(b[:1], a[:1]), 1, true, Holds},
		// The first drug's own interval is −0.530 to 2.030.
		{"value inside", ValueBetween(firstDrug, -0.531, 2.031), 1, false, Holds},
		{"value across an end", ValueBetween(firstDrug, -0.529, 9), 1, false, Unclear},
		{"value outside", ValueBetween(firstDrug, 2.031, 9), 1, false, Fails},
		{"ratio inside", RatioBetween(a, b, 0.287, 0.871), 1, false, Holds},
		{"ratio across an end", RatioBetween(a, b, 0.288, 1), 1, false, Unclear},
		{"ratio outside", RatioBetween(a, b, 0, 0.287), 1, false, Fails},
	} {
		if got := c.h.Judge(c.family, c.exact); got != c.want {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}
