package clientgen

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cdnlab/cdnlab/internal/portable"
	"github.com/cdnlab/cdnlab/netmodel/topology"
)

// Affinity returns count distinct nodes of a connected graph, in the order
// drawn. The first is uniform, and each other is drawn with probability
// proportional to w^−beta, where w is its distance from the nearest node drawn
// so far (Radoslavov, Govindan and Estrin, "Topology-informed Internet replica
// placement", 2001, §3.3). The paper's clients cluster with a beta of 15 and
// spread out with −15; 0 is uniform. That w is the fewest hops, whatever the
// routing, is our choice.
//
// It searches the graph once for each node drawn.
func Affinity(g *topology.Graph, count int, beta float64, rng *rand.Rand) ([]int, error) {
	switch {
	case g == nil || rng == nil:
		return nil, errors.New("affinity needs a graph and a random generator")
	case count < 1 || count > g.Nodes():
		return nil, fmt.Errorf("cannot draw %d of %d nodes; ask for 1 to %[2]d", count, g.Nodes())
	case math.IsNaN(beta) || math.IsInf(beta, 0):
		return nil, fmt.Errorf("beta is %v; give a finite number", beta)
	}
	routes := topology.NewRoutes(g, topology.Hops)
	nodes := []int{rng.IntN(g.Nodes())}
	nearest := routes.Distances(nil, nodes[0])
	if slices.Contains(nearest, -1) {
		return nil, errors.New("the graph is not connected; use its largest component")
	}
	var hops []int64
	for len(nodes) < count {
		node := drawByDistance(nearest, beta, rng)
		nodes, hops = append(nodes, node), routes.Distances(hops, node)
		for n, h := range hops {
			nearest[n] = min(nearest[n], h)
		}
	}
	return nodes, nil
}

// drawByDistance draws a node with probability proportional to distance^−beta,
// and never one at distance 0. Every distance up to the greatest must occur.
func drawByDistance(distance []int64, beta float64, rng *rand.Rand) int {
	farthest, likeliest := slices.Max(distance), 1.0
	if beta < 0 {
		likeliest = float64(farthest)
	}
	weight := make([]float64, farthest+1) // at most 1, so that no beta overflows
	for d := 1; d < len(weight); d++ {
		weight[d] = portable.Pow(float64(d)/likeliest, -beta)
	}
	var total float64
	for _, d := range distance {
		total += weight[d]
	}
	drawn, left := 0, rng.Float64()*total
	for n, d := range distance {
		if weight[d] > 0 && left >= 0 {
			drawn, left = n, left-weight[d]
		}
	}
	return drawn
}
