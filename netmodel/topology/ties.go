package topology

import (
	"cmp"
	"slices"
)

// EquallyNear returns for each node the indices, in rising order, of all the sites that
// are nearest to it: those whose routes tie in both hops and delay. [Routes.Nearest]
// gives one of them. Nodes may share a list, so the caller must not change any.
//
// It costs what Nearest does, and a merge of two lists for each link on which routes tie.
func (r *Routes) EquallyNear(sites []int) [][]int32 {
	if r.domains != nil {
		return r.equallyNearByPolicy(sites)
	}
	f, near := r.search(sites), make([][]int32, r.graph.Nodes())
	for i, site := range sites {
		if r.graph.has(site) {
			near[site] = append(near[site], int32(i))
		}
	}
	// A node has the sites of each neighbour that lies on a shortest route from it.
	var outwards []int32
	for n, first := range f.towards {
		if first != noArc {
			outwards = append(outwards, int32(n))
		}
	}
	slices.SortFunc(outwards, func(a, b int32) int { return compareMetrics(f.lengths[a], f.lengths[b]) })
	for _, n := range outwards {
		for _, to := range r.graph.neighbours(n) {
			if compareMetrics(r.extend(f.lengths[to.node], to.arc), f.lengths[n]) == 0 {
				near[n] = union(near[n], near[to.node])
			}
		}
	}
	return near
}

func (r *Routes) equallyNearByPolicy(sites []int) [][]int32 {
	near, least := make([][]int32, r.graph.Nodes()), make([]length, r.graph.Nodes())
	for i, site := range sites {
		if !r.graph.has(site) {
			continue
		}
		f := r.searchByPolicy(site)
		for n, l := range f.lengths {
			switch order := compareMetrics(l, least[n]); {
			case f.root[n] < 0:
			case near[n] == nil || order < 0:
				near[n], least[n] = append(near[n][:0], int32(i)), l
			case order == 0:
				near[n] = append(near[n], int32(i))
			}
		}
	}
	return near
}

// compareMetrics orders lengths without the weights that break their ties.
func compareMetrics(a, b length) int {
	return cmp.Or(cmp.Compare(a.major, b.major), cmp.Compare(a.minor, b.minor))
}

// union merges two sorted lists. It returns one of them if that holds the other.
func union(a, b []int32) []int32 {
	if len(a) < len(b) {
		a, b = b, a
	}
	isNew := func(site int32) bool {
		_, found := slices.BinarySearch(a, site)
		return !found
	}
	if !slices.ContainsFunc(b, isNew) {
		return a
	}
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}
