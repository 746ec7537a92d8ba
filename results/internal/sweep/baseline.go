package sweep

import (
	"fmt"
	"slices"
)

// A Baseline is the value of a key with which its other values are compared.
type Baseline struct {
	Key   int
	Value int // an index into the key's Values
}

// FindBaseline returns the baseline with that key and value. If no such key is
// swept, it takes origin-only, or else random, or else the first of the methods
// compared. It returns nil if the sweep compares no methods either.
func (s *Sweep) FindBaseline(key, value string) *Baseline {
	if k := s.Key(key); k >= 0 {
		return &Baseline{k, slices.Index(s.Keys[k].Values, value)}
	}
	for _, k := range s.Varied() {
		if v := slices.Index(s.Keys[k].Values, "origin-only"); v >= 0 {
			return &Baseline{k, v}
		}
	}
	k := s.MethodKey()
	if k < 0 {
		return nil
	}
	return &Baseline{k, max(0, slices.Index(s.Keys[k].Values, "random"))}
}

// BasePoints gives each point the one that differs from it only in having the
// baseline's value, or -1 if the sweep lacks it.
func (s *Sweep) BasePoints(b *Baseline) []int {
	otherValues := func(p int) string {
		return fmt.Sprint(s.points[p][:b.Key], s.points[p][b.Key+1:])
	}
	bases := make([]int, len(s.points))
	for _, group := range GroupBy(s.Points(), otherValues) {
		base := slices.IndexFunc(group, func(p int) bool { return s.Value(p, b.Key) == b.Value })
		if base >= 0 {
			base = group[base]
		}
		for _, p := range group {
			bases[p] = base
		}
	}
	return bases
}
