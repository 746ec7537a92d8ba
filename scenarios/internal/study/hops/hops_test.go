package hops_test

import (
	"math"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/internal/sharedtest"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

// Three leaves lie two hops from each other, and leaf a is the origin of two
// objects of one byte, with popularities 2/3 and 1/3.
//
//	a ─ hub ─ b
//	     └─── c
const starScenario = `
study: hops
topology: {file: star.txt}
site: {generate: {objects: 2, max_size: 1B}}
workload: {generate: {exponent: 1}}
origin: {nodes: [a]}
cdn: {storage: 1B}`

func inStar(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "star.txt", "hub a\nhub b\nhub c\n")
}

func TestHopsOnAStar(t *testing.T) {
	inStar(t)
	// Alone, b and c go two hops for everything: 4/3. With object 0 they go for a third.
	got := scenariotest.Measure(t, starScenario, "cdn.placement=popularity", "cdn.bound=true")
	for name, want := range (results.Values{"mean_hops": 4.0 / 9, "relative_hops": 1.0 / 3, "copies": 2, "gap": 0}) {
		if math.Abs(got[name]-want) > 1e-4 {
			t.Errorf("%s is %v, want %v", name, got[name], want)
		}
	}
	if got := scenariotest.Measure(t, starScenario, "cdn.storage=0B"); got["relative_hops"] != 1 {
		t.Errorf("with no storage: %v", got)
	}
}

// The values are means of ten seeds from an independent implementation.
func TestRelativeHopsOnTheASGraph(t *testing.T) {
	graph := sharedtest.Data(t, "as/as19990111.txt")
	scenariotest.InFolder(t)
	for _, c := range []struct {
		exponent, storage string
		want              [5]float64
	}{
		{"0.6", "1%", [...]float64{0.881, 0.868, 0.867, 0.841, 0.720}},
		{"0.6", "5%", [...]float64{0.739, 0.728, 0.720, 0.678, 0.520}},
		{"0.6", "25%", [...]float64{0.497, 0.446, 0.430, 0.353, 0.249}},
		{"1.0", "5%", [...]float64{0.746, 0.397, 0.393, 0.372, 0.294}},
	} {
		for i, method := range []string{"random", "popularity", "greedy-single", "greedy-global", "gain-per-byte"} {
			got := scenariotest.Measure(t, "{study: hops, repeats: 5}", "topology.file="+graph,
				"workload.generate.exponent="+c.exponent, "cdn.storage="+c.storage, "cdn.placement="+method)["relative_hops"]
			t.Logf("Zipf %s, %s, %s: %.3f", c.exponent, c.storage, method, got)
			if math.Abs(got-c.want[i]) > 0.03 {
				t.Errorf("Zipf %s, %s, %s: %.3f, want %.3f", c.exponent, c.storage, method, got, c.want[i])
			}
		}
	}
}

func TestPlacementFiles(t *testing.T) {
	inStar(t)
	scenariotest.Write(t, "p.csv", "\ufeffObject, Router\r\n1,b\r\n1,b\r\n0,a\r\n")
	if got := scenariotest.Measure(t, starScenario, "cdn.placement_file=p.csv")["mean_hops"]; math.Abs(got-10.0/9) > 1e-12 {
		t.Errorf("mean hops %v, want 10/9", got)
	}
	for text, want := range map[string]string{
		"":                             "p.csv:1: expected a header",
		"surrogate,object\n0,0\n3,0":   `p.csv:3: there is no surrogate "3"`,
		"router,object\nhub,0":         `there is no surrogate at router "hub"`,
		"router,object\nb,/index.html": `there is no object "/index.html"`,
		"router,object\nb":             "p.csv:2: wrong number of fields",
		"router,object\nb,0\nb,1":      "is given 2 bytes and has room for 1",
	} {
		scenariotest.Write(t, "p.csv", text)
		if got := scenariotest.Refusal(t, starScenario, "cdn.placement_file=p.csv"); !strings.Contains(got, want) {
			t.Errorf("%q: error %s, want %q", text, got, want)
		}
	}
}

func TestBadHopStudies(t *testing.T) {
	inStar(t)
	scenariotest.Write(t, "ring.txt", "a b\nb c\nc a\n")
	for set, want := range map[string]string{
		"topology.file=ring.txt": "puts its clients at the leaves",
		"origin.nodes=9":         "9 origins, but the topology has 4",
		"cdn.placement=file":     "file needs cdn.placement_file",
		"cdn.learn=0.0001%":      "leaves none to learn from",
	} {
		if got := scenariotest.Refusal(t, starScenario, set); !strings.Contains(got, want) {
			t.Errorf("%s: error %s, want %q", set, got, want)
		}
	}
}
