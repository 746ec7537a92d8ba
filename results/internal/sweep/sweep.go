// Package sweep names and groups the points of a sweep. It knows nothing of
// what was measured at them.
//
// Points and keys are given by their indices, and an absent key is -1.
package sweep

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Key is a swept setting. The type results.Key explains its fields.
type Key struct {
	Name    string
	Label   string
	Values  []string
	Numbers []float64
	Unit    string
	Named   bool
	ByUnit  []Key
}

// Numeric reports whether the key's values have places on an axis.
func (k Key) Numeric() bool { return len(k.Numbers) > 0 }

// A Sweep is a list of points, each of which has one value of every key.
type Sweep struct {
	Keys   []Key      // each has a Label
	points [][]int    // by point and key, an index into the key's Values
	short  [][]string // by key, its Values cut down to what differs

	selfExplanatory []bool // by key
	numbers         []numberColumn
}

// New returns the sweep whose points have the given indices into each key's
// Values. A key with no Label is labelled with its Name.
func New(keys []Key, points [][]int) *Sweep {
	s := &Sweep{points: points}
	for k, key := range keys {
		key.Label = cmp.Or(key.Label, key.Name)
		short := key.Values
		if !key.Named {
			short = shorten(key.Values)
		}
		s.Keys, s.short = append(s.Keys, key), append(s.short, short)
		s.selfExplanatory = append(s.selfExplanatory, key.selfExplanatory())
		s.numbers = append(s.numbers, numberColumns(k, key)...)
	}
	return s
}

// Len returns the number of points.
func (s *Sweep) Len() int { return len(s.points) }

// Points returns a new slice of all the points, in order.
func (s *Sweep) Points() []int {
	points := make([]int, len(s.points))
	for i := range points {
		points[i] = i
	}
	return points
}

// Key returns the key of that name, or -1.
func (s *Sweep) Key(name string) int {
	return slices.IndexFunc(s.Keys, func(k Key) bool { return k.Name == name })
}

// Value returns a point's value of a key, as an index into the key's Values.
func (s *Sweep) Value(point, key int) int { return s.points[point][key] }

// Text returns a point's value of a key, as the user wrote it.
func (s *Sweep) Text(point, key int) string { return s.Keys[key].Values[s.Value(point, key)] }

// ShortText returns a point's value of a key, for a reader who sees the others too.
func (s *Sweep) ShortText(point, key int) string { return s.short[key][s.Value(point, key)] }

// ShortValue is like ShortText, for an index into the key's Values.
func (s *Sweep) ShortValue(key, value int) string { return s.short[key][value] }

// Describe names a point by some keys: "Storage: 5%, Loss: 0.01".
func (s *Sweep) Describe(point int, keys []int) string {
	parts := make([]string, len(keys))
	for i, k := range keys {
		parts[i] = s.Keys[k].Label + ": " + s.ShortText(point, k)
	}
	return strings.Join(parts, ", ")
}

// RunName names a run in messages: "cdn.storage=5%, repeat 2".
func (s *Sweep) RunName(point, repeat int) string {
	var b strings.Builder
	for k, key := range s.Keys {
		fmt.Fprintf(&b, "%s=%s, ", key.Name, s.Text(point, k))
	}
	return fmt.Sprintf("%srepeat %d", b.String(), repeat)
}

// Header returns the header of a CSV file: the keys' names, then further columns.
func (s *Sweep) Header(columns ...string) []string {
	names := make([]string, len(s.Keys), len(s.Keys)+len(columns))
	for k, key := range s.Keys {
		names[k] = key.Name
	}
	return append(names, columns...)
}

// Row returns a row of a CSV file: a point's values, then further cells.
func (s *Sweep) Row(point int, cells ...string) []string {
	row := make([]string, len(s.Keys), len(s.Keys)+len(cells))
	for k := range s.Keys {
		row[k] = s.Text(point, k)
	}
	return append(row, cells...)
}

// Varied returns the keys that take more than one value, but for those given.
func (s *Sweep) Varied(except ...int) []int {
	var keys []int
	for k, key := range s.Keys {
		if len(key.Values) > 1 && !slices.Contains(except, k) {
			keys = append(keys, k)
		}
	}
	return keys
}

// MethodKey returns the key that compares methods, or -1. Of the varied keys that
// are not numeric, it is the one with the most telling name, or else the first.
func (s *Sweep) MethodKey(except ...int) int {
	keys := slices.DeleteFunc(s.Varied(except...), func(k int) bool { return s.Keys[k].Numeric() })
	for _, suffix := range []string{"cdn.placement", "method", "siting", "cache", "policy", ""} {
		for _, k := range keys {
			if strings.HasSuffix(s.Keys[k].Name, suffix) {
				return k
			}
		}
	}
	return -1
}

// GroupByKeys splits points into groups that agree on the keys.
func (s *Sweep) GroupByKeys(points, keys []int) [][]int {
	return GroupBy(points, func(p int) string { return s.Describe(p, keys) })
}

// GroupBy splits points by name, keeping their order within and between groups.
func GroupBy(points []int, name func(point int) string) [][]int {
	var groups [][]int
	index := map[string]int{}
	for _, p := range points {
		n := name(p)
		if _, ok := index[n]; !ok {
			index[n], groups = len(groups), append(groups, nil)
		}
		groups[index[n]] = append(groups[index[n]], p)
	}
	return groups
}
