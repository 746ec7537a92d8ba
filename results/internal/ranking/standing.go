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
	Better  Standing = "better"
	Worse   Standing = "worse"
	Lower   Standing = "lower"
	Higher  Standing = "higher"
)

// StandingOf says what a paired difference in the headline shows.
func StandingOf(d *dataset.Dataset, difference stats.Estimate) Standing {
	mean, cost := difference.Mean, d.Headline.Sign*difference.Mean
	switch {
	case difference.N == 0:
		return Unknown
	case mean == 0 && (d.Exact || difference.CI95 == 0):
		return Same
	case !d.Exact && !(math.Abs(mean) > difference.CI95):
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
