package siting

import (
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/cdnlab/cdnlab/internal/limits"
	"github.com/cdnlab/cdnlab/netmodel/topology"
)

// searched returns the method that chooses count sites by their distances. It
// is handed all nodes in the order that breaks ties.
func searched(choose func(t *table, order []int, count int) []int) builtIn {
	return func(p *Problem, rng *rand.Rand) ([]int, error) {
		g := p.Routes.Graph()
		if err := limits.Searched(g.Nodes()); err != nil {
			return nil, err
		}
		if slices.Contains(p.Routes.Distances(nil, 0), -1) {
			return nil, errors.New("the graph is not connected; use its largest component")
		}
		return choose(newTable(p, limits.SitingTableBytes), random(g, rng), p.Count), nil
	}
}

// A table gives the distances from the nodes with clients to any node. It keeps
// rows as varints while it has room, and searches again for the others.
type table struct {
	routes  *topology.Routes
	clients []int     // nodes
	weights []float64 // of clients
	rows    [][]byte  // by node
	room    int       // bytes

	all    []int64
	packed []byte
	row    []float64
}

func newTable(p *Problem, room int) *table {
	t := &table{routes: p.Routes, rows: make([][]byte, p.Routes.Graph().Nodes()), room: room}
	t.clients, t.weights = p.demand()
	t.row = make([]float64, len(t.clients))
	return t
}

// to returns each client's distance to a node. It is valid until the next call.
func (t *table) to(node int) []float64 {
	packed := t.rows[node]
	if packed == nil {
		packed = t.search(node)
	}
	if len(packed) == len(t.row) { // a byte each, which is several times faster to read
		for c, d := range packed {
			t.row[c] = float64(d)
		}
		return t.row
	}
	for c := range t.row {
		d, size := binary.Uvarint(packed)
		t.row[c], packed = float64(d), packed[size:]
	}
	return t.row
}

func (t *table) search(node int) []byte {
	t.all, t.packed = t.routes.Distances(t.all, node), t.packed[:0]
	for _, client := range t.clients {
		t.packed = binary.AppendUvarint(t.packed, uint64(t.all[client]))
	}
	if len(t.packed) <= t.room {
		t.rows[node] = slices.Clone(t.packed)
		t.room -= cap(t.rows[node])
	}
	return t.packed
}

// total sums a distance per client. Here and wherever weights are applied, the
// conversion keeps the compiler from fusing the product into the sum, so that
// all processors break ties alike.
func (t *table) total(distances []float64) (sum float64) {
	for c, d := range distances {
		sum += float64(t.weights[c] * d)
	}
	return sum
}
