package portable

import "math"

// Sum adds in eight interleaved parts, in place of gonum's floats.Sum, whose order
// depends on the processor and on where the numbers lie in memory.
func Sum(xs []float64) float64 {
	var parts [8]float64
	take := func(n int) {
		for ; len(xs) >= n; xs = xs[n:] {
			for i, x := range xs[:n] {
				parts[i] += x
			}
		}
	}
	take(8)
	parts = [8]float64{parts[0] + parts[6], parts[1] + parts[7], parts[2] + parts[4], parts[3] + parts[5]}
	take(4)
	parts = [8]float64{parts[0] + parts[2], parts[1] + parts[3]}
	take(2)
	parts[0] += parts[1]
	take(1)
	return parts[0]
}

// SumCompensated adds by Neumaier's method, whose error does not grow with the count.
func SumCompensated(xs []float64) float64 {
	var sum, lost float64
	for _, x := range xs {
		large, small := sum, x
		if math.Abs(large) < math.Abs(small) {
			large, small = small, large
		}
		sum += x
		lost += large - sum + small
	}
	return sum + lost
}

// Mean returns the mean of the numbers, or NaN if there are none.
func Mean(xs []float64) float64 { return Sum(xs) / float64(len(xs)) }

// MeanAndSquares returns the mean, and the sum of squared deviations from it, by the
// corrected two-pass method. The variance is that sum over n, or over n−1 for a sample.
func MeanAndSquares(xs []float64) (mean, squares float64) {
	mean = Mean(xs)
	residue := 0.0
	for _, x := range xs {
		residue += x - mean
		squares = mulAdd(x-mean, x-mean, squares)
	}
	return mean, squares - residue*residue/float64(len(xs))
}

// BloomSize returns the bits and the hash functions of the least Bloom filter that has
// a given rate of false positives, in place of bloom.EstimateParameters.
func BloomSize(items uint, falseRate float64) (bits, hashes uint) {
	ln2 := float64(math.Ln2)
	size := math.Ceil(float64(items) * -Log(falseRate) / (ln2 * ln2))
	return uint(size), uint(math.Ceil(ln2 * size / float64(items)))
}
