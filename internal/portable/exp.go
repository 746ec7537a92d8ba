package portable

import "math"

// ln 2 in two parts. The first ends in enough zeros for its product with any binary
// exponent to be exact.
const (
	ln2Head = 0x1.62e42feep-1
	ln2Tail = 0x1.a39ef35793c76p-33
)

// Beyond these, e^x is not a finite number above 0.
const (
	largestLog  = 709.782712893384
	smallestLog = -746
)

// scale returns x·2^k.
func scale(x float64, k int) float64 {
	if k < -1022 || k > 1023 {
		return math.Ldexp(x, k)
	}
	return float64(x * math.Float64frombits(uint64(k+1023)<<52))
}

// Exp returns e^x, by the method of Shibata ("Efficient evaluation methods of
// elementary functions suitable for SIMD computation", 2010). With x = k·ln 2 + 16r,
// it sums Taylor's series for e^r − 1, and doubles the argument four times by
// e^2r − 1 = (e^r − 1)(e^r + 1). Unlike math.Exp, it is finite up to ln(MaxFloat64).
func Exp(x float64) float64 {
	switch {
	case x < smallestLog:
		return 0
	case !(x <= largestLog):
		return x + math.Inf(1) // NaN stays NaN
	}
	const head, tail = 0.69314718055966295651160180568695068359375, 2.8235290563031577122588448175e-13
	k := math.RoundToEven(x * math.Log2E)
	r := math.FMA(k, -tail, math.FMA(k, -head, x)) / 16

	series := math.FMA(r, 1.0/40320, 1.0/5040)
	series = math.FMA(r, series, 1.0/720)
	series = math.FMA(r, series, 1.0/120)
	series = math.FMA(r, series, 1.0/24)
	series = math.FMA(r, series, 1.0/6)
	series = math.FMA(r, series, 1.0/2)
	y := float64(r * math.FMA(r, series, 1))

	y = float64(y * (y + 2))
	y = float64(y * (y + 2))
	y = float64(y * (y + 2))
	return scale(math.FMA(y, y+2, 1), int(k))
}

// Expm1 returns e^x − 1, and stays accurate near 0. It follows Ng's method for
// fdlibm: with x = k·ln 2 + r, the result is 2^k·e^r − 1, added up in whichever order
// loses least for that k.
func Expm1(x float64) float64 {
	switch {
	case x <= -56*math.Ln2:
		return -1
	case !(x < largestLog):
		return x + math.Inf(1)
	case math.Abs(x) < 0x1p-54:
		return x
	case math.Abs(x) <= math.Ln2/2:
		halfSquare, bend := expm1Terms(x)
		return x - (float64(x*bend) - halfSquare)
	}
	whole := math.Trunc(mulAdd(x, math.Log2E, math.Copysign(0.5, x)))
	head, tail := x-float64(whole*ln2Head), float64(whole*ln2Tail)
	r := head - tail
	lost := (head - r) - tail
	halfSquare, bend := expm1Terms(r)
	excess := float64(r*(bend-lost)) - lost - halfSquare // r − (e^r − 1)

	switch k := int(whole); {
	case k == -1:
		return mulAdd(0.5, r-excess, -0.5)
	case k == 1 && r < -0.25:
		return 2 * ((r + 0.5) - excess)
	case k == 1:
		return mulAdd(2, r-excess, 1)
	case k < 0 || k > 56:
		return scale(1+(r-excess), k) - 1
	case k < 20:
		return scale((1-scale(1, -k))+(r-excess), k)
	default:
		return scale(r-(excess+scale(1, -k))+1, k)
	}
}

// expm1Terms returns r²/2, and the b for which e^r − 1 = r + r²/2 − r·b. It needs
// |r| ≤ ln(2)/2.
func expm1Terms(r float64) (halfSquare, b float64) {
	half := float64(r / 2)
	halfSquare = float64(r * half)
	// This approximates (6/r)·(coth(r/2) − 2/r).
	p := mulAdd(halfSquare, -2.01099218183624371326e-07, 4.00821782732936239552e-06)
	p = mulAdd(halfSquare, p, -7.93650757867487942473e-05)
	p = mulAdd(halfSquare, p, 1.58730158725481460165e-03)
	p = mulAdd(halfSquare, p, -3.33333333333331316428e-02)
	p = mulAdd(halfSquare, p, 1)
	q := 3 - float64(p*half)
	return halfSquare, float64(halfSquare * ((p - q) / (6 - float64(r*q))))
}
