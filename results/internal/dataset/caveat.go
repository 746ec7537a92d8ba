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

// WithCaveat puts the caveat straight after the headline, if that is among the
// columns and the caveat applies at any of the points.
func (d *Dataset) WithCaveat(columns []*Column, points []int) []*Column {
	if !slices.Contains(columns, d.Headline) || !d.CaveatApplies(points) {
		return columns
	}
	columns = slices.DeleteFunc(slices.Clone(columns), func(c *Column) bool { return c == d.Caveat })
	return slices.Insert(columns, slices.Index(columns, d.Headline)+1, d.Caveat)
}

// CaveatSentence gives the caveat of each group of points that share a name, with
// a space in front: " Aborted: 0 for a; 12 to 30 for b." It is empty unless the
// caveat applies.
func (d *Dataset) CaveatSentence(points []int, name func(point int) string) string {
	if !d.CaveatApplies(points) {
		return ""
	}
	var parts []string
	for _, group := range sweep.GroupBy(d.Caveat.Measured(points), name) {
		text := d.Caveat.Text(group[0])
		if len(group) > 1 {
			d.Caveat.SortByMean(group)
			text = format.Range(d.Caveat.MeanText(group[0]), d.Caveat.MeanText(group[len(group)-1]))
		}
		if name(group[0]) != "" {
			text += " for " + name(group[0])
		}
		parts = append(parts, text)
	}
	return " " + d.Caveat.Label + ": " + strings.Join(parts, "; ") + "."
}
