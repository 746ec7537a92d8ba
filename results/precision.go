package results

import (
	"fmt"
	"math"
	"strings"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/stats"
)

// Needed returns how many of a point's repeats count, given a function that
// returns the run of a repeat, or nil if it has not finished. It asks once for
// each repeat that counts, in order.
//
// With no Precision they all count. Otherwise they count up to the first, from
// LeastRepeats on, with which the point is precise or has an unfinished run. The
// answer thus depends on neither later repeats nor the order of the runs.
func (p *Plan) Needed(point int, finished func(repeat int) *Run) int {
	var headline stats.Running
	unfinished := false
	for repeat := range p.Points[point].Runs {
		run := finished(repeat)
		unfinished = unfinished || run == nil
		headline.Add(run.value(p.Headline))
		if p.Precision == 0 || repeat+1 < p.LeastRepeats {
			continue
		}
		if unfinished || headline.Estimate().Precise(p.Precision) {
			return repeat + 1
		}
	}
	return len(p.Points[point].Runs)
}

// imprecisePoints warns of the points that used all their repeats and still lack
// the plan's precision.
func imprecisePoints(plan *Plan, d *dataset.Dataset) []string {
	const mostNamed = 5
	var names []string
	for p, point := range plan.Points {
		e := d.Headline.At(p)
		if plan.Precision > 0 && d.Finished(p) == len(point.Runs) && !e.Precise(plan.Precision) {
			names = append(names, strings.TrimSpace(d.Describe(p, d.Varied())+" "+relativeWidth(e)))
		}
	}
	if names == nil {
		return nil
	}
	count := len(names)
	if count > mostNamed {
		names = append(names[:mostNamed], "and others")
	}
	return []string{fmt.Sprintf(
		"%s reached the cap of %s short of a precision of %.3g%%: %s. Raise max_repeats to go on.",
		format.Plural(count, "point"), format.Plural(d.MostRepeats, "repeat"),
		100*plan.Precision, strings.Join(names, "; "))}
}

func relativeWidth(e stats.Estimate) string {
	if share := e.CI95 / math.Abs(e.Mean); stats.Defined(share) {
		return "±" + format.Percent(share) + "%"
	}
	return "(no interval)"
}
