package results

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/results/internal/answer"
	"github.com/cdnlab/cdnlab/results/internal/claims"
	"github.com/cdnlab/cdnlab/results/internal/stats"
)

var (
	claimMethods = Key{Name: "method", Values: []string{"a", "b"}}
	claimSizes   = Key{Name: "size", Values: []string{"3", "1", "2"}, Numbers: []float64{3, 1, 2}}
	aBelowB      = Claim{Metric: "cost", Kind: ClaimOrder, Key: "method", Values: []string{"a", "b"}}
)

func aOverB(low, high float64) Claim {
	c := aBelowB
	c.Kind, c.Between = ClaimRatio, [2]float64{low, high}
	return c
}

// A study is a plan and its runs, by point and repeat, with no folder.
type study struct {
	*Plan
	runs [][]*Run
}

func (s *study) judge(c Claim) (stats.Verdict, string) {
	return claims.Judge(s.dataset(s.runs), c.internal())
}

func (s *study) answer() string { return answer.Of(s.dataset(s.runs)) }

const holds, unclear, fails = stats.Holds, stats.Unclear, stats.Fails

// costs returns a study with the given samples at each point. An infinite one
// stands for a run that is missing.
func costs(samples [][]float64, keys ...Key) *study {
	s := &study{Plan: planOf(len(samples[0]), keys...), runs: make([][]*Run, len(samples))}
	s.Metrics, s.Headline, s.Figures = []Metric{{Name: "cost", Better: Lower}}, "cost", nil
	for p, xs := range samples {
		s.runs[p] = make([]*Run, len(xs))
		for r, x := range xs {
			if !math.IsInf(x, 0) {
				s.runs[p][r] = &Run{ID: s.Points[p].Runs[r], Metrics: Values{"cost": x}}
			}
		}
	}
	return s
}

// With three repeats, t(0.975) is 4.3027, so samples m−1, m and m+1 have the
// interval m ± 2.4841. Among three comparisons, t(1 − 0.025/3) is 7.6488: ± 4.4160.
func TestVerdictsAgainstClosedForms(t *testing.T) {
	around := func(m float64) []float64 { return []float64{m - 1, m, m + 1} }
	base, zero := []float64{10, 50, 90}, []float64{0, 0, 0}
	plus := func(m float64) []float64 { return []float64{9 + m, 50 + m, 91 + m} }
	value := func(low, high float64) Claim {
		return Claim{Metric: "cost", Kind: ClaimValue, Between: [2]float64{low, high}}
	}
	one, two, sizes := []Key{claimMethods}, []Key{claimSizes, claimMethods}, []Key{claimSizes}
	rises, pooled, kept := Claim{Metric: "cost", Kind: ClaimRises, Key: "size"}, aBelowB, aBelowB
	falls := rises
	falls.Kind, pooled.Pooled, kept.Where = ClaimFalls, true, []Key{{Name: "size", Values: []string{"3", "1"}}}
	// The ratios 0.4, 0.5 and 0.625 have the interval 0.5 × 1.25^±2.4841.
	halves := [][]float64{{4, 25, 56.25}, base}
	for _, c := range []struct {
		name     string
		claim    Claim
		keys     []Key
		samples  [][]float64
		want     stats.Verdict
		measured string
	}{
		{"paired", aBelowB, one, [][]float64{base, plus(2.49)}, holds, "a gives 50, b gives 52.49; b minus a is 2.5 ± 2.5"},
		{"just short", aBelowB, one, [][]float64{base, plus(2.48)}, unclear, ""},
		{"nearly reversed", aBelowB, one, [][]float64{base, plus(-2.48)}, unclear, ""},
		{"reversed", aBelowB, one, [][]float64{base, plus(-2.49)}, fails, ""},
		{"tied", aBelowB, one, [][]float64{base, base}, fails, ""},
		{"every setting", aBelowB, two, [][]float64{base, plus(2.49), base, plus(3), base, plus(3)}, holds, "of 3 settings, holds in 3; narrowest at size: 3"},
		{"corrected", aBelowB, two, [][]float64{base, plus(9), base, plus(9), base, plus(-4.41)}, unclear, "holds in 2, unclear in 1; worst at size: 2, where a gives 50, b"},
		{"despite correction", aBelowB, two, [][]float64{base, plus(9), base, plus(9), base, plus(-4.42)}, fails, "holds in 2, fails in 1"},
		{"pooled", pooled, two, [][]float64{base, plus(9), base, plus(9), base, plus(-6)}, holds, "b minus a is 4.0 ± 2.5"},
		{"where", kept, two, [][]float64{base, plus(9), base, plus(9), base, {math.Inf(1), 0, 0}}, holds, "of 2 settings"},
		{"missing", aBelowB, one, [][]float64{base, {math.Inf(1), 500, 540}}, unclear, "it lacks 1 run"},
		{"undefined", aBelowB, one, [][]float64{base, {math.NaN(), 500, 540}}, unclear, "cost is undefined in 1 run"},
		{"one repeat", aBelowB, one, [][]float64{{1}, {100}}, unclear, "one repeat cannot tell"},
		{"ratio", aOverB(0.287, 0.871), one, halves, holds, "0.500 (0.287 to 0.870)"},
		{"ratio across an end", aOverB(0.288, 1), one, halves, unclear, ""},
		{"ratio outside", aOverB(0.871, 1), one, halves, fails, ""},
		{"ratio of zero", aOverB(0, 0.1), one, [][]float64{zero, base}, holds, "0.000"},
		{"ratio to zero", aOverB(0, 9), one, [][]float64{base, {0, 1, 1}}, unclear, "divides by zero"},
		{"value", value(7.51, 12.49), nil, [][]float64{around(10)}, holds, "10.0 ± 2.5"},
		{"value across an end", value(0, 12.48), nil, [][]float64{around(10)}, unclear, ""},
		{"value outside", value(0, 7.51), nil, [][]float64{around(10)}, fails, ""},
		{"trend by number", rises, sizes, [][]float64{{30, 31, 32}, around(10), around(20)}, holds, "it is 10 with size at 1, 20 at 2, 31 at 3; from 1 to 2 it changes by 10"},
		{"other way", falls, sizes, [][]float64{{30, 31, 32}, around(10), around(20)}, fails, ""},
		{"plateau", falls, sizes, [][]float64{zero, around(10), zero}, holds, ""},
		{"flat", falls, sizes, [][]float64{zero, zero, zero}, fails, ""},
		{"hump", rises, sizes, [][]float64{around(15), around(10), around(20)}, fails, "from 2 to 3 it changes by -5"},
	} {
		if got, measured := costs(c.samples, c.keys...).judge(c.claim); got != c.want || !strings.Contains(measured, c.measured) {
			t.Errorf("%s: got %v (%s), want %v (%s)", c.name, got, measured, c.want, c.measured)
		}
	}
}

