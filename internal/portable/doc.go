// Package portable has the mathematical functions that reach results. Each gives
// the same bits on every processor, which those of math, math/rand/v2 and gonum do
// not: some are in assembly, and in the rest a compiler may fuse a multiplication
// with an addition and so skip a rounding.
//
// Here every rounding is explicit. A product that is added to something is either
// converted, as in float64(a*b) + c, which forbids fusing, or is given to math.FMA,
// which is exact everywhere. Each function rounds where its counterpart does on amd64
// with FMA, and so gives the same bits as that, unless its comment says otherwise.
// The order of the operations is therefore part of every result: do not tidy it.
//
// What IEEE 754 defines exactly needs no counterpart: math.Sqrt, Abs, Floor, Ceil,
// Round, Trunc, Mod, Frexp, Ldexp and the like.
package portable

// polynomial evaluates by Horner's rule, from the coefficient of the highest power.
func polynomial(x float64, coefficients ...float64) float64 {
	sum := coefficients[0]
	for _, c := range coefficients[1:] {
		sum = float64(sum*x) + c
	}
	return sum
}

// mulAdd returns a·b + c with two roundings. It is for the hottest polynomials, in
// which the loop of [polynomial] would cost as much as the arithmetic.
func mulAdd(a, b, c float64) float64 { return float64(a*b) + c }
