// Package ranking orders the methods of a sweep by its headline, and decides
// where one of them wins. It decides only; package answer finds the words.
//
// A setting is a value of every key but the one that compares methods. The
// points of a setting are rivals. With no such key, each point is a setting of
// its own.
package ranking

import (
	"cmp"
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/stats"
)

// Applies reports whether the sweep compares methods, and the headline has a
// direction by which to tell the best.
func Applies(d *dataset.Dataset) bool { return d.MethodKey() >= 0 && d.Headline.Sign != 0 }

// Settings returns the points of each setting, with the best first and those
// that have no result last.
func Settings(d *dataset.Dataset) [][]int {
	settings := d.GroupByKeys(d.Points(), d.Varied(d.MethodKey()))
	merit := func(p int) float64 { return -d.Headline.Sign * d.Headline.At(p).Mean }
	for _, rivals := range settings {
		// Compare puts NaN below every number.
		slices.SortStableFunc(rivals, func(a, b int) int { return cmp.Compare(merit(b), merit(a)) })
	}
	return settings
}

// Tied reports whether two points have the same headline, up to rounding.
func Tied(d *dataset.Dataset, a, b int) bool {
	return stats.Gap(d.Headline.At(a).Mean, d.Headline.At(b).Mean) == 0
}

// An Outcome says who leads one setting, and how surely.
type Outcome struct {
	Leader, Second int // points
	// Tied says that the two have the same mean.
	Tied bool
	// Tested says that the leader has an interval against every rival.
	Tested bool
	// Clear says that all those intervals lie on the leader's side of zero.
	Clear bool
	// Lead is the paired gap to the second, as a share of the second's mean.
	Lead float64
}

// Outcomes returns the outcome of each of the [Settings] in which at least two
// points have a result.
func Outcomes(d *dataset.Dataset, settings [][]int) []Outcome {
	var outcomes []Outcome
	for _, rivals := range settings {
		if points := d.Headline.Measured(rivals); len(points) >= 2 {
			outcomes = append(outcomes, outcome(d, points))
		}
	}
	return outcomes
}

func outcome(d *dataset.Dataset, points []int) Outcome {
	o := Outcome{Leader: points[0], Second: points[1], Tested: true}
	o.Tied = Tied(d, o.Leader, o.Second)
	o.Clear = !o.Tied
	for _, rival := range points[1:] {
		behind := stats.Difference(d.Headline.Samples(rival), d.Headline.Samples(o.Leader))
		o.Tested = o.Tested && (d.Exact || behind.N > 1)
		o.Clear = o.Clear && (d.Exact || d.Headline.Sign*behind.Mean > behind.CI95)
		if rival == o.Second {
			o.Lead = math.Abs(behind.Mean / d.Headline.At(rival).Mean)
		}
	}
	return o
}

// Flattered returns the leaders of the [Settings] that have more of the caveat
// than one of their rivals.
func Flattered(d *dataset.Dataset, settings [][]int) []int {
	if d.Caveat == nil {
		return nil
	}
	var leaders []int
	for _, rivals := range settings {
		points := d.Headline.Measured(rivals)
		hasLess := func(p int) bool { return d.Caveat.At(p).Mean < d.Caveat.At(points[0]).Mean }
		if slices.ContainsFunc(points, hasLess) {
			leaders = append(leaders, points[0])
		}
	}
	return leaders
}
