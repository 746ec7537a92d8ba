package responsetime

import (
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/netmodel/topology"
)

func TestHoldingsAreClassedByRank(t *testing.T) {
	h := newHoldings(slices.Repeat([]int64{10}, 100), 250)
	var all []int32
	for object := range int32(100) {
		h.requests[object], all = max(0, int64(object)-29), append(all, object)
	}
	for surrogate := range 250 {
		h.Held(surrogate, all)
	}
	for i, want := range []float64{10, 40, 150, 500, 300} {
		if c := h.curves[popularityClasses[i].Name]; len(c.X) != 84 || c.X[1] != 3 || c.Y[83] != want {
			t.Errorf("%s: got %v, want %v at every third surrogate", popularityClasses[i].Label, c, want)
		}
	}
}

// A star of 2,000 spokes, each busier than the last, with servers at the two idlest.
func TestALargeMapKeepsItsServersAndBusiestLinks(t *testing.T) {
	m := trafficMap{origins: []int{1}, sites: []int{2}, requests: make([]float64, 2001)}
	var links []topology.Link
	for i := range 2000 {
		links, m.load = append(links, topology.Link{B: i + 1}), append(m.load, float64(i))
	}
	graph, err := topology.New(2001, links)
	if err != nil {
		t.Fatal(err)
	}
	m.routes, m.requests[2] = topology.NewRoutes(graph, topology.Hops), 7
	n := m.drawing()
	// The 598 busiest carry 598 × 1700.5 of 1,999,000.
	if n.Validate() != nil || !n.Nodes[1].Origin || n.Nodes[2].Size != 7 || n.Nodes[3].Name != "1403" ||
		!strings.HasSuffix(n.Note, "600 of 2,000 links, 51% of the load") {
		t.Errorf("%s, starting with %+v", n.Note, n.Nodes[:4])
	}
}
