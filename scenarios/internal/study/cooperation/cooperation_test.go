package cooperation

import (
	"math"
	"testing"

	"github.com/cdnlab/cdnlab/clientgen"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/surrogate/placement"
)

// The equations agree with the cost of the very placement that they describe.
func TestCooperationMatchesThePlacementCost(t *testing.T) {
	c := config.Cooperation{Objects: 12, Exponent: 0.7, Capacity: 7, Distance: 2, OriginDistance: 5}
	problem := placement.Problem{
		Capacity: []int64{0, 7, 7}, Rate: []float64{0, 1, 1}, Distance: [][]float64{{0, 5, 5}, {5, 0, 2}, {5, 2, 0}},
		Size: []int64{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}, Popularity: clientgen.ZipfPopularity(12, 0.7), Origin: make([]int, 12),
	}
	p := newPair(c)
	for shared := range c.Capacity + 1 {
		stored := make(placement.Placement, 3)
		for k := range min(2*c.Capacity-shared, c.Objects) {
			if k < c.Capacity {
				stored[1] = append(stored[1], k)
			}
			if k < shared || k >= c.Capacity {
				stored[2] = append(stored[2], k)
			}
		}
		if cost, err := problem.Cost(stored); err != nil || math.Abs(cost-(p.independent()-p.gain(shared))) > 1e-12 {
			t.Errorf("L = %d: cost %v, %v; the equations give %v", shared, cost, err, p.independent()-p.gain(shared))
		}
	}
	c.OriginDistance = p.breakEven()
	if gain := newPair(c).gain(c.Capacity - 1); math.Abs(gain) > 1e-12 {
		t.Errorf("a gain of %v at the break-even distance", gain)
	}
}
