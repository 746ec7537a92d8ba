package stats

import (
	"math"

	"github.com/cdnlab/cdnlab/internal/portable"
)

// A Verdict says whether the samples support a hypothesis.
type Verdict int

// Verdicts rise in severity: that on several hypotheses is the greatest of theirs.
const (
	Holds Verdict = iota
	Unclear
	Fails
)

func (v Verdict) String() string { return [...]string{"holds", "unclear", "fails"}[v] }

// A Hypothesis says that a value, a ratio or a difference lies in a range, and
// carries the estimate that tests it.
type Hypothesis struct {
	// Estimate may be of the quantity's logarithm. [Hypothesis.At] undoes that.
	Estimate
	logarithmic bool
	low, high   float64
	strict      bool // low itself is outside the range
}

// ValueBetween supposes that the mean lies in a range, which includes its ends.
func ValueBetween(samples []float64, low, high float64) Hypothesis {
	return Hypothesis{Estimate: Mean(samples), low: low, high: high}
}

// RatioBetween supposes that a/b lies in a range, which includes its ends. Its
// mean is undefined if any repeat divides by zero.
func RatioBetween(a, b []float64, low, high float64) Hypothesis {
	e, logarithmic := ratio(a, b)
	return Hypothesis{Estimate: e, logarithmic: logarithmic, low: low, high: high}
}

// AtLeast supposes that a is no less than b. Its estimate is of a − b.
func AtLeast(a, b []float64) Hypothesis {
	return Hypothesis{Estimate: Mean(paired(a, b, Gap)), high: math.Inf(1)}
}

// Greater supposes that a is more than b. Its estimate is of a − b.
func Greater(a, b []float64) Hypothesis {
	h := AtLeast(a, b)
	h.strict = true
	return h
}

// At returns the quantity at some distance from the estimate's mean. At(0) is
// the best guess, and At(-h.CI95) to At(h.CI95) its interval.
func (h Hypothesis) At(offset float64) float64 {
	if h.logarithmic {
		return portable.Exp(h.Mean + offset)
	}
	return h.Mean + offset
}

// Slack is how far the quantity lies inside the range. It is negative outside.
func (h Hypothesis) Slack() float64 { return min(h.At(0)-h.low, h.high-h.At(0)) }

func (h Hypothesis) belowRange(x float64) bool {
	return Gap(x, h.low) < 0 || h.strict && x == h.low
}

func (h Hypothesis) aboveRange(x float64) bool { return Defined(h.high) && Gap(x, h.high) > 0 }

// Judge gives the verdict on one of a family of so many hypotheses, which must
// all hold. If exact, nothing is random and the mean alone decides.
//
// It holds if its 95% interval lies within its range. As an intersection-union
// test, that needs no correction for the size of the family. It fails if its
// interval lies wholly outside, and so that one is widened by Bonferroni's rule.
// Either verdict on the family is thus wrongly given at most 5% of the time.
func (h Hypothesis) Judge(family int, exact bool) Verdict {
	var width float64
	switch {
	case exact:
	case h.N < 2:
		return Unclear
	default:
		width = h.CI95
	}
	outside := func(width float64) bool { return h.belowRange(h.At(width)) || h.aboveRange(h.At(-width)) }
	switch {
	case !h.belowRange(h.At(-width)) && !h.aboveRange(h.At(width)):
		return Holds
	case !outside(width):
		return Unclear
	case width == 0 || outside(width*studentT(1-0.025/float64(family), h.N)/t975(h.N)):
		return Fails
	}
	return Unclear
}
