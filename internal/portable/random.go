package portable

import (
	"math"
	"math/rand/v2"
)

// A layer is one of the boxes of equal area that cover a falling density in the
// ziggurat method (Marsaglia and Tsang, "The Ziggurat Method for Generating Random
// Variables", 2000). Layer 0 is the base with the tail, and layer 1 the top.
type layer struct {
	inside uint32  // a random integer below this falls under the density for certain
	unit   float32 // the box's width for each unit of that integer
	floor  float32 // the density at the box's far edge
}

// Where the tails begin.
const (
	exponentialTail = 7.69711747013104972
	normalTail      = 3.442619855899
)

var (
	exponentialLayers = [256]layer(ziggurat(256, 0x1p32, 7.697117470131487, 3.949659822581572e-3,
		func(x float64) float64 { return Exp(-x) },
		func(y float64) float64 { return -Log(y) }))
	normalLayers = [128]layer(ziggurat(128, 0x1p31, normalTail, 9.91256303526217e-3,
		bell,
		func(y float64) float64 { return math.Sqrt(-2 * Log(y)) }))
)

func bell(x float64) float64 { return Exp(-x / 2 * x) }

// ziggurat stacks n layers of the given area on a base that ends at edge, for random
// integers below span.
func ziggurat(n int, span, edge, area float64, density, inverse func(float64) float64) []layer {
	layers := make([]layer, n)
	base := area / density(edge)
	layers[0] = layer{uint32(edge / base * span), float32(base / span), 1}
	for i := n - 1; i > 0; i-- {
		next := 0.0
		if i > 1 {
			next = inverse(area/edge + density(edge))
		}
		layers[i] = layer{uint32(next / edge * span), float32(edge / span), float32(density(edge))}
		edge = next
	}
	return layers
}

// height draws a height within layer i.
func height(rng *rand.Rand, layers []layer, i int) float32 {
	floor, ceiling := layers[i].floor, layers[i-1].floor
	return floor + float32(float32(rng.Float64())*(ceiling-floor))
}

// ExpFloat64 draws from the exponential law of mean 1, in place of rng.ExpFloat64.
func ExpFloat64(rng *rand.Rand) float64 {
	for {
		bits := rng.Uint64()
		i, across := int(bits>>32%256), uint32(bits)
		box := &exponentialLayers[i]
		x := float64(across) * float64(box.unit)
		switch {
		case across < box.inside:
			return x
		case i == 0:
			return exponentialTail - Log(rng.Float64())
		case height(rng, exponentialLayers[:], i) < float32(Exp(-x)):
			return x
		}
	}
}

// NormFloat64 draws from the standard normal law, in place of rng.NormFloat64.
func NormFloat64(rng *rand.Rand) float64 {
	for {
		bits := rng.Uint64()
		i, across := int(bits>>32%128), float64(int32(bits))
		box := &normalLayers[i]
		x := across * float64(box.unit)
		switch {
		case math.Abs(across) < float64(box.inside):
			return x
		case i == 0:
			return math.Copysign(beyondNormalTail(rng), across)
		case height(rng, normalLayers[:], i) < float32(bell(x)):
			return x
		}
	}
}

// beyondNormalTail draws a normal number above normalTail, by Marsaglia's method.
func beyondNormalTail(rng *rand.Rand) float64 {
	for {
		x := float64(Log(rng.Float64()) * (-1 / normalTail))
		if x*x <= -2*Log(rng.Float64()) {
			return normalTail + x
		}
	}
}

// StudentT draws from Student's law with some degrees of freedom above 0, in place
// of gonum's distuv.StudentsT.
func StudentT(rng *rand.Rand, freedom float64) float64 {
	normal := NormFloat64(rng)
	chiSquared := 2 * gamma(rng, freedom/2)
	return normal / math.Sqrt(chiSquared/freedom)
}

// gamma draws from the gamma law of scale 1 (Marsaglia and Tsang, "A Simple Method
// for Generating Gamma Variables", 2000).
func gamma(rng *rand.Rand, shape float64) float64 {
	if shape == 1 {
		return ExpFloat64(rng)
	}
	if shape < 0.2 {
		return smallGamma(rng, shape)
	}
	d, shrink := shape-1.0/3, 1.0
	if shape < 1 { // a draw for shape+1 is scaled down
		d, shrink = d+1, Pow(rng.Float64(), 1/shape)
	}
	c := 1 / (3 * math.Sqrt(d))
	for {
		x := NormFloat64(rng)
		root := mulAdd(c, x, 1)
		if root <= 0 {
			continue
		}
		v, x2, u := float64(root*root*root), x*x, rng.Float64()
		if u < mulAdd(-0.0331*x2, x2, 1) || Log(u) < mulAdd(d, 1-v+Log(v), float64(x2/2)) {
			return shrink * d * v
		}
	}
}

// smallGamma is gamma for a shape near 0 (Liu, Martin and Syring, "Simulating from a
// gamma distribution with small shape parameter"). It draws z = −shape·ln(x) by
// rejection, under an envelope of two exponential laws that meet at 0.
func smallGamma(rng *rand.Rand, shape float64) float64 {
	leftRate := 1/shape - 1
	left := Log1p(1 / leftRate / math.E) // an exponential draw below this picks the left side
	for {
		z := ExpFloat64(rng) - left
		logEnvelope := -z
		if z < 0 {
			z = -ExpFloat64(rng) / leftRate
			logEnvelope = mulAdd(leftRate, z, -1)
		}
		x := Exp(-z / shape)
		if logEnvelope-(-z-x) < ExpFloat64(rng) {
			return x
		}
	}
}