func TestAnExactStudyNeedsOneRepeat(t *testing.T) {
	tenth := 0.1
	for _, c := range []struct {
		samples     [][]float64
		order, same stats.Verdict
		answer      string
	}{
		{[][]float64{{1}, {2}}, holds, fails, "a gives the lowest cost, 50% below b."},
		{[][]float64{{0.3}, {tenth * 3}}, fails, holds, "There is no winner: a ties with b for the lowest cost."},
		{[][]float64{{1}, {2}, {1}, {2}, {3}, {3}}, fails, fails, "a gives the lowest cost in 2 of 3 settings; the rest are ties."},
		{[][]float64{{1}, {1}, {tenth * 3}, {0.3}, {3}, {3}}, fails, holds, "There is no winner: a ties with b for the lowest cost in every setting."},
	} {
		s := costs(c.samples, []Key{claimSizes, claimMethods}[1-len(c.samples)/6:]...)
		s.Exact = true
		order, _ := s.judge(aBelowB)
		if same, _ := s.judge(aOverB(1, 1)); order != c.order || same != c.same || s.answer() != c.answer {
			t.Errorf("%v: the order %v, the ratio %v, and the answer is %q", c.samples, order, same, s.answer())
		}
	}
}

func TestAnswerWithoutMethodsGivesTrends(t *testing.T) {
	s := costs([][]float64{{30}, {25}, {10}, {5}, {20}, {15}}, claimSizes, Key{Name: "rate", Values: []string{"1", "2"}, Numbers: []float64{1, 2}})
	want := "The cost ranges from 5 to 30."
	if got := s.answer(); got != want {
		t.Errorf("one random repeat: got %q", got)
	}
	if s.Exact = true; s.answer() != want+" On average it rises with size, and falls with rate." {
		t.Errorf("exact: got %q", s.answer())
	}
}

