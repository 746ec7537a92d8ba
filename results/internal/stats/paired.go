package stats

import (
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/internal/portable"
)

// rounding is the relative difference within which two results are the same.
const rounding = 1e-9

// Negligible is the share of a result below which a difference from it is too small
// to matter, however sure it is. Quantiles are measured no more finely.
const Negligible = 0.001

// Gap returns a − b, or 0 if they differ only by rounding.
func Gap(a, b float64) float64 {
	if math.Abs(a-b) <= rounding*max(math.Abs(a), math.Abs(b)) {
		return 0
	}
	return a - b
}

// paired combines a and b repeat by repeat, as far as the shorter goes.
func paired(a, b []float64, combine func(a, b float64) float64) []float64 {
	out := make([]float64, min(len(a), len(b)))
	for i := range out {
		out[i] = combine(a[i], b[i])
	}
	return out
}

// Difference estimates a − b from the repeats that both have.
func Difference(a, b []float64) Estimate {
	return Mean(paired(a, b, func(a, b float64) float64 { return a - b }))
}

// Change is like [Difference], but takes a pair that differs only by rounding
// as equal. It also gives the difference as a share of the base's mean over the
// same repeats.
func Change(samples, base []float64) (difference Estimate, share float64) {
	differences := make([]float64, min(len(samples), len(base)))
	var baseSum float64
	for i := range differences {
		differences[i] = samples[i] - base[i]
		if Defined(differences[i]) {
			differences[i] = Gap(samples[i], base[i])
			baseSum += base[i]
		}
	}
	difference = Mean(differences)
	return difference, difference.Mean / math.Abs(baseSum/float64(difference.N))
}

// Pool averages one or more sets of samples within each repeat that they all have.
func Pool(sets [][]float64) []float64 {
	sums := slices.Clone(sets[0])
	for _, samples := range sets[1:] {
		sums = paired(sums, samples, func(a, b float64) float64 { return a + b })
	}
	for i := range sums {
		sums[i] /= float64(len(sets))
	}
	return sums
}

// ratio estimates the logarithm of a/b, whose mean gives the geometric mean of
// the repeats' ratios. If any has no logarithm, it estimates a/b itself, and if
// any is undefined, so is the estimate.
func ratio(a, b []float64) (e Estimate, logarithmic bool) {
	ratios := paired(a, b, func(a, b float64) float64 { return a / b })
	switch {
	case slices.ContainsFunc(ratios, func(r float64) bool { return !Defined(r) }):
		return Mean(nil), false
	case slices.Min(ratios) <= 0:
		return Mean(ratios), false
	}
	for i, r := range ratios {
		ratios[i] = portable.Log(r)
	}
	return Mean(ratios), true
}
