package responsetime

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/surrogate"
)

var holdings = measurement{
	describe: func(plan *results.Plan, _ []*config.Point) {
		plan.Figures = append(plan.Figures, results.Figure{
			Name: "holdings", Title: "What each surrogate holds at the end",
			Columns: popularityClasses, Legend: "Objects, by rank in requests",
			CurveX: results.Metric{Name: "surrogate", Label: "Surrogate"},
			CurveY: results.Metric{Name: "bytes", Label: "Stored", Unit: results.Bytes},
		})
	},
	start: func(s *simulation) study.Collector {
		if s.in.Repeat > 0 || len(s.cdn.Surrogates) == 0 {
			return nil
		}
		return newHoldings(s.cdn.Sizes, len(s.cdn.Surrogates))
	},
}

// maxHolders is the most surrogates whose holdings a run records.
const maxHolders = 100

// popularityClasses part a site's objects by their rank in requests. Each but the
// last reaches up to the share of the objects in classLimits.
var (
	popularityClasses = []results.Metric{
		{Name: "held_top_1", Label: "top 1%"},
		{Name: "held_top_5", Label: "1–5%"},
		{Name: "held_top_20", Label: "5–20%"},
		{Name: "held_rest", Label: "the rest"},
		{Name: "held_unrequested", Label: "never requested"},
	}
	classLimits = []float64{0.01, 0.05, 0.2, 1}
)

// A holdingsCollector finds the bytes of each class that surrogates hold at the end of a run.
type holdingsCollector struct {
	onDone
	sizes    []int64
	requests []int64 // by object
	stride   int     // between the surrogates that are recorded
	classes  []uint8 // by object, once the requests are over
	curves   map[string]results.Curve
}

func newHoldings(sizes []int64, surrogates int) *holdingsCollector {
	return &holdingsCollector{
		sizes: sizes, requests: make([]int64, len(sizes)),
		stride: (surrogates + maxHolders - 1) / maxHolders, curves: map[string]results.Curve{},
	}
}

func (h *holdingsCollector) Observe(e *surrogate.Event) { h.requests[e.Outcome.Request.Object]++ }

func (h *holdingsCollector) Collect(_ *study.Ending, result *study.Result) {
	maps.Copy(result.Curves, h.curves)
}

func (h *holdingsCollector) classify() {
	h.classes = slices.Repeat([]uint8{uint8(len(classLimits))}, len(h.sizes))
	var ranked []int
	for object, n := range h.requests {
		if n > 0 {
			ranked = append(ranked, object)
		}
	}
	slices.SortFunc(ranked, func(a, b int) int {
		return cmp.Or(cmp.Compare(h.requests[b], h.requests[a]), a-b)
	})
	class := 0
	for rank, object := range ranked {
		for float64(rank) >= math.Ceil(classLimits[class]*float64(len(h.sizes))) {
			class++
		}
		h.classes[object] = uint8(class)
	}
}

// Held implements [study.Inventory].
func (h *holdingsCollector) Held(surrogate int, objects []int32) {
	if surrogate%h.stride != 0 {
		return
	}
	if h.classes == nil {
		h.classify()
	}
	bytes := make([]float64, len(popularityClasses))
	for _, object := range objects {
		bytes[h.classes[object]] += float64(h.sizes[object])
	}
	for i, class := range popularityClasses {
		c := h.curves[class.Name]
		h.curves[class.Name] = results.Curve{X: append(c.X, float64(surrogate)), Y: append(c.Y, bytes[i])}
	}
}
