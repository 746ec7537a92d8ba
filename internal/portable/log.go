package portable

import "math"

// With s = f/(2+f), ln(1+f) = 2s + s·(c1·s² + c2·s⁴ + …). These are fdlibm's minimax
// coefficients for 1+f between √½ and √2.
const (
	logC1 = 0x1.5555555555593p-1
	logC2 = 0x1.999999997fa04p-2
	logC3 = 0x1.2492494229359p-2
	logC4 = 0x1.c71c51d8e78afp-3
	logC5 = 0x1.7466496cb03dep-3
	logC6 = 0x1.39a09d078c69fp-3
	logC7 = 0x1.2f112df3e5244p-3
)

// rootHalf is the bits of √½.
const rootHalf = 0x3fe6a09e667f3bcd

// split writes a normal x above 0 as 2^k·(1+f), where 1+f is at least the number
// whose bits are least, and below twice that.
func split(x float64, least uint64) (k, f float64) {
	bits := math.Float64bits(x)
	exponent := int64(bits-least) >> 52
	return float64(exponent), math.Float64frombits(bits-uint64(exponent)<<52) - 1
}

// Log returns the natural logarithm of x. Unlike math.Log on amd64, it is also right
// for subnormal numbers.
func Log(x float64) float64 {
	shift := 0.0
	if !(x >= 0x1p-1022 && x <= math.MaxFloat64) {
		switch {
		case x == 0:
			return math.Inf(-1)
		case x < 0:
			return math.NaN()
		case !(x < 1):
			return x
		}
		x, shift = x*0x1p52, 52
	}
	k, f := split(x, rootHalf+1)
	k -= shift
	s := f / (2 + f)
	s2 := s * s
	s4 := s2 * s2
	odd := mulAdd(s4, mulAdd(s4, mulAdd(s4, logC7, logC5), logC3), logC1)
	even := mulAdd(s4, mulAdd(s4, logC6, logC4), logC2)
	series := float64(s2*odd) + float64(s4*even)
	halfSquare := float64(f / 2 * f)
	small := mulAdd(s, halfSquare+series, float64(k*ln2Tail))
	return mulAdd(k, ln2Head, f-(halfSquare-small))
}

// Log1p returns ln(1+x), and stays accurate near 0. What rounding takes from 1+x is
// given back to the first order.
func Log1p(x float64) float64 {
	switch {
	case !(x > -1 && x <= math.MaxFloat64):
		return Log(1 + x)
	case math.Abs(x) < 0x1p-29:
		return x - float64(x*x/2)
	}
	k, f, lost := 0.0, x, 0.0
	nearPower := false // whether 1+x is within a few units in the last place of 2^k
	if x <= math.Sqrt2/2-1 || x >= math.Sqrt2-1 {
		sum := 1 + x
		switch {
		case x >= 0x1p53:
			sum = x
		case sum >= 2:
			lost = (1 - (sum - x)) / sum
		default:
			lost = (x - (sum - 1)) / sum
		}
		k, f = split(sum, rootHalf)
		nearPower = f <= 0 && f > -0x1p-51
	}
	halfSquare := float64(f / 2 * f)
	tail := 0.0
	if k != 0 {
		tail = mulAdd(k, ln2Tail, lost)
	}
	if nearPower {
		return mulAdd(k, ln2Head, f-(float64(halfSquare*mulAdd(f, -2.0/3, 1))-tail))
	}
	s := f / (2 + f)
	series := polynomial(s*s, logC7, logC6, logC5, logC4, logC3, logC2, logC1, 0)
	return mulAdd(k, ln2Head, f-(halfSquare-mulAdd(s, halfSquare+series, tail)))
}

// Log2 returns the binary logarithm of x, which is exact for a power of two.
func Log2(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	if fraction == 0.5 {
		return float64(exponent - 1)
	}
	return mulAdd(Log(fraction), 1/math.Ln2, float64(exponent))
}

// Log10 returns the decimal logarithm of x.
func Log10(x float64) float64 { return float64(Log(x) * (1 / math.Ln10)) }
