package stats

import (
	"slices"

	"gonum.org/v1/gonum/stat"
)

// A Curve is a function sampled at some points, in ascending X.
type Curve struct{ X, Y []float64 }

// MeanCurve averages curves. Those that share their Y values but not their X,
// as distributions do, are averaged along X, which gives each quantile's mean.
// Otherwise each X gets the mean Y of the curves that have it.
func MeanCurve(curves []Curve) Curve {
	if len(curves) == 0 {
		return Curve{}
	}
	if slices.ContainsFunc(curves, func(c Curve) bool { return !slices.Equal(c.Y, curves[0].Y) }) {
		return MeanByX(curves)
	}
	mean := Curve{X: make([]float64, len(curves[0].X)), Y: curves[0].Y}
	for _, c := range curves {
		for i, x := range c.X {
			mean.X[i] += x / float64(len(curves))
		}
	}
	return mean
}

// MeanByX gives each X the mean Y of the curves that have it.
func MeanByX(curves []Curve) Curve {
	var mean Curve
	at := map[float64][]float64{}
	for _, c := range curves {
		for i, x := range c.X {
			if at[x] == nil {
				mean.X = append(mean.X, x)
			}
			at[x] = append(at[x], c.Y[i])
		}
	}
	slices.Sort(mean.X)
	for _, x := range mean.X {
		mean.Y = append(mean.Y, stat.Mean(at[x], nil))
	}
	return mean
}
