package scenarios

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/clientgen"
	"github.com/cdnlab/cdnlab/internal/sharedtest"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/surrogate/placement"
)

// measure returns the mean of each metric over the repeats of a scenario's first point.
func measure(t *testing.T, text string, sets ...string) results.Values {
	t.Helper()
	s := load(t, text, sets...)
	common := newShared(s.options)
	defer common.files.close()
	if _, err := s.check(common); err != nil {
		t.Fatal(err)
	}
	p, means := s.points[0], results.Values{}
	for repeat := range p.Repeats {
		run, err := studies[p.Study].run(t.Context(), &trial{point: p, repeat: repeat, shared: common})
		if err != nil {
			t.Fatal(err)
		}
		for name, value := range run.Metrics {
			means[name] += value / float64(p.Repeats)
		}
	}
	return means
}

// refusal returns the error of loading or checking a scenario, as text.
func refusal(t *testing.T, text string, sets ...string) string {
	t.Helper()
	write(t, "s.yaml", text)
	s, err := Load("s.yaml", Options{Set: sets})
	if err == nil {
		_, err = s.Check()
	}
	return fmt.Sprint(err)
}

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
	inFolder(t)
	write(t, "star.txt", "hub a\nhub b\nhub c\n")
}

func TestHopsOnAStar(t *testing.T) {
	inStar(t)
	// Alone, b and c go two hops for everything: 4/3. With object 0 they go for a third.
	got := measure(t, starScenario, "cdn.placement=popularity", "cdn.bound=true")
	for name, want := range (results.Values{"mean_hops": 4.0 / 9, "relative_hops": 1.0 / 3, "copies": 2, "gap": 0}) {
		if math.Abs(got[name]-want) > 1e-4 {
			t.Errorf("%s is %v, want %v", name, got[name], want)
		}
	}
	if got := measure(t, starScenario, "cdn.storage=0B"); got["relative_hops"] != 1 {
		t.Errorf("with no storage: %v", got)
	}
}

// The values are means of ten seeds from an independent implementation.
func TestRelativeHopsOnTheASGraph(t *testing.T) {
	graph := sharedtest.Data(t, "as/as19990111.txt")
	inFolder(t)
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
			got := measure(t, "{study: hops, repeats: 5}", "topology.file="+graph,
				"workload.generate.exponent="+c.exponent, "cdn.storage="+c.storage, "cdn.placement="+method)["relative_hops"]
			t.Logf("Zipf %s, %s, %s: %.3f", c.exponent, c.storage, method, got)
			if math.Abs(got-c.want[i]) > 0.03 {
				t.Errorf("Zipf %s, %s, %s: %.3f, want %.3f", c.exponent, c.storage, method, got, c.want[i])
			}
		}
	}
}

const smallWorld = `
topology: {generate: {model: power-law, nodes: 30}}
site: {generate: {model: uniform, objects: 200}}
workload: {generate: {model: zipf, exponent: 1, requests: 4000, clients: 300}}
origin: {nodes: 3}
cdn: {surrogates: leaves, placement: gain-per-byte, storage: 5%}`

func TestEveryMethodRunsWithOriginsAndRegions(t *testing.T) {
	inFolder(t)
	for _, study := range []string{"hops", "response-time"} {
		for _, method := range placement.Names() {
			got := measure(t, smallWorld, "study="+study, "cdn.placement="+method, "workload.generate.regions=3", "cdn.bound=true", "cdn.bound_iterations=20")
			if !(got["lower_bound"] > 0 && got["lower_bound"] <= got["placement_cost"]) {
				t.Errorf("%s in %s: %v", method, study, got)
			}
		}
	}
}

