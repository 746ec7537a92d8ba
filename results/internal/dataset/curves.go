package dataset

import (
	"cmp"
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/results/internal/stats"
)

// Curves holds the curves of one point, averaged over its repeats as those are read.
// The zero value has none.
type Curves struct {
	plain  map[string]*stats.MeanCurve
	series map[string]*stats.MeanByX
	edges  []float64 // of the bins of the longest run
}

// Add takes a repeat's curve.
func (c *Curves) Add(name string, curve stats.Curve) {
	if c.plain == nil {
		c.plain = map[string]*stats.MeanCurve{}
	}
	if c.plain[name] == nil {
		c.plain[name] = &stats.MeanCurve{}
	}
	c.plain[name].Add(curve)
}

// AddSeries takes a repeat's time series, and the edges of its bins if it gives them.
// A rate is 0 once the repeat has ended.
func (c *Curves) AddSeries(name string, curve stats.Curve, edges []float64, rate bool) {
	if c.series == nil {
		c.series = map[string]*stats.MeanByX{}
	}
	if c.series[name] == nil {
		c.series[name] = &stats.MeanByX{ZeroAfterEnd: rate}
	}
	c.series[name].Add(curve)
	if len(edges) > len(c.edges) {
		c.edges = edges
	}
}

// Drop forgets a curve that not every repeat's build knew of.
func (c *Curves) Drop(name string) {
	delete(c.plain, name)
	delete(c.series, name)
}

// Mean returns the mean of the curves that Add took under a name.
func (c *Curves) Mean(name string) stats.Curve {
	if mean := c.plain[name]; mean != nil {
		return mean.Curve()
	}
	return stats.Curve{}
}

// Series returns the mean of a time series, with the start and the end of the bin
// of each value. Where the runs give no edges, the closest two values of any series
// are taken to be in neighbouring bins.
func (c *Curves) Series(name string) (curve stats.Curve, bins [][2]float64) {
	if c.series[name] == nil {
		return curve, nil
	}
	curve = c.series[name].Curve()
	var width float64
	for _, x := range curve.X {
		if i, _ := slices.BinarySearch(c.edges, x); i > 0 && i < len(c.edges) {
			bins = append(bins, [2]float64{c.edges[i-1], c.edges[i]})
			continue
		}
		if width == 0 {
			width = c.evenWidth()
		}
		half := float64(width / 2)
		bins = append(bins, [2]float64{toNanosecond(x - half), toNanosecond(x + half)})
	}
	return curve, bins
}

func toNanosecond(seconds float64) float64 { return cmp.Or(math.Round(seconds*1e9)/1e9, 0) } // never −0

// evenWidth returns the least gap between the series' times. A lone bin starts at 0.
func (c *Curves) evenWidth() float64 {
	var times []float64
	for _, series := range c.series {
		times = append(times, series.Curve().X...)
	}
	slices.Sort(times)
	times = slices.Compact(times)
	width := 2 * max(times[len(times)-1], -times[0], 1e-9)
	for i := 1; i < len(times); i++ {
		width = min(width, times[i]-times[i-1])
	}
	return width
}
