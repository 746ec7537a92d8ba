package results

import (
	"fmt"
	"maps"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
)

// idleKeys warns of each swept key whose values all gave the very same metrics, at every
// setting of the other keys, although their runs are different ones.
func idleKeys(plan *Plan, d *dataset.Dataset) (warnings []string) {
	for k, key := range plan.Keys {
		if len(key.Values) > 1 && changesNothing(plan, d, k) {
			warnings = append(warnings,
				fmt.Sprintf("%s has no effect here: each of its values gave the very same "+
					"metrics. Sweep a wider range, "+
					"or look for the setting or the file that decides in its place.", key.Name))
		}
	}
	return warnings
}

func changesNothing(plan *Plan, d *dataset.Dataset, key int) bool {
	first, distinct := map[string]int{}, false // the first point at each setting of the other keys
	for p, point := range plan.Points {
		setting := fmt.Sprint(point.Values[:key], point.Values[key+1:])
		q, seen := first[setting]
		if !seen {
			first[setting] = p
			continue
		}
		if d.SharedRepeats(p, q) == 0 {
			return false
		}
		for repeat := range min(len(d.Runs[p]), len(d.Runs[q])) {
			if a, b := d.Runs[p][repeat], d.Runs[q][repeat]; a != nil && b != nil &&
				!maps.Equal(a.Metrics, b.Metrics) {
				return false
			}
		}
		distinct = distinct || point.Runs[0] != plan.Points[q].Runs[0]
	}
	return distinct
}
