package claims

import (
	"fmt"
	"slices"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/stats"
)

// A comparison is one of the hypotheses that a claim rests on.
type comparison struct {
	stats.Hypothesis
	setting *setting
	name    string // of a difference: "b minus a"
}

// Judge returns the verdict on a claim, and what was measured. The claim holds
// if all its comparisons do, at every setting, and fails if any one does.
func Judge(d *dataset.Dataset, c Claim) (verdict stats.Verdict, measured string) {
	if c.Inapplicable != "" {
		return notTested(c.Inapplicable)
	}
	settings, lack := settingsOf(d, c)
	if lack != "" {
		return notTested(lack)
	}
	var all []comparison
	for _, at := range settings {
		all = append(all, at.comparisons(c)...)
	}
	if slices.ContainsFunc(all, func(x comparison) bool { return !stats.Defined(x.Mean) }) {
		return notTested("the ratio divides by zero")
	}
	verdicts := map[*setting]stats.Verdict{}
	worst := all[0]
	for _, x := range all {
		v := x.Judge(len(all), d.Exact)
		verdicts[x.setting] = max(verdicts[x.setting], v)
		if v > verdict || v == verdict && x.Slack() < worst.Slack() {
			worst, verdict = x, v
		}
	}
	unit := d.Column(c.Metric).Unit
	measured = measurement(c.Kind, unit, worst)
	if len(settings) > 1 {
		which := "worst"
		if verdict == stats.Holds {
			which = "narrowest"
		}
		measured = fmt.Sprintf("%s%s; %s at %s: %s",
			extremes(c.Kind, unit, all), countVerdicts(verdicts), which, worst.setting.name, measured)
	}
	if worst.N == 1 && !d.Exact {
		measured += "; one repeat cannot tell this from chance"
	}
	return verdict, measured
}

func notTested(reason string) (stats.Verdict, string) {
	return stats.Unclear, "not tested: " + reason
}

// comparisons returns what must be so at one setting for a claim to hold.
func (at *setting) comparisons(c Claim) []comparison {
	sides, low, high := slices.Clone(at.sides), c.Between[0], c.Between[1]
	switch c.Kind {
	case Value:
		return []comparison{{stats.ValueBetween(sides[0].samples, low, high), at, ""}}
	case Ratio:
		return []comparison{{stats.RatioBetween(sides[0].samples, sides[1].samples, low, high), at, ""}}
	case Falls:
		slices.Reverse(sides)
	}
	compare := func(test func(a, b []float64) stats.Hypothesis, a, b side) comparison {
		return comparison{test(a.samples, b.samples), at, a.name + " minus " + b.name}
	}
	// A trend may have level steps, so long as its ends differ.
	step, mayBeLevel := stats.Greater, c.Kind.IsTrend() && len(sides) > 2
	if mayBeLevel {
		step = stats.AtLeast
	}
	var all []comparison
	for i := range len(sides) - 1 {
		all = append(all, compare(step, sides[i+1], sides[i]))
	}
	if mayBeLevel {
		all = append(all, compare(stats.Greater, sides[len(sides)-1], sides[0]))
	}
	return all
}
