package plan_test

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
	"github.com/cdnlab/cdnlab/sim"
)

func isCorrected(s *plan.Scenario, name string, p *config.Point) bool {
	return slices.ContainsFunc(s.Corrections, func(c plan.Correction) bool { return c.Name == name && c.Affects(p) })
}

func TestDriftIsCorrectedWhereGapsAreLong(t *testing.T) {
	scenariotest.InFolder(t)
	const base = `
site: {generate: {objects: 20, total_size: 1MB}}
workload: {generate: {requests: 2000, clients: 20, window: 1d}}`
	for sets, want := range map[string]bool{
		"drift.half_life=12h":                                       false,
		"drift.half_life=1h":                                        false,
		"drift.half_life=1min":                                      true,
		"drift.half_life=5min generate.model=zipf":                  false,
		"drift.half_life=10s generate.model=zipf":                   true,
		"drift.half_life=5min generate.model=zipf daily.swing=100%": true,
		"drift.half_life=1h generate.window=1s generate.think=1d":   true,
	} {
		sets := strings.Fields("workload." + strings.ReplaceAll(sets, " ", " workload."))
		in := scenariotest.Builder(t, base, sets...)
		load, err := in.BuildWorkload()
		if err != nil {
			t.Fatal(err)
		}
		requests, err := load.Open()
		var last, longest sim.Time
		for err == nil {
			r, next := requests.Next()
			if err = next; err == nil {
				last, longest = r.Time, max(longest, r.Time-last)
			}
		}
		long := longest >= 8*sim.Time(in.Workload.Drift.HalfLife)
		got := isCorrected(scenariotest.Load(t, base, sets...), "drift-shuffle", in.Point)
		if !errors.Is(err, io.EOF) || got != want || long != want {
			t.Errorf("%v: corrected is %t with a gap of %v, want %t (%v)", sets, got, longest, want, err)
		}
	}
}

func TestOnlyLargeRingsAreCorrected(t *testing.T) {
	scenariotest.InFolder(t)
	for sets, want := range map[string]bool{
		"topology.generate.nodes=10":                                                false,
		"topology.generate.nodes=11":                                                true,
		"topology.generate.splits=[2]":                                              true,
		"topology.generate.nodes=11 plan.capacity=5":                                false,
		"topology.generate.nodes=11 topology.generate.model=waxman":                 false,
		"topology.generate.nodes=11 plan.method=analytic":                           false,
		"topology.generate.nodes=11 plan.method=analytic plan.judge.busy_share=10%": true,
	} {
		s := scenariotest.Load(t, "study: dimensioning", strings.Fields(sets)...)
		if got := isCorrected(s, "exact-on-rings", s.Points[0]); got != want {
			t.Errorf("%s: corrected is %t", sets, got)
		}
	}
}

func TestOnlyLargeProblemsOfRefinedAreCorrected(t *testing.T) {
	scenariotest.InFolder(t)
	const base = "{study: hops, topology: {generate: {nodes: 100}}, cdn: {placement: refined}}"
	for sets, want := range map[string]bool{
		"site.generate.objects=2000":                     false,
		"site.generate.objects=30000":                    true,
		"site.generate.objects=30000 cdn.placement=il2p": false,
		"topology.file=line.txt":                         true,
	} {
		s := scenariotest.Load(t, base, strings.Fields(sets)...)
		if got := isCorrected(s, "refined-effort", s.Points[0]); got != want {
			t.Errorf("%s: corrected is %t", sets, got)
		}
	}
}
