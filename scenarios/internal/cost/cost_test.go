package cost_test

import (
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/runner"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

const modest = `
topology: {generate: {nodes: 200}}
site: {generate: {objects: 500, total_size: 10MB}}
workload: {generate: {requests: 2000, clients: 200}}
`

func estimateOf(t *testing.T, sets ...string) *plan.Estimate {
	t.Helper()
	e, err := scenariotest.Check(scenariotest.Load(t, modest, sets...))
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestPacketHopsAreEstimatedWithinAFactorOfThree(t *testing.T) {
	scenariotest.InFolder(t)
	for _, sets := range []string{
		"cdn.policy=origin-only",
		"cdn.policy=cooperative-push",
		"cdn.policy=uncooperative-pull cdn.storage=1%",
		"cdn.storage=100% cdn.surrogates=200",
		"cdn.redirect=random network.tcp.mss=500",
		"topology.generate.model=ring topology.generate.nodes=80",
		"cdn.policy=cooperative-pull cdn.surrogates=100 site.generate.total_size=100kB", // nearly all are catalogs
		"workload.flash_crowd.start=10min",
	} {
		sets := strings.Fields(sets)
		counted, estimated := scenariotest.Measure(t, modest, sets...)["packet_hops"], estimateOf(t, sets...).Cost.Total.PacketHops
		if !(estimated > counted/3 && estimated < 3*counted) {
			t.Errorf("%v: estimated %.0f packet-hops, counted %.0f", sets, estimated, counted)
		}
	}
	if e := estimateOf(t, "network.model=flow"); e.Cost.Total.PacketHops != 0 || e.Cost.Total.Seconds <= 0 {
		t.Errorf("the flow model takes %+v", e.Cost.Total)
	}
}

func TestARunTooLargeIsRefusedByItsLargestTerm(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.LimitMemory(t, 200e6)
	for sets, key := range map[string]string{
		"topology.generate.nodes=1000000":                                                    "topology.generate.nodes",
		"site.generate.objects=10000000 cdn.policy=origin-only":                              "site.generate.objects",
		"site.generate.objects=100000 site.generate.links=90000000":                          "site.generate.links",
		"workload.generate.clients=5000000":                                                  "workload.generate.clients",
		"topology.generate.nodes=30000 cdn.surrogates=5000 cdn.policy=uncooperative-pull":    "cdn.surrogates",
		"site.generate.objects=50000 cdn.surrogates=200 cdn.placement=random cdn.bound=true": "cdn.bound",
	} {
		_, err := runner.Run(t.Context(), scenariotest.Load(t, modest, strings.Fields(sets)...), "out", runner.Options{})
		if err == nil || !strings.Contains(err.Error(), key+": a run needs about") {
			t.Errorf("%s: got %v, want a refusal at %s", sets, err, key)
		}
		if _, err := os.Stat("out"); err == nil {
			t.Errorf("%s: a refused run made its folder", sets)
		}
	}
}

func TestInputsTooLargeAreNotBuiltAndMayBeSentElsewhere(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.LimitMemory(t, 200e6)
	s := scenariotest.Load(t, modest, "site.generate.objects=10000000")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	if _, err := runner.Prepare(s, "out", runner.Options{}); err != nil {
		t.Fatal(err)
	}
	if _, err := runner.Run(t.Context(), s, "out", runner.Options{}); err == nil || !strings.Contains(err.Error(), "GOMEMLIMIT") {
		t.Errorf("running the prepared folder here gave %v", err)
	}
	runtime.ReadMemStats(&after)
	if taken := after.TotalAlloc - before.TotalAlloc; taken > 40e6 {
		t.Errorf("took %d bytes, and the sizes alone of that site are 80 MB", taken)
	}
}

func TestFewerWorkersAreUsedWhereAllDoNotFit(t *testing.T) {
	scenariotest.InFolder(t)
	e := estimateOf(t, "repeats=8", "workload.generate.clients=200000")
	if workers, warning, err := e.Cost.Fit(8); workers != 8 || err != nil || warning != "" || e.Warnings != nil {
		t.Fatalf("with room: %d workers, %v, %v", workers, err, warning)
	}
	e.Cost.Room = cost.ProgramBytes + 3.5*float64(e.Cost.Points[0].Memory)
	if workers, warning, err := e.Cost.Fit(8); workers != 3 || err != nil || !strings.Contains(warning, "3 at a time") {
		t.Errorf("with room for three runs and a half: %d workers, %v, %v", workers, err, warning)
	}
}

func TestCheckRefusesWhatAMethodCannotTake(t *testing.T) {
	scenariotest.InFolder(t)
	const many = "site.generate.model=unit site.generate.objects=300000 workload.generate.model=zipf cdn.surrogates=200 "
	const wide = "topology.generate.model=power-law topology.generate.nodes=100001 "
	for sets, want := range map[string]string{
		many + "cdn.placement=refined":                                          "cdn.placement: 300,000 objects on 201 nodes",
		many + "cdn.bound=true":                                                 "cdn.bound: 300,000 objects on 201 nodes",
		many + "cdn.surrogates=1000 cdn.demand=regional":                        "cdn.demand: demand by region",
		many + "study=hops cdn.bound=true":                                      "cdn.bound: 300,000 objects",
		wide + "cdn.siting=swap":                                                "cdn.siting: swap: a search from each of 100,001 nodes",
		wide + "study=siting":                                                   "topology.generate.nodes: the siting study",
		"study=dimensioning topology.generate.nodes=1001":                       "plan.method: exact: 20 objects on 1001 nodes",
		"study=dimensioning topology.generate.nodes=900 plan.link_capacity=50%": "too many for the exact method",
	} {
		if got := scenariotest.Refusal(t, "seed: 1", strings.Fields(sets)...); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", sets, got, want)
		}
	}
}

func TestALongPacketRunSuggestsTheFlowModel(t *testing.T) {
	scenariotest.InFolder(t)
	for model, want := range map[string]bool{"packet": true, "flow": false} {
		e := estimateOf(t, "site.generate.total_size=1TB", "workload.generate.requests=20000", "network.model="+model)
		if got := strings.Contains(strings.Join(e.Warnings, ""), "network.model"); got != want {
			t.Errorf("%s: warnings %v", model, e.Warnings)
		}
	}
}
