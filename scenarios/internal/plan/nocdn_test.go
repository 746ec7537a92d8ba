package plan_test

import (
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
	"github.com/cdnlab/cdnlab/surrogate/placement"
)

func TestThePlacementOriginOnlyIsThatPolicy(t *testing.T) {
	scenariotest.InFolder(t)
	const text = `
cdn: {policy: uncooperative-push, surrogates: 5}
sweep:
  cdn.placement: [origin-only, random]
  cdn.storage: [5%, 10%]
`
	s := scenariotest.Load(t, text)
	ids, described := scenariotest.RunIDs(t, s), scenariotest.Describe(s)
	alone := scenariotest.RunIDs(t, scenariotest.Load(t, "cdn: {policy: origin-only}"))[0]
	if ids[0] != alone || ids[1] != alone || ids[2] == alone || described.Warnings != nil {
		t.Errorf("got the runs %v and the warnings %q; no CDN is the run %s", ids, described.Warnings, alone)
	}
	for _, sets := range [][]string{nil, {"cdn.placement=origin-only"}, {"sweep.cdn.placement=[origin-only]"}} {
		s := scenariotest.Load(t, text, sets...)
		resolved := scenariotest.Describe(s).Scenario
		if again := scenariotest.Load(t, resolved); !slices.Equal(scenariotest.RunIDs(t, again), scenariotest.RunIDs(t, s)) {
			t.Errorf("%v: the resolved scenario has other runs:\n%s", sets, resolved)
		}
	}
	hops := scenariotest.Measure(t, scenariotest.SmallWorld, "study=hops", "cdn.placement=origin-only")
	if hops["relative_hops"] != 1 || hops["copies"] != 0 {
		t.Errorf("in the hops study: %v", hops)
	}
}

func TestAUsersOwnPlacementMayBeNamedOriginOnly(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "s.yaml", "cdn: {placement: origin-only}")
	own, _ := placement.Lookup("random")
	s, err := plan.Load("s.yaml", plan.Options{
		Methods: inputs.Methods{Placements: map[string]placement.Method{"origin-only": own}},
	})
	if err != nil || !s.UsesOwnMethods() {
		t.Errorf("the method is not used: %v", err)
	}
}