// At the very edge of a claim, each verdict should be given in 2.5% of draws.
// Over several settings, fails should be no more common, and holds far less.
func TestVerdictsKeepTheirErrorRates(t *testing.T) {
	const draws, repeats, edge = 4000, 4, 0.025
	margin := 3.5 * math.Sqrt(edge*(1-edge)/draws)
	rng := rand.New(rand.NewPCG(9, 9))
	add, scale := func(shared, own float64) float64 { return shared + own }, func(shared, own float64) float64 { return math.Exp(shared + own/10) }
	for _, c := range []struct {
		claim Claim
		keys  []Key
		value func(shared, own float64) float64
		holds float64
	}{
		{aBelowB, []Key{claimMethods}, add, edge},
		{aOverB(1, 100), []Key{claimMethods}, scale, edge},
		{aBelowB, []Key{claimSizes, claimMethods}, add, 0},
	} {
		var shares [fails + 1]float64
		for range draws {
			samples := make([][]float64, 4*len(c.keys)-2)
			for range repeats {
				shared := 5 * rng.NormFloat64()
				for p := range samples {
					samples[p] = append(samples[p], c.value(shared, rng.NormFloat64()))
				}
			}
			v, _ := costs(samples, c.keys...).judge(c.claim)
			shares[v] += 1.0 / draws
		}
		if math.Abs(shares[holds]-c.holds) > margin || math.Abs(shares[fails]-edge) > margin {
			t.Errorf("%s over %d keys: holds in %.4f and fails in %.4f", c.claim.Kind, len(c.keys), shares[holds], shares[fails])
		}
	}
}

func TestClaimsReachTheFolderAndLeaveWithThePlan(t *testing.T) {
	s, dir, c := costs([][]float64{{1, 1}, {2, 2}}, claimMethods), t.TempDir(), aBelowB
	c.Text = "=SUM(<b>a</b>)\x1b"
	s.Claims = []Claim{c}
	var runs []Run
	for _, run := range slices.Concat(s.runs...) {
		runs = append(runs, *run)
	}
	var printed strings.Builder
	must(t, build(t, dir, s.Plan, runs).Print(&printed))
	want := [][]string{{"claim", "stated", "measured", "verdict"}, {"'" + c.Text, "cost by method: a < b", "a gives 1, b gives 2; b minus a is 1", "holds"}}
	if got := readCSV(t, dir, claimsFile); !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("claims.csv is %q", got)
	}
	if !strings.Contains(printed.String(), "holds    =SUM(<b>a</b>) \n") || !strings.Contains(read(t, dir, reportFile), "=SUM(&lt;b&gt;a") {
		t.Errorf("the claim is not shown as text in the report, or in:\n%s", &printed)
	}
	s.Claims = nil
	build(t, dir, s.Plan, nil)
	if _, err := os.Stat(filepath.Join(dir, claimsFile)); err == nil {
		t.Error("claims.csv outlived its claims")
	}
}

