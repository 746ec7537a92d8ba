package claims

import (
	"fmt"
	"math"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/stats"
)

// measurement gives the figures behind a comparison.
func measurement(d *dataset.Dataset, c Claim, x comparison) string {
	unit := d.Column(c.Metric).Unit
	switch c.Kind {
	case Value:
		return unit.Quantity(x.Estimate)
	case Ratio:
		text := ratioText(x.At(0))
		if x.CI95 > 0 {
			text += fmt.Sprintf(" (%s to %s)", ratioText(x.At(-x.CI95)), ratioText(x.At(x.CI95)))
		}
		return text
	}
	text := difference(d, c, x)
	_, share := stats.Change(x.upper.samples, x.lower.samples)
	if x.verdict != stats.Unclear && share != 0 && math.Abs(share) < stats.Negligible {
		text += ", which is too small to matter"
	}
	return text
}

// difference gives the mean of each side of an order or a trend, and then the
// difference that was tested. Values such as numbers follow the key's label, and are
// kept apart from the measurements by words.
func difference(d *dataset.Dataset, c Claim, x comparison) string {
	key, unit := d.Key(c.Key), d.Column(c.Metric).Unit
	name := func(s *side) string { return d.ShortText(s.point, key) }
	means := make([]string, len(x.setting.sides))
	for i, side := range x.setting.sides {
		mean := unit.Quantity(stats.Mean(side.samples).WithoutInterval())
		switch {
		case d.SelfExplanatory(key):
			means[i] = name(&side) + " gives " + mean
		case i == 0:
			means[i] = fmt.Sprintf("it is %s with %s at %s", mean, format.InSentence(d.Keys[key].Label), name(&side))
		default:
			means[i] = mean + " at " + name(&side)
		}
	}
	text := strings.Join(means, ", ")
	if d.SelfExplanatory(key) {
		return fmt.Sprintf("%s; %s minus %s is %s", text, name(x.upper), name(x.lower), unit.Quantity(x.Estimate))
	}
	from, to, change := x.lower, x.upper, x.Estimate
	if c.Kind == Falls {
		from, to, change.Mean = to, from, 0-change.Mean // never a negative zero
	}
	return fmt.Sprintf("%s; from %s to %s it changes by %s", text, name(from), name(to), unit.Quantity(change))
}

// asClause turns a measurement that is a bare figure into a clause.
func asClause(kind Kind, measured string) string {
	if kind == Value || kind == Ratio {
		return "it is " + measured
	}
	return measured
}

// caveat gives the requests that the claim's metric leaves out, if there are any:
// "; but note the aborted requests: 531 (53%) for a; 0 for b".
func caveat(d *dataset.Dataset, c Claim) string {
	points, key := pointsOf(d, c), d.Key(c.Key)
	if !d.CaveatApplies(points) || c.Metric == d.Caveat.Name {
		return ""
	}
	name := func(p int) string {
		if key < 0 {
			return ""
		}
		return d.Name(p, key)
	}
	return "; but note the " + format.InSentence(d.Caveat.Label) + ": " + d.CaveatList(points, name)
}

func ratioText(r float64) string { return format.Grouped(r, 3) }

// extremes gives the least and the greatest of a claim's ratios or values. It is
// empty for other kinds of claim.
func extremes(kind Kind, unit format.Unit, all []comparison) string {
	write := ratioText
	if kind == Value {
		write = func(x float64) string { return unit.Quantity(stats.Estimate{Mean: x, N: 1}) }
	} else if kind != Ratio {
		return ""
	}
	least, most := math.Inf(1), math.Inf(-1)
	for _, x := range all {
		least, most = min(least, x.At(0)), max(most, x.At(0))
	}
	return format.Range(write(least), write(most)) + "; "
}

// countVerdicts counts the settings: "of 6 settings, holds in 4, fails in 2".
func countVerdicts(verdicts map[*setting]stats.Verdict) string {
	var counts [stats.Fails + 1]int
	for _, v := range verdicts {
		counts[v]++
	}
	text := "of " + input.Plural(len(verdicts), "setting")
	for v, n := range counts {
		if n > 0 {
			text += fmt.Sprintf(", %s in %d", stats.Verdict(v), n)
		}
	}
	return text
}
