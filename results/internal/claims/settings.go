package claims

import (
	"cmp"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/stats"
	"github.com/cdnlab/cdnlab/results/internal/sweep"
)

// A side is what a claim compares: a point, or several pooled.
type side struct {
	point   int       // one that has its value of the claim's key
	samples []float64 // by repeat
}

// A setting holds the sides of a claim at one value of every other key.
type setting struct {
	name  string
	sides []side
}

// settingsOf gathers the samples of a claim, or says what it lacks.
func settingsOf(d *dataset.Dataset, c Claim) (settings []*setting, lack string) {
	key, column, points := d.Key(c.Key), d.Column(c.Metric), pointsOf(d, c)
	if len(points) == 0 {
		return nil, "no point meets its conditions"
	}
	if lack := lackingSamples(d, column, points); lack != "" {
		return nil, lack
	}
	others := slices.DeleteFunc(d.Varied(key), func(k int) bool {
		differs := func(p int) bool { return d.Text(p, k) != d.Text(points[0], k) }
		return c.Pooled || !slices.ContainsFunc(points, differs)
	})
	sideName := func(p int) string {
		if key < 0 {
			return ""
		}
		return d.Text(p, key)
	}
	for _, group := range d.GroupByKeys(points, others) {
		pools := sweep.GroupBy(group, sideName)
		if key >= 0 && len(pools) < max(2, len(c.Values)) {
			return nil, "too few values of " + c.Key + " are left to compare"
		}
		slices.SortStableFunc(pools, func(a, b []int) int {
			return cmp.Compare(position(d, c, a[0]), position(d, c, b[0]))
		})
		at := &setting{name: d.Describe(group[0], others)}
		for _, pool := range pools {
			samples := make([][]float64, len(pool))
			for i, p := range pool {
				samples[i] = column.Samples(p)
			}
			at.sides = append(at.sides, side{pool[0], stats.Pool(samples)})
		}
		settings = append(settings, at)
	}
	return settings, ""
}

// pointsOf returns the points that a claim is about.
func pointsOf(d *dataset.Dataset, c Claim) []int {
	conditions := c.Where
	if c.Values != nil {
		conditions = append([]sweep.Key{{Name: c.Key, Values: c.Values}}, conditions...)
	}
	return slices.DeleteFunc(d.Points(), func(p int) bool {
		return slices.ContainsFunc(conditions, func(k sweep.Key) bool {
			return !slices.Contains(k.Values, d.Text(p, d.Key(k.Name)))
		})
	})
}

// lackingSamples says which samples of a column the points do not have, if any.
func lackingSamples(d *dataset.Dataset, column *dataset.Column, points []int) string {
	missing, undefined := 0, 0
	for _, p := range points {
		finished := d.Finished(p)
		missing += len(d.Runs[p]) - finished
		undefined += finished - column.At(p).N
	}
	switch {
	case missing > 0:
		return "it lacks " + input.Plural(missing, "run")
	case undefined > 0:
		return column.Name + " is undefined in " + input.Plural(undefined, "run")
	}
	return ""
}

// position orders the points that a claim compares.
func position(d *dataset.Dataset, c Claim, point int) float64 {
	key := d.Key(c.Key)
	switch {
	case !c.Kind.IsTrend():
		return float64(slices.Index(c.Values, d.Text(point, key)))
	case d.Keys[key].Numeric():
		return d.Keys[key].Numbers[d.Value(point, key)]
	}
	return float64(d.Value(point, key))
}