func TestKnowingMoreHelps(t *testing.T) {
	inFolder(t)
	for study, metric := range map[string]string{"hops": "mean_hops", "response-time": "mean_response_s"} {
		cost := func(sets ...string) float64 {
			return measure(t, smallWorld, append(sets, "study="+study)...)[metric]
		}
		regions := []string{"workload.generate.regions=4", "workload.generate.locality=100%"}
		if regional, global := cost(regions...), cost(append(regions, "cdn.demand=global")...); regional >= 0.95*global {
			t.Errorf("%s: %v knowing the regions, %v without", study, regional, global)
		}
		if much, little := cost("cdn.learn=50%"), cost("cdn.learn=0.2%"); much >= 0.95*little {
			t.Errorf("%s: %v learning from half the requests, %v from eight", study, much, little)
		}
	}
	if got := measure(t, smallWorld, "cdn.learn=25%")["requests"]; got != 3000 {
		t.Errorf("%v requests are measured, want the last 3,000", got)
	}
}

func TestSavedPlacementGivesTheSameRun(t *testing.T) {
	inFolder(t)
	for study, metric := range map[string]string{"hops": "mean_hops", "response-time": "mean_response_s"} {
		if _, err := load(t, smallWorld, "study="+study, "cdn.save_placement=true").Run(t.Context(), study, RunOptions{}); err != nil {
			t.Fatal(err)
		}
		index, _ := os.ReadFile(study + "/files.csv")
		path, found := strings.CutPrefix(strings.TrimSpace(string(index)), "repeat,file,path\n0,placement.csv,")
		if !found {
			t.Fatalf("files.csv is\n%s", index)
		}
		want := measure(t, smallWorld, "study="+study)[metric]
		if got := measure(t, smallWorld, "study="+study, "cdn.placement=file", "cdn.placement_file="+study+"/"+path)[metric]; got != want {
			t.Errorf("%s: %v from the file, %v from the method", study, got, want)
		}
	}
}

func TestPlacementFiles(t *testing.T) {
	inStar(t)
	write(t, "p.csv", "\ufeffObject, Router\r\n1,b\r\n1,b\r\n0,a\r\n")
	if got := measure(t, starScenario, "cdn.placement_file=p.csv")["mean_hops"]; math.Abs(got-10.0/9) > 1e-12 {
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
		write(t, "p.csv", text)
		if got := refusal(t, starScenario, "cdn.placement_file=p.csv"); !strings.Contains(got, want) {
			t.Errorf("%q: error %s, want %q", text, got, want)
		}
	}
}

func TestBadHopStudies(t *testing.T) {
	inStar(t)
	write(t, "ring.txt", "a b\nb c\nc a\n")
	for set, want := range map[string]string{
		"topology.file=ring.txt": "puts its clients at the leaves",
		"origin.nodes=9":         "9 origins, but the topology has 4",
		"cdn.placement=file":     "file needs cdn.placement_file",
		"cdn.learn=0.0001%":      "leaves none to learn from",
	} {
		if got := refusal(t, starScenario, set); !strings.Contains(got, want) {
			t.Errorf("%s: error %s, want %q", set, got, want)
		}
	}
}

func TestCooperationGains(t *testing.T) {
	inFolder(t)
	for text, want := range map[string]float64{
		"{exponent: 0.6}":                    0.4259,
		"{exponent: 0.6, distance: 2}":       0.2755,
		"{exponent: 0.8}":                    0.4029,
		"{objects: 1000000, capacity: 2000}": 0.174,
		"{capacity: 1000}":                   0,
		"{origin_distance: 1}":               0,
	} {
		if got := measure(t, "study: cooperation\ncooperation: "+text)["gain_hops"]; math.Abs(got-want) > max(5e-5, want/400) {
			t.Errorf("%s: a gain of %.5f, want %v", text, got, want)
		}
	}
}

// The equations agree with the cost of the very placement that they describe.
func TestCooperationMatchesThePlacementCost(t *testing.T) {
	c := cooperationSettings{Objects: 12, Exponent: 0.7, Capacity: 7, Distance: 2, OriginDistance: 5}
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
