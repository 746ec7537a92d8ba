package scenarios

import (
	"io"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

func TestEveryPaperStatesClaimsThatApply(t *testing.T) {
	for _, paper := range []string{"pallis", "kangasharju", "radoslavov", "wauters"} {
		files, err := filepath.Glob(paper + "-*.yaml")
		if err != nil || len(files) == 0 {
			t.Fatalf("%s has no scenario: %v", paper, err)
		}
		for _, file := range files {
			s, err := Load(file, Options{})
			if err != nil {
				t.Fatal(err)
			}
			if p := scenariotest.Describe(&s.loaded); len(p.Claims) == 0 || p.Warnings != nil {
				t.Errorf("%s has %d claims, and the warnings %q", file, len(p.Claims), p.Warnings)
			}
		}
	}
}

func TestDamagedScenarioNeverPanics(t *testing.T) {
	scenariotest.InFolder(t)
	demo, _ := Lookup("demo")
	rapid.Check(t, func(r *rapid.T) {
		at := rapid.IntRange(0, len(demo.YAML)).Draw(r, "at")
		end := min(at+rapid.IntRange(0, 40).Draw(r, "cut"), len(demo.YAML))
		scenariotest.Write(t, "s.yaml", demo.YAML[:at]+rapid.StringMatching(`[-:{}\[\],&*!|>?%'"\n a1]{0,6}`).Draw(r, "text")+demo.YAML[end:])
		if _, err := Load("s.yaml", Options{}); err != nil && !strings.HasPrefix(err.Error(), "s.yaml") {
			r.Fatalf("error without a place: %v", err)
		}
	})
}

func TestBundledScenariosCheckWithoutWarning(t *testing.T) {
	for _, bundle := range Bundled() {
		s, err := Load(bundle.Name, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if estimate, err := s.Check(); err != nil || estimate.Warnings != nil {
			t.Errorf("%s: %+v, %v", bundle.Name, estimate, err)
		}
	}
}

func TestEachStudysEstimateIsTheSameOnAnyMachine(t *testing.T) {
	scenariotest.InFolder(t)
	for _, name := range []string{"demo", "kangasharju-hops", "kangasharju-cooperation", "radoslavov-siting", "wauters-ring", "wauters-renting"} {
		s, err := Load(name, Options{})
		if err != nil {
			t.Fatal(err)
		}
		var seconds [2]float64
		for i, limit := range []int64{1e9, 1e12} {
			scenariotest.LimitMemory(t, limit)
			e, err := s.Check()
			if err != nil || e.Print(io.Discard) != nil {
				t.Fatal(name, err)
			}
			seconds[i] = e.cost.Total.Seconds
		}
		if !(seconds[0] > 0 && seconds[0] < 3600) || seconds[0] != seconds[1] {
			t.Errorf("%s: %v seconds", name, seconds)
		}
	}
}

func TestTheStarterBeatsNoCDN(t *testing.T) {
	starter, err := Lookup("starter")
	if err != nil {
		t.Fatal(err)
	}
	scenariotest.InFolder(t)
	mean := func(policy string) float64 {
		return scenariotest.Measure(t, starter.YAML, "network.model=flow", "repeats=1", "cdn.policy="+policy)["mean_response_s"]
	}
	if with, without := mean("uncooperative-pull"), mean("origin-only"); !(with < 0.9*without) {
		t.Errorf("%v s with the least storage, and %v s with no CDN", with, without)
	}
}
