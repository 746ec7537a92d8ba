package plan_test

import (
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

func TestBaselineNamesASweptValue(t *testing.T) {
	scenariotest.InFolder(t)
	const sweep = "sweep: {cdn.placement: [random, il2p], cdn.siting: [greedy, random], cdn.storage: [5%, 10%]}"
	for baseline, want := range map[string]string{
		"il2p":              "cdn.placement is il2p",
		"10%":               "cdn.storage is 10%",
		"cdn.siting=random": "cdn.siting is random",
		"random":            "write cdn.placement=random or cdn.siting=random",
		"ilp2":              `did you mean "il2p"`,
	} {
		p := scenariotest.Describe(scenariotest.Load(t, sweep, "baseline="+baseline))
		if got := p.Baseline.Key + " is " + p.Baseline.Value + strings.Join(p.Warnings, ""); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", baseline, got, want)
		}
	}
}
