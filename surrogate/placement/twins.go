package placement

import (
	"math"
	"slices"
)

// twins sorts the nodes into classes whose members cannot be told apart: they have the
// same rate, and the same distance to and from every other node. On a graph, the leaves
// of one router are such a class.
type twins struct {
	classOf []uint16  // per node
	members [][]int32 // per class
	weight  []float64 // per class, w_i of each member
	// distanceTo is by the class of the holder, and then that of the asker. Within a class
	// it is from one member to another, and so out of reach in a class of one.
	distanceTo [][]float64
	apart      []float64 // per class, that distance within it
	// For each class, holders has the classes by their distance from it, and askers by theirs to it.
	holders, askers []reach
}

// findTwins returns nil unless a node's cost for an object is its distance to the holder,
// is 0 if it holds the object itself, and has the same weight for all objects. It leaves the
// distances to setDistances.
func findTwins(p *Problem) *twins {
	if len(p.PerByte) > 0 || len(p.LocalPopularity) > 0 || len(p.Capacity) > math.MaxUint16 {
		return nil
	}
	t, weights := &twins{}, normalised(p.Rate)
	for i := range p.Capacity {
		if p.Distance[i][i] != 0 {
			return nil
		}
		class := slices.IndexFunc(t.members, func(m []int32) bool { return p.areTwins(i, int(m[0])) })
		if class < 0 {
			class, t.members, t.weight = len(t.members), append(t.members, nil), append(t.weight, weights[i])
		}
		t.classOf, t.members[class] = append(t.classOf, uint16(class)), append(t.members[class], int32(i))
	}
	return t
}

func (t *twins) setDistances(p *Problem) {
	t.distanceTo = make([][]float64, len(t.members))
	for g, askers := range t.members {
		row := make([]float64, len(t.members))
		for h, holders := range t.members {
			row[h] = math.MaxFloat64
			if i, j := askers[0], holders[len(holders)-1]; i != j {
				row[h] = p.Distance[i][j]
			}
			t.distanceTo[h] = append(t.distanceTo[h], row[h])
		}
		t.apart, t.holders = append(t.apart, row[g]), append(t.holders, byDistance(row))
	}
	for _, column := range t.distanceTo {
		t.askers = append(t.askers, byDistance(column))
	}
}

func (p *Problem) areTwins(i, j int) bool {
	d := p.Distance
	if p.Rate[i] != p.Rate[j] || d[i][j] != d[j][i] {
		return false
	}
	for x := range d {
		if x != i && x != j && (d[i][x] != d[j][x] || d[x][i] != d[x][j]) {
			return false
		}
	}
	return true
}
