package streaming

import (
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/internal/portable"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/results/report"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/streaming/playback"
)

// accessHops is what each stream pays between its client and the client's router.
const accessHops = 1

// A meter watches one run of the streaming study.
type meter struct {
	*world
	curves                  map[string]results.Curve
	binsEnded               int
	binRequests, binRefused float64

	// After the warm-up.
	requests, refused, fromOrigins float64
	hops, hopsAlone                float64   // of the streams played, and if origins had sent them
	copies                         float64   // summed over the requests
	served                         []float64 // by node, from a surrogate
}

func newMeter(w *world) *meter {
	return &meter{world: w, curves: map[string]results.Curve{}, served: make([]float64, w.Graph.Nodes())}
}

func (m *meter) addRequest(o playback.Outcome) {
	m.binRequests++
	if o.Refused {
		m.binRefused++
	}
	if o.Time < m.WarmUp {
		return
	}
	m.requests++
	m.copies += float64(o.Copies)
	switch {
	case o.Refused:
		m.refused++
		return
	case o.Source == m.Origin[o.Object]:
		m.fromOrigins++
	default:
		m.served[o.Source]++
	}
	alone, _ := m.routes.Distance(int(m.Clients[o.Client]), m.Origin[o.Object])
	m.hops, m.hopsAlone = m.hops+float64(o.Hops), m.hopsAlone+float64(alone)
}

func (m *meter) addBin(load playback.Load) {
	values := m.loads(load)
	if m.binRequests > 0 {
		values["refused_ratio"] = m.binRefused / m.binRequests
	}
	m.binsEnded++
	m.binRequests, m.binRefused = 0, 0
	middle := (load.Start + (load.End-load.Start)/2).Seconds()
	for name, y := range values {
		c := m.curves[name]
		m.curves[name] = results.Curve{X: append(c.X, middle), Y: append(c.Y, y)}
	}
}

// core returns the load on each direction of each link of the core.
func (m *meter) core(load playback.Load) (streams []float64) {
	for i, link := range m.Graph.Links() {
		if m.level[link.B] == 0 {
			streams = append(streams, load.Arcs[2*i], load.Arcs[2*i+1])
		}
	}
	return streams
}

func (m *meter) loads(load playback.Load) results.Values {
	core := m.core(load)
	mean, squares := portable.MeanAndSquares(core)
	stddev := math.Sqrt(squares / float64(len(core)))
	values := results.Values{
		meanLinkLoad.Name: mean, linkLoadStddev.Name: stddev, maxLinkLoad.Name: slices.Max(core),
		originStreams.Name: load.Origins,
	}
	copies := make([]float64, slices.Max(m.level)+1)
	for node, level := range m.level {
		copies[level] += load.Copies[node]
	}
	for level, count := range copies {
		values[copiesAtLevel(level).Name] = count
	}
	return values
}

// metrics returns the columns. Costs are those of the whole workload at the rate
// that was measured, so that α means the same with any warm-up.
func (m *meter) metrics(load playback.Load, alpha float64) results.Values {
	values, played := m.loads(load), m.requests-m.refused
	transport := float64((m.hops + accessHops*played) * (float64(m.load.Requests) / m.requests))
	storage := m.copies/m.requests + float64(len(m.Origin))
	values["requests"], values["refused"] = m.requests, m.refused
	values["relative_load"], values["origin_share"] = m.hops/m.hopsAlone, m.fromOrigins/played
	values["transport_cost"], values["storage_cost"] = transport, storage
	values["total_cost"] = transport + float64(alpha*storage)
	return values
}

// rankedLinks returns the core's loads from the highest down, or an even sample of them.
func (m *meter) rankedLinks(load playback.Load) (c results.Curve) {
	const maxPoints = 500
	core := m.core(load)
	slices.Sort(core)
	slices.Reverse(core)
	for i := 0; i < len(core); i += 1 + len(core)/maxPoints {
		c.X, c.Y = append(c.X, float64(i+1)), append(c.Y, core[i])
	}
	return c
}

// linkTable has a row for each direction that streams may take.
func (m *meter) linkTable(load playback.Load) report.Table {
	t := report.Table{Header: []string{"from", "to", "level", "capacity", "streams", "utilisation"}}
	for i, l := range m.Graph.Links() {
		for way, ends := range [2][2]int{{l.A, l.B}, {l.B, l.A}} {
			if capacity, streams := float64(m.Capacity[2*i+way]), load.Arcs[2*i+way]; capacity > 0 {
				t.Rows = append(t.Rows,
					append(inputs.RouterNames(m.Graph, ends[:]),
						study.Cells(float64(m.level[l.B]), capacity, streams, streams/capacity)...))
			}
		}
	}
	return t
}

func (m *meter) surrogateTable(load playback.Load) report.Table {
	t := report.Table{Header: []string{"router", "level", "copies", "served"}}
	for _, node := range m.Surrogates {
		t.Rows = append(t.Rows,
			append([]string{m.Graph.Name(node)},
				study.Cells(float64(m.level[node]), load.Copies[node], m.served[node])...))
	}
	return t
}
