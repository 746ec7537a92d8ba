package stats

import "slices"

// A Curve is a function sampled at some points, in ascending X.
type Curve struct{ X, Y []float64 }

// A MeanByX takes curves one at a time, and gives each X the mean Y of those that
// have it. Its memory follows the distinct X, not the curves. The zero value has none.
type MeanByX struct {
	// ZeroAfterEnd counts a curve as 0 at every X after its last.
	ZeroAfterEnd bool

	sums []sumAt   // in ascending X
	ends []float64 // the last X of each curve, with ZeroAfterEnd
}

type sumAt struct{ x, sum, n float64 }

// Add takes a curve, in time linear in its points and the distinct X so far.
func (m *MeanByX) Add(c Curve) {
	if m.ZeroAfterEnd && len(c.X) > 0 {
		m.ends = append(m.ends, c.X[len(c.X)-1])
	}
	var fresh []sumAt
	at := 0
	for i, x := range c.X {
		for at < len(m.sums) && m.sums[at].x < x {
			at++
		}
		switch last := len(fresh) - 1; {
		case at < len(m.sums) && m.sums[at].x == x:
			m.sums[at] = sumAt{x, m.sums[at].sum + c.Y[i], m.sums[at].n + 1}
		case last >= 0 && fresh[last].x == x:
			fresh[last] = sumAt{x, fresh[last].sum + c.Y[i], fresh[last].n + 1}
		default:
			fresh = append(fresh, sumAt{x, c.Y[i], 1})
		}
	}
	if fresh != nil {
		m.sums = merged(m.sums, fresh)
	}
}

func merged(a, b []sumAt) []sumAt {
	all := make([]sumAt, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		if b[0].x < a[0].x {
			a, b = b, a
		}
		all, a = append(all, a[0]), a[1:]
	}
	return append(append(all, a...), b...)
}

// Curve returns the mean of the curves so far.
func (m *MeanByX) Curve() Curve {
	var mean Curve
	ends := slices.Sorted(slices.Values(m.ends))
	for _, s := range m.sums {
		ended, _ := slices.BinarySearch(ends, s.x)
		mean.X, mean.Y = append(mean.X, s.x), append(mean.Y, s.sum/(s.n+float64(ended)))
	}
	return mean
}

// A MeanCurve is like a [MeanByX], except that curves which share their Y values,
// as distributions do, are averaged along X, which gives each quantile's mean.
type MeanCurve struct {
	// The curves are kept while they share their Y, in case a later one does not.
	y   []float64
	xs  [][]float64
	byX *MeanByX
}

// Add takes a curve, unless it is empty.
func (m *MeanCurve) Add(c Curve) {
	switch {
	case len(c.X) == 0:
	case m.byX != nil:
		m.byX.Add(c)
	case m.xs == nil:
		m.y, m.xs = c.Y, [][]float64{c.X}
	case slices.Equal(c.Y, m.y):
		m.xs = append(m.xs, c.X)
	default:
		m.byX = &MeanByX{}
		for _, x := range m.xs {
			m.byX.Add(Curve{x, m.y})
		}
		m.byX.Add(c)
		m.xs = nil
	}
}

// Curve returns the mean of the curves so far.
func (m *MeanCurve) Curve() Curve {
	if m.byX != nil {
		return m.byX.Curve()
	}
	mean := Curve{X: make([]float64, len(m.y)), Y: slices.Clone(m.y)}
	for _, xs := range m.xs {
		for i, x := range xs {
			mean.X[i] += x / float64(len(m.xs))
		}
	}
	return mean
}