func TestAPlanRefusesABadClaim(t *testing.T) {
	for want, change := range map[string]func(*Claim){
		"give an order":      func(c *Claim) { c.Values = c.Values[:1] },
		"the lower first":    func(c *Claim) { c.Between[0] = 1 },
		"the plan's metrics": func(c *Claim) { c.Metric = "price" },
		"not a swept key":    func(c *Claim) { c.Where = []Key{claimSizes} },
		`no value "c"`:       func(c *Claim) { c.Values = []string{"a", "c"} },
	} {
		p := costs([][]float64{{1}, {2}}, claimMethods).Plan
		p.Claims = []Claim{aBelowB}
		change(&p.Claims[0])
		if err := p.validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// The middle value is too noisy for either step to tell, but c lies m ± 2.4841 from a.
func TestDistantPairsCanRefuteAnOrderOrATrend(t *testing.T) {
	three := Key{Name: "method", Values: []string{"a", "b", "c"}}
	four := Key{Name: "size", Values: []string{"1", "2", "3", "4"}, Numbers: []float64{1, 2, 3, 4}}
	order := Claim{Metric: "cost", Kind: ClaimOrder, Key: "method", Values: three.Values}
	rises := Claim{Metric: "cost", Kind: ClaimRises, Key: "size"}
	falls := Claim{Metric: "cost", Kind: ClaimFalls, Key: "size"}
	base, noisy := []float64{10, 50, 90}, []float64{90, 50, 10}
	plus := func(m float64) []float64 { return []float64{9 + m, 50 + m, 91 + m} }
	for _, c := range []struct {
		claim    Claim
		key      Key
		samples  [][]float64
		want     stats.Verdict
		measured string
	}{
		{order, three, [][]float64{base, noisy, plus(-2.49)}, fails, "c minus a is -2.5 ± 2.5"},
		{order, three, [][]float64{base, noisy, plus(-2.48)}, unclear, ""},
		// A trend of four has two distant pairs, and t(1 − 0.025/2) is 6.2053: ± 3.5827.
		{rises, four, [][]float64{base, noisy, plus(-3.59), noisy}, fails, "from 1 to 3 it changes by -3.6"},
		{rises, four, [][]float64{base, noisy, plus(-3.58), noisy}, unclear, ""},
		{falls, four, [][]float64{base, noisy, plus(3.59), noisy}, fails, "from 1 to 3 it changes by 3.6"},
		{rises, four, [][]float64{base, noisy, base, noisy}, unclear, ""},
	} {
		got, measured := costs(c.samples, c.key).judge(c.claim)
		if got != c.want || !strings.Contains(measured, c.measured) {
			t.Errorf("%v: got %v (%s), want %v (%s)", c.samples, got, measured, c.want, c.measured)
		}
	}
}

// Eight equal methods are the worst case for an order: all 28 pairs are at its edge.
func TestManyPairsSeldomFailByChance(t *testing.T) {
	const draws = 2000
	key := Key{Name: "method", Values: strings.Split("abcdefgh", "")}
	rng, failed := rand.New(rand.NewPCG(7, 7)), 0
	for range draws {
		samples := make([][]float64, len(key.Values))
		for p := range samples {
			samples[p] = []float64{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}
		}
		order := Claim{Metric: "cost", Kind: ClaimOrder, Key: key.Name, Values: key.Values}
		if v, _ := costs(samples, key).judge(order); v == fails {
			failed++
		}
	}
	if share := float64(failed) / draws; share > 0.05+2*math.Sqrt(0.05*0.95/draws) {
		t.Errorf("the order fails in %.3f of draws", share)
	}
}

func TestAnEndThatTheMetricCannotPassNeedsNoTest(t *testing.T) {
	few, nearlyAll := []float64{1, 2, 4}, []float64{0.99, 0.98, 0.96}
	for _, c := range []struct {
		metric    Metric
		samples   []float64
		low, high float64
		want      stats.Verdict
	}{
		{Metric{}, few, 0, 1000, holds},
		{Metric{}, few, -1, 1000, holds},
		{Metric{}, few, 0.1, 1000, unclear},
		{Metric{}, few, 0, 5, unclear},
		{Metric{Signed: true}, few, 0, 1000, unclear},
		{Metric{}, []float64{-1, 2, 4}, 0, 1000, unclear},
		{Metric{Unit: Ratio}, nearlyAll, 0.5, 1, holds},
		{Metric{Unit: Ratio}, nearlyAll, 0.5, 0.999, unclear},
		{Metric{Unit: Ratio, Unbounded: true}, nearlyAll, 0.5, 1, unclear},
		{Metric{Unit: Seconds}, nearlyAll, 0.5, 1, unclear},
	} {
		s := costs([][]float64{c.samples})
		s.Metrics[0], s.Metrics[0].Name = c.metric, "cost"
		got, _ := s.judge(Claim{Metric: "cost", Kind: ClaimValue, Between: [2]float64{c.low, c.high}})
		if got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
	if got, _ := costs([][]float64{{0, 1, 4}, {90, 90, 90}}, claimMethods).judge(aOverB(0, 0.5)); got != holds {
		t.Errorf("a ratio from 0 is %v", got)
	}
}

// withAborts gives each run 1,000 requests, and each point so many aborted.
func (s *study) withAborts(aborted ...float64) *study {
	s.Metrics = append(s.Metrics, Metric{Name: "requests"}, Metric{Name: "aborted", Label: "Aborted requests"})
	s.Caveat = "aborted"
	for p, runs := range s.runs {
		for _, run := range runs {
			run.Metrics["requests"], run.Metrics["aborted"] = 1000, aborted[p]
		}
	}
	return s
}

func TestAVerdictGivesTheAbortedRequests(t *testing.T) {
	samples, plain := [][]float64{{1, 1}, {2, 2}}, "a gives 1, b gives 2; b minus a is 1"
	for aborted, want := range map[float64]string{
		0:   plain,
		531: plain + "; but note the aborted requests: 531 (53%) for a; 0 for b",
		999: plain + "; but note the aborted requests: 999 (99.9%) for a; 0 for b",
	} {
		if _, got := costs(samples, claimMethods).withAborts(aborted, 0).judge(aBelowB); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
