package traces

import (
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/internal/portable"
)

// fitZipf returns the maximum-likelihood exponent, to three decimals, of Zipf's
// law over the ranks of the popular objects, or nil if there is one object. It
// sorts counts.
//
// Rare objects are left out, unless fewer than two would remain: their ranks are
// mostly chance, and those never requested cannot be seen. The likelihood peaks
// where the law's mean log rank equals that of the requests, which bisection finds.
func fitZipf(counts []int64) *float64 {
	const popular, steepest = 10, 10.0
	if len(counts) < 2 {
		return nil
	}
	slices.Sort(counts)
	if rare, _ := slices.BinarySearch(counts, popular); len(counts)-rare >= 2 {
		counts = counts[rare:]
	}
	logRanks := make([]float64, len(counts))
	var requests, observed float64
	for i, n := range counts {
		logRanks[i] = portable.Log(float64(len(counts) - i))
		requests, observed = requests+float64(n), observed+float64(float64(n)*logRanks[i])
	}
	low, high := 0.0, steepest
	for high-low > 1e-4 {
		exponent, total, expected := (low+high)/2, 0.0, 0.0
		for _, logRank := range logRanks {
			weight := portable.Exp(-exponent * logRank)
			total, expected = total+weight, expected+float64(weight*logRank)
		}
		if expected/total > observed/requests {
			low = exponent
		} else {
			high = exponent
		}
	}
	return new(math.Round(500*(low+high)) / 1000)
}
