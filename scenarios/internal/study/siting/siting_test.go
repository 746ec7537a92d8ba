package siting_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/clientgen"
	"github.com/cdnlab/cdnlab/internal/sharedtest"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/siting"
)

// firstRun returns the checked builder of a scenario without a sweep.
func firstRun(t *testing.T, common *inputs.Shared, text string, sets ...string) (*inputs.Builder, *topology.Routes) {
	t.Helper()
	s := scenariotest.Load(t, text, sets...)
	if err := common.Files.Register(s.Points[0]); err != nil {
		t.Fatal(err)
	}
	if _, err := s.Check(common); err != nil {
		t.Fatal(err)
	}
	first := common.Builder(s.Points[0], 0)
	routes, err := first.Routes()
	if err != nil {
		t.Fatal(err)
	}
	return first, routes
}

func sitingMetrics(t *testing.T, in *inputs.Builder) results.Values {
	t.Helper()
	return scenariotest.Evaluate(t, siting.Study{}, in).Metrics
}

// Three clients are at 10 and one is at 13.
//
//	10 ─ 11 ─ 12 ─ 13
const (
	listedScenario = "topology: {file: line.txt}\nclients: {file: clients.txt}\ncdn: {surrogates: 1, siting: greedy}\n"
	listedClients  = "# node, clients\n10 2\n\n13\n10\n11 0\n"
)

func TestSitingOnALine(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "clients.txt", listedClients)
	common := inputs.NewShared(inputs.Methods{})
	for set, want := range map[string][2]float64{
		"cdn.siting=greedy": {0.75, 1}, "cdn.siting=swap": {0.75, 1}, "cdn.surrogates=[12]": {1.75, 1.75 / 0.75},
		"cdn.surrogates=[11, 12]": {1, math.NaN()},
	} {
		in, _ := firstRun(t, common, listedScenario, "study=siting", set)
		if m := sitingMetrics(t, in); fmt.Sprint([2]float64{m["mean_hops"], m["efficiency_ratio"]}) != fmt.Sprint(want) {
			t.Errorf("%s: got %v, want %v", set, m, want)
		}
	}
}

func TestSitingSeesTheWorkloadsClients(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "clients.txt", listedClients)
	in, routes := firstRun(t, inputs.NewShared(inputs.Methods{}), listedScenario)
	surrogates, clients, err := in.Locate(routes, 8)
	if counts := inputs.CountByRouter(routes.Graph(), clients); !slices.Equal(surrogates, []int{0}) || !slices.Equal(counts, []int{6, 0, 0, 2}) {
		t.Errorf("surrogates at %v, clients %v, %v", surrogates, counts, err)
	}
	in, routes = firstRun(t, inputs.NewShared(inputs.Methods{}), listedScenario, "clients.placement=beside-surrogates")
	if surrogates, clients, err = in.Locate(routes, 1); err != nil || surrogates[0] != int(clients[0]) || surrogates[0]%3 == 0 {
		t.Errorf("surrogates at %v and clients at %v, %v; want both in the middle", surrogates, clients, err)
	}
}

func TestAffinityClustersAndDisaffinitySpreads(t *testing.T) {
	scenariotest.InFolder(t)
	var spread []float64
	for _, placement := range []string{"affinity", "random", "disaffinity"} {
		const scenario = "topology: {generate: {nodes: 300}}\nclients: {share: 10%}\ncdn: {surrogates: 3, siting: greedy}"
		in, routes := firstRun(t, inputs.NewShared(inputs.Methods{}), scenario, "clients.placement="+placement)
		_, clients, err := in.Locate(routes, 3000)
		if routers := slices.Compact(slices.Sorted(slices.Values(clients))); len(routers) != 30 {
			t.Errorf("%s: clients at %d routers, %v", placement, len(routers), err)
		}
		in, _ = firstRun(t, inputs.NewShared(inputs.Methods{}), scenario, "clients.placement="+placement, "study=siting")
		spread = append(spread, sitingMetrics(t, in)["mean_hops"])
	}
	if !(spread[0] < spread[1] && spread[1] < spread[2]) {
		t.Errorf("mean hops under affinity, random and disaffinity are %v", spread)
	}
}

func TestSitingRefusesBadInput(t *testing.T) {
	scenariotest.InFolder(t)
	for _, c := range []struct{ clients, set, want string }{
		{"10\n99\n", "seed=1", `clients.txt:2: no node "99"`},
		{"10 1.5\n", "seed=1", `clients.txt:1: "1.5" is not a number of clients`},
		{"10 -1\n", "seed=1", "not a number of clients"},
		{"10 1 2\n", "seed=1", "not a number of clients"},
		{"10 100000000\n11\n", "seed=1", "clients.txt:2: more than 100,000,000 clients"},
		{"10 0\n", "seed=1", "has no clients"},
		{"10\n", "clients={placement: file}", "there is no clients.file"},
		{"10\n", "clients.placement=beside-surrogates", "no hops away"},
		{"10\n", "network.routing=delay", "counts hops"},
		{"10\n", "cdn.surrogates=5", "5 surrogates, but"},
	} {
		scenariotest.Write(t, "clients.txt", c.clients)
		if _, err := scenariotest.Check(scenariotest.Load(t, listedScenario, "study=siting", c.set)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q with %s: got %v, want %q", c.clients, c.set, err, c.want)
		}
	}
}

// The ratios were computed independently, to two decimals. A mean may miss by
// 0.01 and three standard errors.
func TestSitingRatiosOnAnASGraph(t *testing.T) {
	path := sharedtest.Data(t, "as/as19971221.txt")
	scenariotest.InFolder(t)
	const repeats = 6
	common := inputs.NewShared(inputs.Methods{})
	for _, c := range []struct {
		method, replicas string
		want             float64
	}{{"max-fanout", "1", 1.02}, {"max-fanout", "50", 1.09}, {"random", "1", 1.67}, {"random", "50", 1.90}} {
		in, _ := firstRun(t, common, "study: siting", "topology.file="+path, "cdn.surrogates="+c.replicas, "cdn.siting="+c.method)
		var mean, square float64
		for in.Repeat = range repeats {
			ratio := sitingMetrics(t, in)["efficiency_ratio"]
			mean, square = mean+ratio/repeats, square+ratio*ratio/repeats
		}
		if standardError := math.Sqrt((square - mean*mean) / (repeats - 1)); !(math.Abs(mean-c.want) <= 0.01+3*standardError) {
			t.Errorf("%+v: got %.3f with a standard error of %.3f", c, mean, standardError)
		}
	}
}

func TestRandomClientsOfAWorkloadAreAtAnyRouter(t *testing.T) {
	scenariotest.InFolder(t)
	in, routes := firstRun(t, inputs.NewShared(inputs.Methods{}), "topology: {file: line.txt}\ncdn: {surrogates: 1}")
	_, got, err := in.Locate(routes, 50)
	if want := clientgen.Scatter(50, []int{0, 1, 2, 3}, in.Streams().Stream("clients")); !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}
