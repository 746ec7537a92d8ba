package placement

import (
	"cmp"
	"slices"
)

// view is one object as the askers see it. It is turned from object to object,
// and the slices that it returns last until the next call.
type view struct {
	*demand
	object int
	size   float64
	weight []float64 // each asker's share of the requests for the object

	// distanceTo and perByteTo are by holder and asker, so that the work on one
	// copy runs along memory.
	distanceTo, perByteTo [][]float64
	column                []float64

	nearest []reach // per asker, the nodes by rising Distance; made on first use
	found   reach
}

// reach lists nodes, and what fetching from each costs one asker.
type reach struct {
	nodes []int32
	costs []float64
}

func newView(p *Problem) *view {
	d := newDemand(p)
	return &view{
		demand: d, weight: slices.Clone(d.share), column: make([]float64, len(d.askers)),
		distanceTo: d.byHolder(p.Distance), perByteTo: d.byHolder(p.PerByte),
		nearest: make([]reach, len(d.askers)),
		found:   reach{make([]int32, len(p.Capacity)), make([]float64, len(p.Capacity))},
	}
}

func (d *demand) byHolder(matrix [][]float64) [][]float64 {
	columns := make([][]float64, len(matrix))
	for j := range columns {
		columns[j] = make([]float64, len(d.askers))
		for a, i := range d.askers {
			columns[j][a] = matrix[i][j]
		}
	}
	return columns
}

func (v *view) turnTo(k int) {
	v.object, v.size = k, float64(v.Size[k])
	if v.rowSum == nil {
		return
	}
	copy(v.weight, v.share)
	if v.popularity[k] > 0 {
		for a := range v.weight {
			v.weight[a] = v.local(a, k) / v.popularity[k]
		}
	}
}

// from returns each asker's cost of fetching the object from node j.
func (v *view) from(j int) []float64 {
	if len(v.perByteTo) == 0 {
		return v.distanceTo[j]
	}
	column, perByte := v.column, v.perByteTo[j]
	for a, distance := range v.distanceTo[j] {
		column[a] = distance + float64(v.size*perByte[a])
	}
	return column
}

// leastCosts sets least to D_ik, per asker, given the origin and the copies.
func (v *view) leastCosts(least []float64, copies []int32) {
	copy(least, v.from(v.Origin[v.object]))
	for _, j := range copies {
		v.lower(least, int(j))
	}
}

// lower updates the askers' least costs for a new copy at node j.
func (v *view) lower(least []float64, j int) {
	for a, cost := range v.from(j) {
		if cost < least[a] {
			least[a] = cost
		}
	}
}

// latency returns the mean of the askers' costs.
func (v *view) latency(costs []float64) float64 {
	total := 0.0
	for a, cost := range costs {
		total += float64(v.weight[a] * cost)
	}
	return total
}

// latencyWith returns the object's latency if node j held it too.
func (v *view) latencyWith(least []float64, j int) float64 {
	total := 0.0
	for a, cost := range v.from(j) {
		total += float64(v.weight[a] * min(least[a], cost))
	}
	return total
}

// gain returns by how much a copy at node j would lower the object's latency.
func (v *view) gain(least []float64, j int) float64 {
	total := 0.0
	for a, cost := range v.from(j) {
		if cost < least[a] {
			total += float64(v.weight[a] * (least[a] - cost))
		}
	}
	return total
}

// within returns the nodes from which asker a would fetch below a cost of limit.
func (v *view) within(a int, limit float64) ([]int32, []float64) {
	if v.nearest[a].nodes == nil {
		v.nearest[a] = byDistance(v.Distance[v.askers[a]])
	}
	near := &v.nearest[a]
	if len(v.PerByte) == 0 {
		n, _ := slices.BinarySearch(near.costs, limit)
		return near.nodes[:n], near.costs[:n]
	}
	n, perByte := 0, v.PerByte[v.askers[a]]
	for i, distance := range near.costs {
		if distance >= limit {
			break
		}
		j := near.nodes[i]
		cost := distance + float64(v.size*perByte[j])
		v.found.nodes[n], v.found.costs[n] = j, cost
		if cost < limit {
			n++
		}
	}
	return v.found.nodes[:n], v.found.costs[:n]
}

func byDistance(distance []float64) reach {
	near := reach{make([]int32, len(distance)), slices.Sorted(slices.Values(distance))}
	for j := range near.nodes {
		near.nodes[j] = int32(j)
	}
	slices.SortFunc(near.nodes, func(a, b int32) int { return cmp.Or(cmp.Compare(distance[a], distance[b]), cmp.Compare(a, b)) })
	return near
}
