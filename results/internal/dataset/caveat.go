package dataset

import (
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/sweep"
)

// CaveatApplies reports whether there is a caveat, and it is other than zero at
// any of the points.
func (d *Dataset) CaveatApplies(points []int) bool {
	return d.Caveat != nil && slices.ContainsFunc(points, func(p int) bool {
		return d.Caveat.At(p).N > 0 && d.Caveat.At(p).Mean != 0
	})
}

// WithCaveat puts some of what explains the headline straight after it, if the headline
// is among the columns and the caveat applies at any of the points. Those that are nil
// are left out.
func (d *Dataset) WithCaveat(columns []*Column, points []int, explaining ...*Column) []*Column {
	if !slices.Contains(columns, d.Headline) || !d.CaveatApplies(points) {
		return columns
	}
	explaining = slices.DeleteFunc(explaining, func(c *Column) bool { return c == nil })
	columns = slices.DeleteFunc(slices.Clone(columns), func(c *Column) bool {
		return slices.Contains(explaining, c)
	})
	return slices.Insert(columns, slices.Index(columns, d.Headline)+1, explaining...)
}

// BesideHeadline returns the column that the headline must not be read without, or nil.
func (d *Dataset) BesideHeadline() *Column {
	if i := slices.IndexFunc(d.Columns, func(c *Column) bool { return c.Beside == d.Headline.Name }); i >= 0 {
		return d.Columns[i]
	}
	return nil
}

// shareOfRequests returns a count as a share of each run's requests, or nil if the
// study does not count those.
func (d *Dataset) shareOfRequests(count *Column) *Column {
	requests := d.Column("requests")
	if requests == nil || count.BaseUnit != "" {
		return nil
	}
	metric := Metric{Name: count.Name + "_ratio", Label: count.Label, BaseUnit: format.Ratio}
	shares := make([][]*Run, len(d.Runs))
	for p, runs := range d.Runs {
		shares[p] = make([]*Run, len(runs))
		for repeat, run := range runs {
			if run != nil {
				share := count.Sample(p, repeat) / requests.Sample(p, repeat)
				shares[p][repeat] = &Run{Metrics: map[string]float64{metric.Name: share}}
			}
		}
	}
	return newColumn(metric, shares)
}

// CaveatText gives the caveat of one point, or its range over several, with its
// share of the requests: "12 to 30 (1.2% to 3.0%)". Each point must have a value.
func (d *Dataset) CaveatText(points ...int) string {
	points = slices.Clone(points)
	first, last := 0, len(points)-1
	d.Caveat.SortByMean(points)
	text := d.Caveat.Text(points[first])
	if last > first {
		text = format.Range(d.Caveat.MeanText(points[first]), d.Caveat.MeanText(points[last]))
	}
	if d.CaveatShare == nil || !d.CaveatApplies(points) {
		return text
	}
	points = d.CaveatShare.Measured(points)
	if len(points) == 0 {
		return text
	}
	d.CaveatShare.SortByMean(points)
	least, most := d.CaveatShare.At(points[0]), d.CaveatShare.At(points[len(points)-1])
	return text + " (" + format.Range(format.Share(least.Mean), format.Share(most.Mean)) + ")"
}

// CaveatList gives the caveat of each group of points that share a name: "0 for a;
// 12 to 30 (1.2% to 3.0%) for b". The dataset must have a caveat.
func (d *Dataset) CaveatList(points []int, name func(point int) string) string {
	var parts []string
	for _, group := range sweep.GroupBy(d.Caveat.Measured(points), name) {
		text := d.CaveatText(group...)
		if name(group[0]) != "" {
			text += " for " + name(group[0])
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, "; ")
}

// CaveatSentence is the [Dataset.CaveatList] as a sentence, with a space in front.
// It is empty unless the caveat applies.
func (d *Dataset) CaveatSentence(points []int, name func(point int) string) string {
	if !d.CaveatApplies(points) {
		return ""
	}
	return " " + d.Caveat.Label + ": " + d.CaveatList(points, name) + "."
}
