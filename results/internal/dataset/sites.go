package dataset

import (
	"cmp"
	"maps"
	"slices"
)

// A Tally says how often the repeats of a point chose each site.
type Tally struct {
	Times   map[string]int // by the name of the router
	Repeats int            // that are counted
}

// Sites tallies the nodes that have a size in the network that SiteNetwork names.
func (d *Dataset) Sites(point int) Tally {
	t := Tally{Times: map[string]int{}}
	for _, run := range d.Runs[point] {
		if run == nil || len(run.Networks[d.SiteNetwork].Nodes) == 0 {
			continue
		}
		t.Repeats++
		for _, node := range run.Networks[d.SiteNetwork].Nodes {
			if node.Size > 0 {
				t.Times[node.Name]++
			}
		}
	}
	return t
}

// Ranked returns the sites, from the most often chosen to the least, and then by name.
func (t Tally) Ranked() []string {
	return slices.SortedFunc(maps.Keys(t.Times), func(a, b string) int {
		return cmp.Or(t.Times[b]-t.Times[a], cmp.Compare(a, b))
	})
}
