package dimensioning_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/runner"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/dimensioning"
)

const paperRing = `study: dimensioning
topology: {generate: {model: ring, nodes: 8}}
site: {generate: {model: unit, objects: 20}}
workload: {generate: {model: zipf, exponent: 0.7, requests: 10000}}
plan: {method: analytic, alpha: 50}
`

func wantColumns(t *testing.T, want map[string]float64, sets ...string) {
	t.Helper()
	got := scenariotest.Measure(t, paperRing, sets...)
	for name, value := range want {
		if x, ok := got[name]; !ok || !(math.Abs(x-value) <= 0.005) {
			t.Errorf("%v: %s is %.3f, want %.3f", sets, name, x, value)
		}
	}
}

func TestEveryMethodGivesTheRingTable(t *testing.T) {
	scenariotest.InFolder(t)
	for _, method := range []string{"analytic", "exact", "ilp"} {
		t.Run(method, func(t *testing.T) {
			if _, err := exec.LookPath("cbc"); err != nil && method == "ilp" {
				t.Skip("cbc is not on the PATH")
			}
			for alpha, total := range map[int]float64{0: 10000, 10: 11600, 50: 17186.691, 100: 21329.716, 500: 37207.761, 5000: 130000} {
				wantColumns(t, map[string]float64{"total_cost": total, "lower_bound": total}, "plan.method="+method, fmt.Sprint("plan.alpha=", alpha))
			}
			if method == "ilp" {
				wantColumns(t, map[string]float64{"total_cost": 21265.64, "max_storage": 5}, "plan.method=ilp", "plan.capacity=5")
			}
		})
	}
}

func TestLimitsReachThePlan(t *testing.T) {
	scenariotest.InFolder(t)
	for _, form := range []string{"5", "5B", "25%"} {
		problem, err := dimensioning.ProblemOf(scenariotest.Builder(t, paperRing, "plan.capacity="+form))
		if err != nil || problem.Storage[7] != 5 {
			t.Errorf("capacity %s: %v", form, err)
		}
	}
	// Dear storage leaves one copy of each object, but for the limit.
	for limit, copies := range map[string]float64{"failures=1": 40, "max_hops=1": 60, "max_delay=2ms": 60, "link_capacity=0": 160} {
		wantColumns(t, map[string]float64{"copies": copies}, "plan.method=exact", "plan.alpha=5000", "plan."+limit)
	}
}

// With every object at node 0 alone, the hops from the nodes add up to 16.
func TestJudgingUnderABusyNode(t *testing.T) {
	scenariotest.InFolder(t)
	wantColumns(t, map[string]float64{
		"transport_cost": 30000, "judged_transport_cost": 10000 + 3000*2 + 1000*14, "replanned_transport_cost": 26000,
		"best_transport_cost": 10000 + 1000*16, "worst_transport_cost": 10000 + 3000*4 + 1000*12, "judged_excess": 130.0/126 - 1,
	}, "plan.alpha=5000", "plan.judge={busy_share: 30%, busy_node: 2}")
	scenariotest.Write(t, "far.txt", "4\n")
	wantColumns(t, map[string]float64{"judged_transport_cost": 50000}, "plan.alpha=5000", "plan.judge.file=far.txt")
	wantColumns(t, map[string]float64{"transport_cost": 10000, "judged_transport_cost": 30000},
		"plan.method=exact", "plan.demand.busy_share=100%", "plan.judge.busy_share=0")
	wantColumns(t, map[string]float64{"judged_excess": 0, "judged_total_cost": 17186.691}, "plan.judge.exponent=0.7")
}

// Each of 10 objects has 1,000 requests, and the levels have 4, 8 and 16 nodes.
func TestTreeLevelsByHand(t *testing.T) {
	scenariotest.InFolder(t)
	for alpha, want := range map[int][3]float64{120: {160, 10000, 1}, 130: {80, 20000, 1}, 260: {20, 35000, 0}} {
		wantColumns(t, map[string]float64{"copies": want[0], "transport_cost": want[1], "hub_share": want[2]}, fmt.Sprint("plan.alpha=", alpha),
			"topology.generate={model: ring, nodes: 4, splits: [2, 2]}", "site.generate.objects=10", "workload.generate.exponent=0")
	}
}

