package portable

import (
	"math"
	"math/big"
)

// The approximations in this file are Moshier's ("Methods and Programs for
// Mathematical Functions", 1989).

// Sin returns the sine of x radians. It is accurate for |x| up to 2^100.
func Sin(x float64) float64 {
	if math.Signbit(x) {
		return -turnedSine(-x, 0)
	}
	return turnedSine(x, 0)
}

// Cos returns the cosine of x radians. It is accurate for |x| up to 2^100.
func Cos(x float64) float64 { return turnedSine(math.Abs(x), 1) }

// turnedSine returns the sine of x ≥ 0 plus some quarter turns.
func turnedSine(x float64, quarters uint64) float64 {
	if !(x <= math.MaxFloat64) {
		return math.NaN()
	}
	nearest, r := quarterTurns(x)
	quarters += nearest
	r2 := float64(r * r)
	var y float64
	if quarters%2 == 0 {
		y = mulAdd(r*r2, polynomial(r2,
			1.58962301576546568060e-10, -2.50507477628578072866e-8, 2.75573136213857245213e-6,
			-1.98412698295895385996e-4, 8.33333333332211858878e-3, -1.66666666666666307295e-1), r)
	} else {
		y = mulAdd(r2*r2, polynomial(r2,
			-1.13585365213876817300e-11, 2.08757008419747316778e-9, -2.75573141792967388112e-7,
			2.48015872888517045348e-5, -1.38888888888730564116e-3, 4.16666666666665929218e-2),
			mulAdd(r2, -0.5, 1))
	}
	if quarters%4 >= 2 {
		return -y
	}
	return y
}

// quarterTurns writes x ≥ 0 as n·π/2 + r, with |r| ≤ π/4. Only n mod 4 is sure.
func quarterTurns(x float64) (n uint64, r float64) {
	if x >= 1<<29 {
		return manyQuarterTurns(x)
	}
	// Cody and Waite's reduction takes π/2 away in three parts.
	n = (uint64(x*(4/math.Pi)) + 1) / 2
	r = mulAdd(float64(n), -0x1.921fb4p0, x)
	r = mulAdd(float64(n), -0x1.4442dp-24, r)
	return n, mulAdd(float64(n), -0x1.8469898cc517p-48, r)
}

// manyQuarterTurns is quarterTurns in long arithmetic. For about one x in 4,000, its
// last bits differ from those of package math.
func manyQuarterTurns(x float64) (n uint64, r float64) {
	const pi = "3.14159265358979323846264338327950288419716939937510582097494459"
	eighths, _ := new(big.Float).SetPrec(256).SetString(pi)
	eighths.Quo(big.NewFloat(x), eighths.SetMantExp(eighths, -2))
	whole, _ := eighths.Int(nil)
	eighths.Sub(eighths, new(big.Float).SetInt(whole))
	part, _ := eighths.SetMode(big.ToZero).SetPrec(53).Float64()
	octant := whole.And(whole, big.NewInt(7)).Uint64()
	return (octant + 1) / 2, float64((part - float64(octant%2)) * (math.Pi / 4))
}

// Asin returns the arcsine of x.
func Asin(x float64) float64 {
	sine := math.Abs(x)
	cosine := math.Sqrt(1 - float64(x*x))
	if sine > 0.7 {
		return math.Copysign(math.Pi/2-atan(cosine/sine), x)
	}
	return math.Copysign(atan(sine/cosine), x)
}

// Atan2 returns the angle of the point (x, y), with the special cases of math.Atan2.
func Atan2(y, x float64) float64 {
	if x == 0 || y == 0 || math.IsInf(x, 0) || math.IsInf(y, 0) {
		return math.Atan2(y, x) // a constant
	}
	angle := atan(math.Abs(y / x))
	if x < 0 {
		angle = math.Pi - angle
	}
	return math.Copysign(angle, y)
}

// atan returns the arctangent of x ≥ 0.
func atan(x float64) float64 {
	const halfPiTail = 6.123233995736765886130e-17 // what a float64 lacks of π/2
	switch {
	case x > 1+math.Sqrt2:
		return math.Pi/2 - smallAtan(1/x) + halfPiTail
	case x > 0.66:
		return math.Pi/4 + smallAtan((x-1)/(x+1)) + halfPiTail/2
	}
	return smallAtan(x)
}

// smallAtan returns the arctangent of x, for |x| ≤ 0.66.
func smallAtan(x float64) float64 {
	x2 := x * x
	above := polynomial(x2, -8.750608600031904122785e-01, -1.615753718733365076637e+01,
		-7.500855792314704667340e+01, -1.228866684490136173410e+02, -6.485021904942025371773e+01)
	below := polynomial(x2, 1, 2.485846490142306297962e+01, 1.650270098316988542046e+02,
		4.328810604912902668951e+02, 4.853903996359136964868e+02, 1.945506571482613964425e+02)
	return mulAdd(x, x2*above/below, x)
}
