package results

import (
	"fmt"
	"math"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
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
	return p.StoppingRule(point).Needed(finished)
}

// A StoppingRule gives [Plan.Needed] for one point time after time, as its runs finish.
// It keeps what it has learnt of the first repeats, so that all the calls together
// take linear time.
type StoppingRule struct {
	plan     *Plan
	point    int
	settled  int           // the first repeats, all finished, which are not asked for again
	headline stats.Running // over those
}

// StoppingRule returns the rule of a point, which has seen no run yet.
func (p *Plan) StoppingRule(point int) *StoppingRule { return &StoppingRule{plan: p, point: point} }

// Settled counts the first repeats that the rule has seen finished.
func (s *StoppingRule) Settled() int { return s.settled }

// Needed is [Plan.Needed], but asks for no repeat that is settled.
func (s *StoppingRule) Needed(finished func(repeat int) *Run) int {
	p, asked := s.plan, s.settled
	for ; asked < len(p.Points[s.point].Runs); asked++ {
		if p.Precision > 0 && asked >= max(p.LeastRepeats, 1) &&
			(asked > s.settled || s.headline.Estimate().Precise(p.Precision)) {
			break
		}
		if run := finished(asked); run != nil && asked == s.settled {
			s.headline.Add(run.value(p.Headline))
			s.settled++
		}
	}
	return asked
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
		input.Plural(count, "point"), input.Plural(d.MostRepeats, "repeat"),
		100*plan.Precision, strings.Join(names, "; "))}
}

func relativeWidth(e stats.Estimate) string {
	if share := e.CI95 / math.Abs(e.Mean); stats.Defined(share) {
		return "±" + format.Percent(share) + "%"
	}
	return "(no interval)"
}
