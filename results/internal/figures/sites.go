package figures

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/report"
)

// sitesCaption says what a map of sites counts at some points.
func sitesCaption(d *dataset.Dataset, points []int) string {
	caption := "A disc is a site, and its area is in proportion to the repeats that chose it; " +
		"sites.csv lists them."
	if slices.ContainsFunc(points, func(p int) bool { return d.Sites(p).Repeats < d.Finished(p) }) {
		caption += " Where each repeat generates a topology of its own, only the first is counted."
	}
	return caption
}

// withTally returns the first repeat's network, with each site as large as it was often chosen.
func withTally(n report.Network, tally dataset.Tally) report.Network {
	n.Nodes = slices.Clone(n.Nodes)
	outside := len(tally.Times)
	for i, node := range n.Nodes {
		n.Nodes[i].Size = float64(tally.Times[node.Name])
		if n.Nodes[i].Size > 0 {
			outside--
		}
	}
	if outside > 0 {
		n.Note = strings.TrimPrefix(
			fmt.Sprintf("%s, %d of %d sites", n.Note, len(tally.Times)-outside, len(tally.Times)), ", ")
	}
	return n
}
