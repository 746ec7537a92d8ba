package claims

import (
	"fmt"
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/stats"
)

// A comparison is one of the hypotheses that a claim rests on.
type comparison struct {
	stats.Hypothesis
	setting *setting
	// In an order or a trend, upper is the side that is claimed to exceed lower.
	upper, lower *side
	verdict      stats.Verdict
}

// Judge returns the verdict on a claim, and what was measured. The claim holds
// if all its comparisons do, at every setting, and fails if any one does.
//
// An order or a trend also fails if two values that are not neighbours contradict
// it. Such a test can fail in one direction only, so the steps are wrongly found to
// fail at most 2.5% of the time. The distant pairs are a second family, which takes
// the other 2.5% and leaves the steps their power.
func Judge(d *dataset.Dataset, c Claim) (verdict stats.Verdict, measured string) {
	settings, all, lack := judgeSteps(d, c)
	if lack != "" {
		return stats.Unclear, "not tested: " + lack
	}
	verdicts := map[*setting]stats.Verdict{}
	for _, x := range all {
		verdicts[x.setting] = max(verdicts[x.setting], x.verdict)
	}
	family := 0
	for _, at := range settings {
		family += at.distantPairs(c.Kind)
	}
	for _, at := range settings {
		if verdicts[at] != stats.Unclear {
			continue
		}
		if x, found := at.contradiction(c.Kind, family, d.Exact); found {
			all, verdicts[at] = append(all, x), stats.Fails
		}
	}
	worst := all[0]
	for _, x := range all {
		if x.verdict > worst.verdict || x.verdict == worst.verdict && x.Slack() < worst.Slack() {
			worst = x
		}
	}
	measured = measurement(d, c, worst)
	if len(settings) > 1 {
		which := "worst"
		if worst.verdict == stats.Holds {
			which = "narrowest"
		}
		measured = fmt.Sprintf("%s%s; %s at %s, where %s", extremes(c.Kind, d.Column(c.Metric).Unit, all),
			countVerdicts(verdicts), which, worst.setting.name, asClause(c.Kind, measured))
	}
	if worst.N == 1 && !d.Exact {
		measured += "; one repeat cannot tell this from chance"
	}
	return worst.verdict, measured + caveat(d, c)
}

// Holds reports whether [Judge] would find that a claim holds. It takes time linear
// in the number of points.
func Holds(d *dataset.Dataset, c Claim) bool {
	_, all, lack := judgeSteps(d, c)
	return lack == "" && !slices.ContainsFunc(all, func(x comparison) bool { return x.verdict != stats.Holds })
}

// judgeSteps judges all that must be so for a claim to hold, or says why it cannot.
func judgeSteps(d *dataset.Dataset, c Claim) (settings []*setting, all []comparison, lack string) {
	if c.Inapplicable != "" {
		return nil, nil, c.Inapplicable
	}
	settings, lack = settingsOf(d, c)
	if lack != "" {
		return nil, nil, lack
	}
	low, high := testedRange(d, c)
	for _, at := range settings {
		all = append(all, at.comparisons(c.Kind, low, high)...)
	}
	for i, x := range all {
		if !stats.Defined(x.Mean) {
			return nil, nil, "the ratio divides by zero"
		}
		all[i].verdict = x.Judge(len(all), d.Exact)
	}
	return settings, all, ""
}

// testedRange returns a claim's range, less any end that the metric cannot pass. An
// interval may reach beyond such an end, but the truth cannot.
func testedRange(d *dataset.Dataset, c Claim) (low, high float64) {
	low, high = c.Between[0], c.Between[1]
	least, most := d.Column(c.Metric).Limits()
	if low <= least {
		low = math.Inf(-1)
	}
	if high >= most && c.Kind == Value {
		high = math.Inf(1)
	}
	return low, high
}

// comparisons returns what must be so at one setting for a claim to hold.
func (at *setting) comparisons(kind Kind, low, high float64) []comparison {
	switch kind {
	case Value:
		return []comparison{{Hypothesis: stats.ValueBetween(at.sides[0].samples, low, high), setting: at}}
	case Ratio:
		h := stats.RatioBetween(at.sides[0].samples, at.sides[1].samples, low, high)
		return []comparison{{Hypothesis: h, setting: at}}
	}
	var all []comparison
	last := len(at.sides) - 1
	for i := range last {
		all = append(all, at.compare(kind, i, i+1))
	}
	if kind.IsTrend() && last > 1 {
		all = append(all, at.compare(kind, 0, last))
	}
	return all
}

// compare supposes that side i and the later side j of an order or a trend are as
// claimed. A trend may have level steps, so long as its ends differ.
func (at *setting) compare(kind Kind, i, j int) comparison {
	x := comparison{setting: at, lower: &at.sides[i], upper: &at.sides[j]}
	if kind == Falls {
		x.lower, x.upper = x.upper, x.lower
	}
	test := stats.Greater
	if kind.IsTrend() && j-i < len(at.sides)-1 {
		test = stats.AtLeast
	}
	x.Hypothesis = test(x.upper.samples, x.lower.samples)
	return x
}

// distantPairs counts the pairs of sides that [setting.comparisons] leaves out.
func (at *setting) distantPairs(kind Kind) int {
	n := len(at.sides)
	pairs := (n - 1) * (n - 2) / 2
	if kind.IsTrend() && n > 2 {
		pairs--
	}
	return pairs
}

// contradiction returns the distant pair that fails by most, as one of a family of
// so many. It takes time quadratic in the number of sides.
func (at *setting) contradiction(kind Kind, family int, exact bool) (worst comparison, found bool) {
	for i := range at.sides {
		for j := i + 2; j < len(at.sides); j++ {
			if kind.IsTrend() && j-i == len(at.sides)-1 {
				continue
			}
			x := at.compare(kind, i, j)
			if found && x.Slack() >= worst.Slack() {
				continue
			}
			x.verdict = x.Judge(family, exact)
			if x.verdict == stats.Fails {
				worst, found = x, true
			}
		}
	}
	return worst, found
}
