package ranking

import (
	"math"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/stats"
)

// A Standing is how a point compares with the baseline.
type Standing string

// A headline with no direction is Lower or Higher, and never Better or Worse.
const (
	Unknown Standing = "" // no repeat has both
	Same    Standing = "same"
	Unclear Standing = "unclear"
	// Negligible is for a difference that is too small to matter, if there is one.
	Negligible Standing = "negligible"
	Better     Standing = "better"
	Worse      Standing = "worse"
	Lower      Standing = "lower"
	Higher     Standing = "higher"
)

// StandingOf says what a paired difference in the headline shows, given the share
// of the base that it is.
func StandingOf(d *dataset.Dataset, difference stats.Estimate, share float64) Standing {
	mean, cost := difference.Mean, d.Headline.Sign*difference.Mean
	sure := d.Exact || math.Abs(mean) > difference.CI95
	atMost := math.Abs(share) * (1 + difference.CI95/math.Abs(mean)) // the far end of the interval
	switch {
	case difference.N == 0:
		return Unknown
	case mean == 0 && (d.Exact || difference.CI95 == 0):
		return Same
	case sure && math.Abs(share) < stats.Negligible || atMost < stats.Negligible:
		return Negligible
	case !sure:
		return Unclear
	case cost < 0:
		return Better
	case cost > 0:
		return Worse
	case mean < 0:
		return Lower
	}
	return Higher
}
