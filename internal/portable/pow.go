package portable

import "math"

// Pow returns x^y, with the special cases of math.Pow. The nearest whole power comes
// from repeated squaring, and the rest from [Exp] and [Log].
func Pow(x, y float64) float64 {
	size := math.Abs(y)
	if x == 0 || x == 1 || !(math.Abs(x) <= math.MaxFloat64) || size == 0.5 || !(size < 0x1p63) {
		return math.Pow(x, y) // a special case or a square root, and so exact
	}
	whole := math.Floor(size)
	rest := size - whole
	if rest > 0.5 {
		whole, rest = whole+1, rest-1
	}
	// The result is product·2^exponent, so that nothing overflows on the way.
	product, exponent := 1.0, 0
	if rest != 0 {
		product = Exp(rest * Log(x))
	}
	square, squareExponent := math.Frexp(x)
	for n := uint64(whole); n > 0; n /= 2 {
		if max(squareExponent, -squareExponent) > 4096 { // far beyond the range of a float64
			exponent += squareExponent
			break
		}
		if n%2 == 1 {
			product, exponent = product*square, exponent+squareExponent
		}
		square, squareExponent = square*square, 2*squareExponent
		if square < 0.5 {
			square, squareExponent = math.Float64frombits(math.Float64bits(square)+1<<52), squareExponent-1
		}
	}
	if y < 0 {
		return scale(1/product, -exponent)
	}
	return scale(product, exponent)
}

// Cbrt returns the cube root of x, by Kahan's method: a third of the exponent gives 5
// bits, a rational function 23, and a step of Halley's iteration the rest.
func Cbrt(x float64) float64 {
	size := math.Abs(x)
	switch {
	case size == 0 || !(size <= math.MaxFloat64):
		return x
	case size < 0x1p-1022:
		return float64(Cbrt(x*0x1p54) * 0x1p-18)
	}
	const bias = 715094163 << 32 // two thirds of the exponent's, less what centres the error
	root := math.Float64frombits(math.Float64bits(size)/3 + bias)

	s := mulAdd(root*root/size, root, 19.0/35)
	root *= 5.0/14 + 45.0/28/(s+99.0/70-864.0/1225/s)

	// Rounded up to 22 bits, the root has an exact square.
	root = math.Float64frombits((math.Float64bits(root)>>30 + 1) << 30)
	quotient := size / (root * root)
	step := (quotient - root) / mulAdd(2, root, quotient)
	return math.Copysign(mulAdd(root, step, root), x)
}
