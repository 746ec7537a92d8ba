package dataset

import (
	"cmp"
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/stats"
)

// A Column is one metric over all the points.
type Column struct {
	Metric
	// Unit is the one in which the column's means read best.
	Unit      format.Unit
	runs      [][]*Run
	estimates []stats.Estimate // by point
}

func newColumn(metric Metric, runs [][]*Run) *Column {
	c := &Column{Metric: metric, runs: runs, estimates: make([]stats.Estimate, len(runs))}
	means := make([]float64, len(runs))
	for p := range runs {
		c.estimates[p] = stats.Mean(c.Samples(p))
		means[p] = c.estimates[p].Mean
	}
	c.Unit = format.UnitFor(metric.BaseUnit, means)
	return c
}

// At returns the estimate at a point.
func (c *Column) At(point int) stats.Estimate { return c.estimates[point] }

// Sample returns the value in one repeat of a point, or NaN if it has none.
func (c *Column) Sample(point, repeat int) float64 {
	if run := c.runs[point][repeat]; run != nil {
		if x, ok := run.Metrics[c.Name]; ok {
			return x
		}
	}
	return math.NaN()
}

// Samples returns the Sample of each repeat of a point. If the build of any run did not
// know of the column they are all NaN, so that no mean is taken around that run.
func (c *Column) Samples(point int) []float64 {
	if slices.ContainsFunc(c.runs[point], func(r *Run) bool { return r != nil && slices.Contains(r.Lacks, c.Name) }) {
		return slices.Repeat([]float64{math.NaN()}, len(c.runs[point]))
	}
	xs := make([]float64, len(c.runs[point]))
	for repeat := range xs {
		xs[repeat] = c.Sample(point, repeat)
	}
	return xs
}

// Measured returns a new slice of those of the points that have a value.
func (c *Column) Measured(points []int) []int {
	return slices.DeleteFunc(slices.Clone(points), func(p int) bool { return c.At(p).N == 0 })
}

// SortByMean puts points in ascending order of their means.
func (c *Column) SortByMean(points []int) {
	slices.SortStableFunc(points, func(a, b int) int { return cmp.Compare(c.At(a).Mean, c.At(b).Mean) })
}

// Heading returns the column's label and unit, for a table or an axis.
func (c *Column) Heading() string { return format.Heading(c.Label, c.Unit.Symbol) }

// Text returns the estimate at a point, for a sentence: "12.0 ± 1.5 ms".
func (c *Column) Text(point int) string { return c.Unit.Quantity(c.At(point)) }

// MeanText is like Text, without the interval.
func (c *Column) MeanText(point int) string {
	return c.Unit.Quantity(c.At(point).WithoutInterval())
}

// Limits returns the least and the most that the metric can be, which may be
// infinite. A limit that any run has passed is not one.
func (c *Column) Limits() (least, most float64) {
	least, most = 0, 1
	for p := range c.runs {
		for _, x := range c.Samples(p) {
			if stats.Defined(x) {
				least, most = min(least, x), max(most, x)
			}
		}
	}
	if c.Signed || least < 0 {
		least = math.Inf(-1)
	}
	if c.Unbounded || c.BaseUnit != format.Ratio || stats.Gap(most, 1) > 0 {
		return least, math.Inf(1)
	}
	return least, 1
}
