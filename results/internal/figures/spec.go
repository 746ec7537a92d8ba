package figures

import (
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
)

// A Spec asks for a figure. The type results.Figure explains its fields, and a
// plan checks them.
type Spec struct {
	Name, Title string

	// What is drawn.
	Metrics        []string
	Stacked        bool
	Curve          string
	CurveX, CurveY dataset.Metric
	Timeline       []dataset.Metric
	Columns        []dataset.Metric
	Legend         string
	Network        string
	Method         string

	// Which points are drawn.
	Held []string
	At   map[string]int
	Most int

	// The roles of swept keys.
	X, Series string
	Panels    []string

	// Those of a map of winners, and its mark.
	Best, Rows string
	Mark       string
	MarkAt     map[string]int
}

// A selection is the part of a dataset that a figure is about.
type selection struct {
	data *dataset.Dataset
	spec Spec
	held []int // the keys of which the figure shows one value
}

func selectFor(d *dataset.Dataset, spec Spec) selection {
	held := slices.DeleteFunc(d.Varied(), func(k int) bool { return !spec.holds(d.Keys[k].Name) })
	return selection{d, spec, held}
}

// holds reports whether the figure shows only one value of a key.
func (s Spec) holds(key string) bool {
	if _, chosen := s.At[key]; chosen {
		return true
	}
	if key == s.X || key == s.Series || key == s.Best || key == s.Rows || slices.Contains(s.Panels, key) {
		return false
	}
	return slices.ContainsFunc(s.Held, func(name string) bool {
		return strings.HasPrefix(key+".", name+".")
	})
}

// points returns those that have the figure's value of each held key.
func (s selection) points() []int {
	return slices.DeleteFunc(s.data.Points(), func(p int) bool {
		return slices.ContainsFunc(s.held, func(k int) bool {
			return s.data.Value(p, k) != s.spec.At[s.data.Keys[k].Name]
		})
	})
}

// withFirstRun returns those of the points whose first repeat has finished and
// meets a condition.
func (s selection) withFirstRun(keep func(*dataset.Run) bool) []int {
	return slices.DeleteFunc(s.points(), func(p int) bool {
		return s.data.Runs[p][0] == nil || !keep(s.data.Runs[p][0])
	})
}

// heading names a point by the held keys whose value was asked for, and by others.
func (s selection) heading(point int, others []int) string {
	chosen := slices.DeleteFunc(slices.Clone(s.held), func(k int) bool {
		_, ok := s.spec.At[s.data.Keys[k].Name]
		return !ok
	})
	return s.data.Describe(point, append(chosen, others...))
}

// heldNote is the sentence of a caption that gives the values of the held keys.
func (s selection) heldNote(point int) string {
	if len(s.held) == 0 {
		return ""
	}
	return " " + s.data.Describe(point, s.held) + "."
}

// panelTitle names a point by some keys, on at most three lines.
func (s selection) panelTitle(point int, keys []int) string {
	var lines []string
	for len(keys) > 0 {
		n := 1
		if len(lines) == 2 {
			n = len(keys)
		}
		lines, keys = append(lines, s.data.Describe(point, keys[:n])), keys[n:]
	}
	return strings.Join(lines, "\n")
}
