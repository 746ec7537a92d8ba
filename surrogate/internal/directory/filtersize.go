package directory

import (
	"math"
	"slices"
	"sort"
)

// partSizes returns the bits in each part of a partitioned Bloom filter, in which an
// object sets one bit of every part. With n objects its false-positive rate is exactly
//
//	∏ 1 − (1 − 1/bits)ⁿ
//
// The usual formula for a filter's size holds only for many objects and a low rate.
//
// The filter is smallest with log₂(1/rate) parts. Where whole bits in so many parts cannot
// come within 3% of the rate, it has fewer and larger ones.
func partSizes(objects int, rate float64) (best []int) {
	const tolerance = 1.03
	_, exponent := math.Frexp(math.Sqrt2 / rate)
	least := math.Inf(1)
	for parts := max(exponent-1, 1); parts > 0 && least > tolerance; parts-- {
		if sizes, off := nearestSizes(objects, parts, rate); off < least {
			best, least = sizes, off
		}
	}
	return best
}

// nearestSizes returns the sizes of so many parts, equal to within a bit, that come
// nearest to the rate, and the factor by which they miss it.
func nearestSizes(objects, parts int, rate float64) (sizes []int, off float64) {
	const mostBits = 1 << 30
	bits := 1 + sort.Search(mostBits, func(i int) bool { return power(fill(i+2, objects), parts) < rate })
	sizes, off = slices.Repeat([]int{bits}, parts), math.Inf(1)
	for larger := 0; larger <= parts; larger++ {
		got := power(fill(bits+1, objects), larger) * power(fill(bits, objects), parts-larger)
		factor := max(got/rate, rate/got)
		if factor >= off {
			break
		}
		if off = factor; larger > 0 {
			sizes[larger-1]++
		}
	}
	return sizes, off
}

// fill is the chance that a given bit of a part is set.
func fill(bits, objects int) float64 { return 1 - power(1-1/float64(bits), objects) }

// power returns xⁿ by repeated squaring, which gives the same on every processor.
func power(x float64, n int) float64 {
	result := 1.0
	for ; n > 0; n >>= 1 {
		if n&1 != 0 {
			result = float64(result * x)
		}
		x = float64(x * x)
	}
	return result
}
