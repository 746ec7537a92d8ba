package claims

import (
	"fmt"
	"math"
	"strings"

	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/stats"
)

// measurement gives the figures behind a comparison.
func measurement(kind Kind, unit format.Unit, x comparison) string {
	switch kind {
	case Value:
		return unit.Quantity(x.Estimate)
	case Ratio:
		text := ratioText(x.At(0))
		if x.CI95 > 0 {
			text += fmt.Sprintf(" (%s to %s)", ratioText(x.At(-x.CI95)), ratioText(x.At(x.CI95)))
		}
		return text
	}
	means := make([]string, len(x.setting.sides))
	for i, side := range x.setting.sides {
		means[i] = side.name + " gives " + unit.Quantity(stats.Mean(side.samples).WithoutInterval())
	}
	return strings.Join(means, ", ") + "; " + x.name + " is " + unit.Quantity(x.Estimate)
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
	text := "of " + format.Plural(len(verdicts), "setting")
	for v, n := range counts {
		if n > 0 {
			text += fmt.Sprintf(", %s in %d", stats.Verdict(v), n)
		}
	}
	return text
}
