package plan_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

func TestBadClaimsAreRefusedWithTheirPlace(t *testing.T) {
	scenariotest.InFolder(t)
	for _, c := range []struct{ entry, want string }{
		{"oder: {cdn.placement: [il2p, random]}", `3:5: claims: unknown key "oder"; did you mean "order"?`},
		{"order: {cdn.placemnt: [il2p, random]}", `3:13: claims: unknown key "placemnt"; did you mean "placement"?`},
		{"order: {cdn.placement: [ilp2, random]}", `3:29: cdn.placement: unknown method "ilp2"; did you mean "il2p"?`},
		{"order: {cdn.storage: [5%, 5.0%]}", "3:31: claims: cdn.storage has the same value twice"},
		{"order: {cdn.placement: [il2p]}", "3:5: claims: order takes one key"},
		{"ratio: {cdn.storage: [1%, 2%, 3%]}", "3:5: claims: ratio takes one key"},
		{"ratio: {cdn.storage: [1%, 2%]}", "claims: entry 1 has a ratio and no range"},
		{"trend: {cdn.storage: up}", "with rises or falls"},
		{"trend: {repeats: rises}", "3:13: claims: repeats belongs to the whole scenario"},
		{"trend: {cdn.storage: rises}\n    between: [1, 2]", "has between, which goes with a ratio or alone"},
		{"trend: {cdn.storage: rises}\n    order: {cdn.storage: [1%, 2%]}", "4:5: claims: a claim takes only one"},
		{"order: {cdn.storage: [1%, 2%]}\n    where: {cdn.storage: 1%}", "leave that out of where"},
		{"between: [2, 1]", "3:5: claims: between: give two numbers"},
		{"between: [1, .inf]", "between: give two numbers"},
		{"between: [1, 2]\n    metric: hit_ration", `4:13: claims: unknown metric "hit_ration"; did you mean "hit_ratio"?`},
		{"between: [1, 2]\n    where: {cdn.storage: lots}", "4:26: cdn.storage:"},
		{"between: [1, 2]\n    where: 5%", "where takes keys with values"},
		{"pooled: true", "claims: entry 1 needs its text as claim, and one of"},
	} {
		scenariotest.Write(t, "s.yaml", "claims:\n  - claim: It works.\n    "+c.entry+"\n")
		if _, err := plan.Load("s.yaml", plan.Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s:\n got %v\nwant %s", c.entry, err, c.want)
		}
	}
}

const claimedHops = `
study: hops
cdn: {bound: true}
sweep:
  topology.generate: [{model: ring, nodes: 8}, {model: waxman}]
  cdn.placement: [random, popularity]
  cdn.storage: [5%, 10%]
claims:
  - claim: "An order: with # and \"quotes\""
    order: {cdn.placement: [popularity, random]}
    where: {cdn.storage: 5.0%, topology.generate.model: waxman}
  - {claim: A trend, trend: {cdn.storage: falls}, where: {topology.generate: {nodes: 8, model: ring}}, pooled: yes}
  - {claim: A range, metric: gap, between: [0, 5%]}
`

func TestClaimsFindTheirValuesInTheSweep(t *testing.T) {
	scenariotest.InFolder(t)
	want := []results.Claim{
		{
			Text: `An order: with # and "quotes"`, Metric: "relative_hops", Kind: results.ClaimOrder, Key: "cdn.placement", Values: []string{"popularity", "random"},
			Where: []results.Key{{Name: "cdn.storage", Values: []string{"5%"}}, {Name: "topology.generate", Values: []string{"{model: waxman}"}}},
		},
		{
			Text: "A trend", Metric: "relative_hops", Kind: results.ClaimFalls, Key: "cdn.storage", Pooled: true,
			Where: []results.Key{{Name: "topology.generate", Values: []string{"{model: ring, nodes: 8}"}}},
		},
		{Text: "A range", Metric: "gap", Kind: results.ClaimValue, Between: [2]float64{0, 0.05}},
	}
	s := scenariotest.Load(t, claimedHops)
	plan := scenariotest.Describe(s)
	for _, got := range []*results.Plan{plan, scenariotest.Describe(scenariotest.Load(t, plan.Scenario))} {
		if diff := cmp.Diff(want, got.Claims, cmp.AllowUnexported(results.Key{})); diff != "" {
			t.Error(diff)
		}
	}
	if diff := cmp.Diff(scenariotest.RunIDs(t, s), scenariotest.RunIDs(t, scenariotest.Load(t, claimedHops, "claims=[]"))); diff != "" {
		t.Errorf("claims change the runs: %s", diff)
	}
}

func TestAClaimThatNoLongerAppliesSaysWhy(t *testing.T) {
	scenariotest.InFolder(t)
	for set, want := range map[string][]string{
		"cdn.storage=5%":                     {"", "cdn.storage is not swept", ""},
		"cdn.storage=7%":                     {"cdn.storage is never 5.0%", "cdn.storage is not swept", ""},
		"sweep.cdn.placement=[random, il2p]": {"cdn.placement is never popularity", "", ""},
		"cdn.bound=false":                    {"", "", "gap is not measured"},
	} {
		plan := scenariotest.Describe(scenariotest.Load(t, claimedHops, set))
		var got []string
		for _, c := range plan.Claims {
			got = append(got, c.Inapplicable)
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s: %s", set, diff)
		}
		if again := scenariotest.Describe(scenariotest.Load(t, plan.Scenario)); again.Claims[0].Inapplicable != want[0] {
			t.Errorf("%s: the resolved scenario has %q", set, again.Claims[0].Inapplicable)
		}
	}
	warnings := scenariotest.Describe(scenariotest.Load(t, "claims: [{claim: More helps., trend: {cdn.storage: falls}}]")).Warnings
	if len(warnings) != 1 || !strings.HasSuffix(warnings[0], "claims: cannot be tested: cdn.storage is not swept") {
		t.Errorf("got the warnings %q", warnings)
	}
}

// A study that is called exact must give the same results under any seed.
func TestExactStudiesIgnoreTheSeed(t *testing.T) {
	scenariotest.InFolder(t)
	const ring = "study: dimensioning\nplan: {alpha: 50000}\nsite: {generate: {model: unit, objects: 9}}\nworkload: {generate: {model: zipf}}\n"
	for text, exact := range map[string]bool{
		"study: cooperation":                                      true,
		ring + "topology: {generate: {nodes: 6}}":                 true,
		ring + "topology: {file: line.txt}":                       true,
		ring + "topology: {generate: {model: waxman, nodes: 12}}": false,
		strings.Replace(ring, "zipf", "zipf, regions: 2", 1):      false,
	} {
		same := cmp.Equal(scenariotest.Measure(t, text), scenariotest.Measure(t, text, "seed=2"))
		if got := scenariotest.Describe(scenariotest.Load(t, text)).Exact; got != exact || same != exact {
			t.Errorf("%s:\nexact is %v, and the same under another seed is %v", text, got, same)
		}
	}
}