func TestBadPlansAreRefusedBeforeAnyRun(t *testing.T) {
	scenariotest.InFolder(t)
	for sets, want := range map[string]string{
		"topology.generate.model=waxman":                     "use the method exact",
		"plan.capacity=5":                                    "storage per node; use the method exact",
		"plan.demand.busy_share=30%":                         "uneven demand; use the method exact",
		"plan.method=approximate topology.generate.splits=2": "without access trees",
		"plan.method=exact plan.capacity=2":                  "plan.capacity: infeasible design: storage per node",
		"plan.method=ilp plan.failures=8":                    "plan.failures: infeasible design",
		"plan.capacity=lots":                                 "a size such as 20MB",
		"plan.link_capacity=-1":                              "plan.link_capacity",
		"plan.demand.at=leaves":                              "no leaves",
		"plan.judge.busy_node=9":                             `no node "9"`,
		"topology.generate.splits=[2,0]":                     "a count of 1 or more",
		"site.generate.objects=2000000":                      "use fewer",
	} {
		if got := scenariotest.Refusal(t, paperRing, strings.Fields(sets)...); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", sets, got, want)
		}
	}
}

func TestProgramIsWrittenWithoutASolver(t *testing.T) {
	scenariotest.InFolder(t)
	t.Setenv("PATH", t.TempDir())
	summary, err := runner.Run(t.Context(), scenariotest.Load(t, paperRing, "plan.method=ilp"), "out", runner.Options{})
	programs, _ := filepath.Glob("out/runs/*.program.lp")
	if !errors.Is(err, runner.ErrIncomplete) || len(programs) != 1 {
		t.Fatalf("got %v and the programs %v", err, programs)
	}
	if message := summary.Unfinished[0]; !strings.Contains(message, programs[0]) || !strings.Contains(message, "coinor-cbc") {
		t.Errorf("the message is %q", message)
	}
}

func TestPlanIsWrittenAndHandedToResponseTime(t *testing.T) {
	scenariotest.InFolder(t)
	if _, err := runner.Run(t.Context(), scenariotest.Load(t, paperRing), "out", runner.Options{}); err != nil {
		t.Fatal(err)
	}
	for where, want := range map[[2]string]float64{
		{"objects.csv", "copies"}: 100, {"nodes.csv", "storage"}: 100, {"nodes.csv", "served"}: 10000, {study.LinksTable, "load"}: 2186.691,
	} {
		if got := scenariotest.ColumnSum(t, filepath.Join("out", where[0]), where[1], ""); math.Abs(got-want) > 1e-3 {
			t.Errorf("%v adds up to %g, want %g", where, got, want)
		}
	}
	for _, kind := range []string{"png", "svg", "pdf"} {
		if _, err := os.Stat("out/plots/plan." + kind); err != nil {
			t.Error(err)
		}
	}
	var local float64 // the requests that are made beside a copy
	if err := new(inputs.Builder).ReadCSV("", "out/objects.csv", nil, func(row inputs.CSVRow) error {
		requests, _ := strconv.ParseFloat(row.Cell("requests"), 64)
		copies, err := strconv.ParseFloat(row.Cell("copies"), 64)
		local += requests * copies / 8
		return err
	}); err != nil {
		t.Fatal(err)
	}
	got := scenariotest.Measure(t, paperRing, "study=response-time", "cdn={surrogates: 8, storage: 100%, placement_file: out/placement.csv, catalog: {kind: exact}}")
	if math.Abs(got["local_hits"]-local) > 200 || got["local_hits"]+got["peer_hits"] < 9000 {
		t.Errorf("the plan expects %.0f local hits; the simulation has %v", local, got)
	}
}
