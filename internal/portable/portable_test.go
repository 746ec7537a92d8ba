package portable

import (
	"encoding/binary"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// A counterpart pairs one of our functions with the usual one. Both draw their own
// arguments, from generators of one seed.
type counterpart struct {
	name        string
	ours, usual func(*rand.Rand) float64
	digest      uint64 // of the usual one's first values, on amd64 with FMA
}

// spread draws a number of either sign whose binary exponent is between least and most.
// One in eight is within a few units in the last place of a multiple of 1/2, √½ or ln(2)/2,
// where the functions change from one formula to another.
func spread(rng *rand.Rand, least, most int) float64 {
	x := math.Ldexp(float64(1<<52+rng.Int64N(1<<52)), least+rng.IntN(most-least+1)-52)
	if rng.IntN(8) == 0 {
		x = float64(float64(1+rng.IntN(8)) * []float64{0.5, math.Sqrt2 / 2, math.Ln2 / 2}[rng.IntN(3)])
		x = math.Float64frombits(math.Float64bits(x)+rng.Uint64N(9)-4) - float64(rng.IntN(2))
	}
	return math.Copysign(x, float64(rng.IntN(2))-0.5)
}

func unary(name string, ours, usual func(float64) float64, least, most int, digest uint64) counterpart {
	return counterpart{
		name,
		func(rng *rand.Rand) float64 { return ours(spread(rng, least, most)) },
		func(rng *rand.Rand) float64 { return usual(spread(rng, least, most)) },
		digest,
	}
}

func dyadic(name string, ours, usual func(x, y float64) float64, digest uint64) counterpart {
	return counterpart{
		name,
		func(rng *rand.Rand) float64 { return ours(spread(rng, -30, 30), spread(rng, -6, 6)) },
		func(rng *rand.Rand) float64 { return usual(spread(rng, -30, 30), spread(rng, -6, 6)) },
		digest,
	}
}

func student(name string, freedom float64, digest uint64) counterpart {
	return counterpart{
		name,
		func(rng *rand.Rand) float64 { return StudentT(rng, freedom) },
		func(rng *rand.Rand) float64 { return distuv.StudentsT{Sigma: 1, Nu: freedom, Src: rng}.Rand() },
		digest,
	}
}

var counterparts = append([]counterpart{
	unary("Exp", Exp, math.Exp, -60, 8, 0xc2742dcaeefdbc52),
	unary("Expm1", Expm1, math.Expm1, -60, 10, 0x8733941c434172c9),
	unary("Log", Log, math.Log, -80, 80, 0x5d14693ed4a9bfff),
	unary("Log1p", Log1p, math.Log1p, -60, 60, 0x7809ec78dd683c1c),
	unary("Log2", Log2, math.Log2, -80, 80, 0x42e743c46cda2094),
	unary("Log10", Log10, math.Log10, -80, 80, 0x9772d2180c6964f2),
	unary("Cbrt", Cbrt, math.Cbrt, -1022, 1023, 0x47fc43d43f869276),
	unary("Sin", Sin, math.Sin, -30, 28, 0xc76fecaa00fc364d),
	unary("Cos", Cos, math.Cos, -30, 28, 0x8f46d2ad721efb1c),
	unary("Asin", Asin, math.Asin, -10, 0, 0x440faacd445aa6f5),
	dyadic("Pow", Pow, math.Pow, 0x50637ab166e7bcd6),
	dyadic("Atan2", Atan2, math.Atan2, 0x45a9c22fcd76bb6a),
	{"ExpFloat64", ExpFloat64, (*rand.Rand).ExpFloat64, 0x2bed98c9465767e0},
	{"NormFloat64", NormFloat64, (*rand.Rand).NormFloat64, 0xba0e97f5461a412},
	student("StudentT 0.1", 0.1, 0xe6d1c3f973c41f8b),
	student("StudentT 1", 1, 0xcd6f67d11ef69db0),
	student("StudentT 2", 2, 0xad85a8f16e4532a4),
	student("StudentT 5", 5, 0xc90e1f8134120b9a),
}, sums...)

func digest(f func(*rand.Rand) float64) uint64 {
	rng, hash := rand.New(rand.NewPCG(1, 2)), fnv.New64a()
	for range 20_000 {
		x := f(rng)
		if math.IsNaN(x) {
			x = math.NaN() // processors differ in a NaN's bits
		}
		hash.Write(binary.LittleEndian.AppendUint64(nil, math.Float64bits(x)))
	}
	return hash.Sum64()
}

func same(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

func TestPinnedBits(t *testing.T) {
	for _, c := range counterparts {
		if got := digest(c.ours); got != c.digest {
			t.Errorf("%s has the digest %#x, want %#x", c.name, got, c.digest)
		}
	}
}

// Where the usual function gives the pinned digest, ours must agree with it in every
// bit on many more arguments. Elsewhere the two must be close.
func TestAgreesWithTheUsualFunctions(t *testing.T) {
	for _, c := range counterparts {
		exact, draws := digest(c.usual) == c.digest, 2000
		if exact {
			draws = 300_000
		}
		a, b := rand.New(rand.NewPCG(3, 4)), rand.New(rand.NewPCG(3, 4))
		for i := range draws {
			got, want := c.ours(a), c.usual(b)
			if !same(got, want) && (exact || !(math.Abs(got-want) <= 1e-11*math.Abs(want))) {
				t.Errorf("%s, draw %d: got %v, want %v", c.name, i, got, want)
				break
			}
		}
	}
}

func TestSpecialCases(t *testing.T) {
	edges := []float64{0, math.Copysign(0, -1), 1, -1, math.Inf(1), math.Inf(-1), math.NaN()}
	check := func(name string, got, want float64, arguments ...float64) {
		if special := want == 0 || math.IsInf(want, 0); !same(got, want) &&
			(special || !(math.Abs(got-want) <= 1e-15*math.Abs(want))) {
			t.Errorf("%s%v = %v, want %v", name, arguments, got, want)
		}
	}
	for _, x := range edges {
		for name, pair := range map[string][2]func(float64) float64{
			"Exp": {Exp, math.Exp}, "Expm1": {Expm1, math.Expm1}, "Log": {Log, math.Log},
			"Log1p": {Log1p, math.Log1p}, "Log2": {Log2, math.Log2}, "Cbrt": {Cbrt, math.Cbrt},
			"Sin": {Sin, math.Sin}, "Cos": {Cos, math.Cos}, "Asin": {Asin, math.Asin},
		} {
			check(name, pair[0](x), pair[1](x), x)
		}
		for _, y := range append(edges, 2, -3, 0.5, 0.3, 1e18, -1e30) {
			check("Pow", Pow(x, y), math.Pow(x, y), x, y)
			check("Pow", Pow(y, x), math.Pow(y, x), y, x)
			check("Atan2", Atan2(x, y), math.Atan2(x, y), x, y)
		}
	}
	check("Exp", Exp(-745), 0x1p-1074, -745)
	check("Exp", Exp(709.5), 1.3549863193146328e308, 709.5)
	check("Log", Log(0x1p-1074), -1074*math.Ln2, 0x1p-1074)
	check("Cbrt", Cbrt(0x1p-1074), 0x1p-358, 0x1p-1074)
	check("Sin", Sin(1e22), -0.8522008497671888, 1e22)
	for x := 0x1p29; x < 0x1p70; x *= 1.37 {
		check("Sin", Sin(x), math.Sin(x), x)
		check("Cos", Cos(x), math.Cos(x), x)
	}
}
