package runner

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
)

// reasons returns an error with a line for each of the first few reasons why runs
// failed, which wraps them. It is nil if none failed.
func (r *runner) reasons(failed []slot) error {
	const mostNamed = 10
	var firsts []slot
	counts := map[string]int{}
	for _, s := range failed {
		reason := r.failures[s].Error()
		counts[reason]++
		if counts[reason] == 1 {
			firsts = append(firsts, s)
		}
	}
	var lines []error
	for _, s := range firsts[:min(len(firsts), mostNamed)] {
		failure := r.failures[s]
		name := strings.TrimSpace(fmt.Sprintf("%s repeat %d",
			r.scenario.PointName(r.scenario.Points[s.point]), s.repeat))
		if more := counts[failure.Error()] - 1; more > 0 {
			name += ", and " + input.Plural(more, "more run")
		}
		if p, ok := errors.AsType[study.Panic](failure); ok {
			failure = p.Placed()
		}
		lines = append(lines, fmt.Errorf("%s: %w", name, failure))
	}
	return errors.Join(lines...)
}

// failed lists the runs that failed in this process, by point and repeat, but for
// spare ones that a precision turned out not to need.
func (r *runner) failed() []slot {
	needed := map[string]bool{}
	for _, s := range r.wanted(false) {
		needed[r.id(s)] = true
	}
	failed := slices.SortedFunc(maps.Keys(r.failures), func(a, b slot) int {
		return cmp.Or(a.point-b.point, a.repeat-b.repeat)
	})
	return slices.DeleteFunc(failed, func(s slot) bool { return !needed[r.id(s)] })
}
