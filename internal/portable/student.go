package portable

import "math"

// StudentTail returns the chance that Student's t exceeds t, with some degrees of
// freedom above 0. It agrees with gonum's to about 13 digits, not in every bit.
func StudentTail(t, freedom float64) float64 {
	if t < 0 {
		return 1 - StudentTail(-t, freedom)
	}
	// Twice the tail is the incomplete beta function I_x(freedom/2, 1/2).
	ratio, a := t*t/freedom, float64(freedom/2)
	if math.IsInf(ratio, 1) {
		return 0
	}
	x, rest := 1/(1+ratio), ratio/(1+ratio)
	front := Exp(-a*Log1p(ratio)) * math.Sqrt(rest/math.Pi) * gammaRatio(a)
	if x < (a+1)/(a+2.5) {
		return float64(front * betaFraction(a, 0.5, x) / freedom)
	}
	return 0.5 - float64(front*betaFraction(0.5, a, rest))
}

// StudentQuantile returns the value that Student's t stays below with the chance p,
// which must be above 0 and below 1. It bisects the floating-point numbers.
func StudentQuantile(p, freedom float64) float64 {
	if !(p > 0 && p < 1 && freedom > 0) {
		return math.NaN()
	}
	tail := min(p, 1-p)
	low, high := uint64(0), math.Float64bits(math.Inf(1))
	for high-low > 1 && tail < 0.5 {
		middle := low + (high-low)/2
		if StudentTail(math.Float64frombits(middle), freedom) >= tail {
			low = middle
		} else {
			high = middle
		}
	}
	return math.Copysign(math.Float64frombits(low), p-0.5)
}

// gammaRatio returns Γ(a+½)/Γ(a). The recurrence of Γ raises a to where Stirling's
// series is exact to the last bit.
func gammaRatio(a float64) float64 {
	above, below := 1.0, 1.0
	for ; a < 20; a++ {
		above, below = above*a, below*(a+0.5)
	}
	series := polynomial(1/(a*a), -31.0/18432, 17.0/14336, -1.0/640, 1.0/192, -1.0/8) / a
	return math.Sqrt(a) * Exp(series) * above / below
}

// betaFraction returns the continued fraction of the incomplete beta function
// (Abramowitz and Stegun, 26.5.8), for x below (a+1)/(a+b+2). It is summed from the
// bottom, at twice the depth each time, until the depth no longer shows.
func betaFraction(a, b, x float64) float64 {
	last := 0.0
	for depth := 16; ; depth *= 2 {
		sum := 1.0
		for i := depth; i >= 0; i-- {
			m, n := float64(i), a+float64(2*i)
			sum = 1 - (a+m)*(a+b+m)*x/(n*(n+1)*sum)
			if i > 0 {
				sum = 1 + m*(b-m)*x/((n-1)*n*sum)
			}
		}
		if !(math.Abs(sum-last) > 1e-15*sum) || depth > 1<<16 {
			return 1 / sum
		}
		last = sum
	}
}
