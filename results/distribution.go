package results

import (
	"math"

	"github.com/DataDog/sketches-go/ddsketch"
	"github.com/DataDog/sketches-go/ddsketch/store"

	"github.com/cdnlab/cdnlab/internal/portable"
)

// quantileAccuracy is the largest relative error of a quantile.
const quantileAccuracy = 0.001

var sketchBins = portable.SketchBins(quantileAccuracy)

// A Distribution summarises a stream of samples. The mean is exact; quantiles
// come from a DDSketch (Masson, Rim and Lee 2019) and are within 0.1% of the
// sample of that rank. Memory is about 10 kB for each decade that the samples
// span, whatever their number.
//
// The zero value is empty and ready to use.
type Distribution struct {
	sketch *ddsketch.DDSketchWithExactSummaryStatistics
	// spoilt records a sample that the sketch could not hold.
	spoilt bool
}

// Add records a sample in amortised constant time. A NaN or an infinity makes
// the mean and the quantiles undefined.
func (d *Distribution) Add(x float64) {
	if d.sketch == nil {
		d.sketch = ddsketch.NewDDSketchWithExactSummaryStatistics(sketchBins, store.DefaultProvider)
	}
	if d.sketch.Add(x) != nil {
		d.spoilt = true
	}
}

func (d *Distribution) undefined() bool { return d.sketch == nil || d.spoilt }

// Mean returns the mean of the samples, or NaN if there are none.
func (d *Distribution) Mean() float64 {
	if d.undefined() {
		return math.NaN()
	}
	return d.sketch.GetSum() / d.sketch.GetCount()
}

// Quantile estimates the sample of rank ⌊q(n−1)⌋ among n, counting from 0.
// It returns NaN if there are none, or if q is outside [0, 1].
func (d *Distribution) Quantile(q float64) float64 {
	if d.undefined() || math.IsNaN(q) {
		return math.NaN()
	}
	x, err := d.sketch.GetValueAtQuantile(q)
	if err != nil {
		return math.NaN()
	}
	return x
}

// Curve returns the cumulative distribution: Y is the share of samples up to X,
// at every percentile and at every tenth of one above the 99th. It is empty if
// there are no samples.
func (d *Distribution) Curve() Curve {
	var c Curve
	if d.undefined() {
		return c
	}
	for perMille := 0; perMille <= 1000; perMille++ {
		if perMille%10 == 0 || perMille > 990 {
			q := float64(perMille) / 1000
			c.X, c.Y = append(c.X, d.Quantile(q)), append(c.Y, q)
		}
	}
	return c
}
