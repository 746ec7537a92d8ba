package ranking

import (
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/stats"
)

// An Outcome says who leads one setting, and how surely.
type Outcome struct {
	Leader, Second int // points
	// Tied says that the two have the same mean.
	Tied bool
	// Negligible says that they differ, but by too little to matter.
	Negligible bool
	// Tested says that the leader has an interval against every rival.
	Tested bool
	// Losers are the rivals that are surely worse than the leader, by enough to matter.
	Losers []int
	// Clear says that every rival is among those.
	Clear bool
	// Unbeaten is otherwise the best rival that is not.
	Unbeaten int
	// Lead is the paired gap to the second, as a share of the second's mean.
	Lead float64
}

// Outcomes returns the outcome of each ranked setting in which at least two points
// have a result.
func Outcomes(d *dataset.Dataset, settings []Setting) []Outcome {
	var outcomes []Outcome
	for _, s := range settings {
		if points := d.Headline.Measured(s.Points); s.Ranked && len(points) >= 2 {
			outcomes = append(outcomes, outcome(d, points))
		}
	}
	return outcomes
}

// Among returns the outcome of any rivals, if they can be ranked.
func Among(d *dataset.Dataset, rivals []int) (_ Outcome, ranked bool) {
	if outcomes := Outcomes(d, []Setting{rank(d, slices.Clone(rivals))}); outcomes != nil {
		return outcomes[0], true
	}
	return Outcome{}, false
}

func outcome(d *dataset.Dataset, points []int) Outcome {
	o := Outcome{Leader: points[0], Second: points[1], Tested: true}
	o.Tied = Tied(d, o.Leader, o.Second)
	for i, rival := range points[1:] {
		difference, share := change(d, o.Leader, rival)
		standing := StandingOf(d, difference, share)
		o.Tested = o.Tested && (d.Exact || difference.N > 1)
		if standing == Better {
			o.Losers = append(o.Losers, rival)
		} else if len(o.Losers) == i {
			o.Unbeaten = rival
		}
		if rival == o.Second {
			o.Lead = math.Abs(share)
			// A single repeat has no interval, and then its own difference decides.
			tiny := o.Lead < stats.Negligible && difference.N == 1
			o.Negligible = !o.Tied && (standing == Negligible || tiny)
		}
	}
	o.Clear = len(o.Losers) == len(points)-1
	return o
}
