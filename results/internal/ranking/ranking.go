// Package ranking orders the methods of a sweep by its headline, and decides
// where one of them wins. It decides only; package answer finds the words.
//
// A setting is a value of every key but the one that compares methods. The
// points of a setting are rivals. With no such key, each point is a setting of
// its own. Rivals are compared only on the repeats that they share, since repeats
// often differ by more than methods do.
package ranking

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/stats"
	"github.com/cdnlab/cdnlab/results/internal/sweep"
)

// Applies reports whether the sweep compares methods, and the headline has a
// direction by which to tell the best.
func Applies(d *dataset.Dataset) bool { return d.MethodKey() >= 0 && d.Headline.Sign != 0 }

// A Setting is a set of rivals.
type Setting struct {
	// Points have the best first if they are Ranked, and last those whose runs all
	// leave the headline undefined. Otherwise they are in the order of the sweep.
	Points []int
	// Ranked says that the rivals are [Comparable], and that none beats the first.
	Ranked bool
}

// Settings returns every setting of the sweep.
func Settings(d *dataset.Dataset) []Setting {
	var settings []Setting
	for _, rivals := range d.GroupByKeys(d.Points(), d.Varied(d.MethodKey())) {
		settings = append(settings, rank(d, rivals))
	}
	return settings
}

func rank(d *dataset.Dataset, rivals []int) Setting {
	if !Comparable(d, rivals) {
		return Setting{Points: rivals}
	}
	points := d.Headline.Measured(rivals)
	cost := func(p int) float64 { return d.Headline.Sign * d.Headline.At(p).Mean }
	if len(byRepeats(d, points)) > 1 {
		// The means are over different repeats, so each pair is compared on its own.
		defeats := map[int]float64{}
		for _, p := range points {
			for _, rival := range points {
				if beats(d, rival, p) {
					defeats[p]++
				}
			}
		}
		cost = func(p int) float64 { return defeats[p] }
		if !slices.ContainsFunc(points, func(p int) bool { return defeats[p] == 0 }) {
			return Setting{Points: rivals}
		}
	}
	slices.SortStableFunc(points, func(a, b int) int { return cmp.Compare(cost(a), cost(b)) })
	undefined := slices.DeleteFunc(rivals, func(p int) bool { return d.Headline.At(p).N > 0 })
	return Setting{Points: append(points, undefined...), Ranked: true}
}

// Comparable reports whether none of the points awaits its first headline, and every
// two that have one share a repeat of it.
func Comparable(d *dataset.Dataset, points []int) bool {
	if slices.ContainsFunc(points, func(p int) bool {
		return d.Headline.At(p).N == 0 && d.Finished(p) < len(d.Runs[p])
	}) {
		return false
	}
	groups := byRepeats(d, d.Headline.Measured(points))
	for i, a := range groups {
		for _, b := range groups[:i] {
			if difference, _ := change(d, a[0], b[0]); difference.N == 0 {
				return false
			}
		}
	}
	return true
}

// byRepeats groups the points that have the headline in the same repeats.
func byRepeats(d *dataset.Dataset, points []int) [][]int {
	return sweep.GroupBy(points, func(p int) string {
		var repeats []int
		for repeat, x := range d.Headline.Samples(p) {
			if stats.Defined(x) {
				repeats = append(repeats, repeat)
			}
		}
		return fmt.Sprint(repeats)
	})
}

// change is the [stats.Change] of the headline from a base to a point.
func change(d *dataset.Dataset, point, base int) (difference stats.Estimate, share float64) {
	return stats.Change(d.Headline.Samples(point), d.Headline.Samples(base))
}

// beats reports whether a has the better mean over the repeats that it shares with b.
func beats(d *dataset.Dataset, a, b int) bool {
	difference, _ := change(d, a, b)
	return d.Headline.Sign*difference.Mean < 0 && !Tied(d, a, b)
}

// Tied reports whether two points have the same mean headline over the repeats
// that they share, up to rounding.
func Tied(d *dataset.Dataset, a, b int) bool {
	difference, share := change(d, a, b)
	return difference.Mean == 0 || stats.Defined(share) && stats.Gap(1+share, 1) == 0
}

// Flattered returns the leaders of the ranked settings that have more of the caveat
// than one of their rivals.
func Flattered(d *dataset.Dataset, settings []Setting) []int {
	if d.Caveat == nil {
		return nil
	}
	var leaders []int
	for _, s := range settings {
		points := d.Headline.Measured(s.Points)
		hasLess := func(p int) bool {
			return stats.Difference(d.Caveat.Samples(p), d.Caveat.Samples(points[0])).Mean < 0
		}
		if s.Ranked && slices.ContainsFunc(points, hasLess) {
			leaders = append(leaders, points[0])
		}
	}
	return leaders
}
