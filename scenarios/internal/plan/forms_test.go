package plan_test

import (
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/internal/input/inputtest"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

const savedScenario = `title: Café
network:
  link_rate: 100Mbit/s
  loss: 1.5%
  tcp: {sack: false}
site:
  total_size: 1.5GB
clients:
  timeout: 90s
sweep:
  cdn.storage: [5%, 10%]
`

func TestScenarioInEveryForm(t *testing.T) {
	forms := inputtest.Text(savedScenario)
	for _, c := range [][2]string{
		{"100Mbit/s", "100 Mbps"}, {"100Mbit/s", "12,5 MB/s"}, {"1.5%", "1,5 %"}, {"1.5GB", "1,5\u00a0GB"},
		{"90s", "1 min 30 s"}, {"90s", "90 seconds"}, {"false", "No"}, {"title:", "---\n\ntitle:  "},
	} {
		forms = append(forms, inputtest.Form{Name: c[1], Content: strings.Replace(savedScenario, c[0], c[1], 1)})
	}
	inputtest.Same(t, savedScenario, forms, func(path string) (string, error) {
		s, err := plan.Load(path, plan.Options{})
		if err != nil {
			return "", err
		}
		return scenariotest.Describe(s).Scenario, nil
	})
}

func TestAmbiguousScenariosNameTheCause(t *testing.T) {
	var indented string
	for depth := range 500 {
		indented += strings.Repeat(" ", depth) + "a:\n"
	}
	for text, want := range map[string]string{
		"sweep: {workload.generate.exponent: [0,5, 1,2]}": ":1:44: a comma between digits",
		"workload: {generate: {exponent: 0,8}}":           "a comma between digits",
		"workload:\n  generate:\n    requests: 10,000":    "write 10000 or 10.000",
		"network:\n  link_rate: 100mb/s":                  "bits or bytes",
		"cdn:\n\u00a0 storage: 5%":                        ":2: the line has a no-break space",
		"seed: 1\ntitle: “Study”":                         ":2: the line has curly quotes",
		"cdn:\n\tstorage: 5%":                             ":2: the line is indented with a tab",
		strings.Repeat("a: 1\n", 5001):                    "more than 5,000 keys",
		strings.Repeat("- 1\n", 100_001):                  "more than 100,000 lines",
		indented:                                          "nested more than",
		"repeats: 10000\nsweep: {seed: [1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21]}": "more than 200,000 runs",
	} {
		if _, err := plan.Load(inputtest.File(t, text), plan.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50q: got %v, want %s", text, err, want)
		}
	}
}

// FuzzScenario checks that whatever loads is written back as YAML that loads.
func FuzzScenario(f *testing.F) {
	f.Add(savedScenario, "cdn.storage=5%")
	f.Add("a: &a {rate: 1Gbps}\nclients: {access: {<<: *a}}", "title=a: b")
	f.Add(`{"cdn": {"surrogates": [1, "b"]}, "topology": {"file": "t"}}`, "sweep.network.loss=[0, 1%]")
	f.Add("study: hops\nsweep:\n  topology.generate:\n  - {model: waxman}\n  - model: ring\n", "workload.file=-")
	f.Add("title: |\n  two\n  lines\n", "network.tcp={cc: newreno}")
	expand := func(text string, sets ...string) (string, error) {
		s, err := plan.Load("fuzzed", plan.Options{Set: sets, Bundled: func(string) (string, error) { return text, nil }})
		if err != nil {
			return "", err
		}
		return scenariotest.Describe(s).Scenario, nil
	}
	f.Fuzz(func(t *testing.T, text, set string) {
		resolved, err := expand(text, set)
		if err != nil {
			return
		}
		if _, err := expand(resolved); err != nil {
			t.Errorf("%s\ndoes not load: %v", resolved, err)
		}
	})
}
