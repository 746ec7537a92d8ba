package portable

import (
	"math"

	"github.com/DataDog/sketches-go/ddsketch/mapping"
)

// SketchBins returns the logarithmic bins of a DDSketch, in place of
// mapping.NewLogarithmicMapping. The relative accuracy must be from 1e-6 to 0.5.
func SketchBins(accuracy float64) mapping.IndexMapping {
	usual, err := mapping.NewLogarithmicMapping(accuracy)
	if err != nil {
		panic(err)
	}
	growth := (1 + accuracy) / (1 - accuracy)
	return &sketchBins{usual, 1 / Log(growth), 1 + usual.RelativeAccuracy()}
}

// sketchBins replaces the methods that take a logarithm or a power.
type sketchBins struct {
	mapping.IndexMapping
	perLog float64 // bins for each unit of the natural logarithm
	middle float64 // the value that stands for a bin, over its lower bound
}

func (b *sketchBins) Index(x float64) int {
	place := Log(x) * b.perLog
	if place < 0 {
		return int(place) - 1
	}
	return int(place)
}

func (b *sketchBins) LowerBound(index int) float64 { return Exp(float64(index) / b.perLog) }
func (b *sketchBins) Value(index int) float64      { return b.LowerBound(index) * b.middle }
func (b *sketchBins) MaxIndexableValue() float64   { return math.MaxFloat64 / 2 }
