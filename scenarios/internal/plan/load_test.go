package plan_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

func TestPresetChangesOnlyDefaults(t *testing.T) {
	scenariotest.InFolder(t)
	p := scenariotest.Load(t, "network: {preset: cdnsim, tcp: {initial_window: 3}}").Points[0]
	want := config.TCP{CC: "newreno", MSS: 1024, InitialWindow: 3, Window: 14336, MinTimeout: 200e6}
	if p.Network.TCP != want || p.Network.Queue != 10 || p.Network.LinkDelay != 100 || p.Clients.Access.Delay != 100 || p.CDN.Access.Delay != 100 {
		t.Errorf("got %+v", p.Settings)
	}
}

func TestBadInputIsRefusedWithItsPlace(t *testing.T) {
	scenariotest.InFolder(t)
	aliases, wide := "a0: &a0 [x, x]\n", "["
	for i := 1; i < 200; i++ {
		aliases += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i, i-1)
		wide += fmt.Sprint(i, ",")
	}
	for _, c := range []struct{ text, set, want string }{
		{"cdn:\n  placement: ilp2", "", `s.yaml:2:14: cdn.placement: unknown method "ilp2"; did you mean "il2p"?`},
		{"\ufeffseed: 1\r\ncdn:\r\n  storge: 1%", "", `s.yaml:3:3: cdn: unknown key "storge"; did you mean "storage"?`},
		{"storage: 1%", "", "did you mean cdn.storage?"},
		{"cdn.storage: 1%", "", "nest it here"},
		{"cdn: {storage: 10}", "", `s.yaml:1:16: cdn.storage: "10" has no unit`},
		{"cdn: {storage: -1MB}", "", "is negative"},
		{"cdn: {storage: 101%}", "", "out of range"},
		{"cdn: {storage: [1%, 2%]}", "", "list them under sweep"},
		{"cdn: {surrogates: [1, 1]}", "", "listed twice"},
		{"cdn: {surrogates: 0}", "", "count of 1 or more"},
		{"cdn: 5", "", "expected keys with values"},
		{"repeats: 1.5", "", "not a whole number"},
		{"repeats: 010", "", "leading zero"},
		{"repeats:", "", "has no value"},
		{"network: {loss: .nan}", "", "not a share"},
		{"network: {tcp: {mss: 65496}}", "", "from 1 to 65495"},
		{"network: {tcp: {sack: maybe}}", "", "neither true nor false"},
		{"seed: 1\nseed: 2", "", "s.yaml:2:1"},
		{"seed: 1\n---\nseed: 2", "", "second document"},
		{"seed: [1", "", "not valid YAML"},
		{"seed: *x", "", "no anchor"},
		{"", "", "not a scenario"},
		{"seed: " + strings.Repeat("[", 5000), "", "nested more than"},
		{strings.Repeat("- ", 5000), "", "nested more than"},
		{aliases, "", "aliases expand"},
		{"topology: {file: line.txt, generate: {}}", "", "both file and generate"},
		{"topology:\n  file: none.txt", "", "s.yaml:2:9: topology.file: no file"},
		{"topology: {file: other}", "", "is a folder"},
		{"topology: {file: line.txt}\ncdn:\n  surrogates: 5", "", "s.yaml:3:15: cdn.surrogates: 5 surrogates, but the topology has 4"},
		{"topology: {file: line.txt}\ncdn: {surrogates: [10, 9]}", "", `no node "9"`},
		{"topology: {file: line.txt}\nsweep:\n  cdn.surrogates: [2, 9]", "", "s.yaml:3:23: cdn.surrogates: 9 surrogates"},
		{"workload: {file: line.txt}", "", "s.yaml:1:18: workload.file: "},
		{"site: {generate: {objects: 3, links: 50}}", "", "site.generate: "},
		{"sweep: {cdn.storage: 5%}", "", "needs a list"},
		{"sweep: {cdn.storage: [5%, 5%]}", "", "same value twice"},
		{"sweep: {repeats: [1, 2]}", "", "cannot be swept"},
		{"sweep: {cdn: [{}], cdn.storage: [5%]}", "", "overlap"},
		{"sweep: {seed: " + wide + "200], network.queue: " + wide + "200]}", "", "more than 20,000 points"},
		{"seed: 1", "cdn.storage=5", `--set cdn.storage: "5" has no unit`},
		{"seed: 1", "cdn.storag=5%", `--set cdn.storag: unknown key "storag"`},
		{"seed: 1", "seed", "expected KEY=VALUE"},
		{"seed: 1", "seed.x=1", "has no keys"},
		{"seed: 1", "site.file=line.txt site.generate.objects=5", "conflicts with --set site.file"},
	} {
		scenariotest.Write(t, "s.yaml", c.text)
		s, err := plan.Load("s.yaml", plan.Options{Set: strings.Fields(c.set)})
		if err == nil {
			_, err = scenariotest.Check(s)
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q %s:\n got %v\nwant %s", c.text, c.set, err, c.want)
		}
	}
}

func TestSetAndSweep(t *testing.T) {
	scenariotest.InFolder(t)
	const text = `
sweep:
  topology.generate.nodes: [30, 40]
  network.tcp: [{cc: newreno}, {mss: 500}]`
	for _, c := range []struct {
		set  string
		want []string
	}{
		{"seed=2", []string{"30 newreno 1460", "30 cubic 500", "40 newreno 1460", "40 cubic 500"}},
		{"topology.generate.nodes=50", []string{"50 newreno 1460", "50 cubic 500"}},
		{"topology.file=line.txt", []string{"0 newreno 1460", "0 cubic 500"}},
		{"network.tcp.mss=9", []string{"30 newreno 9", "30 cubic 9", "40 newreno 9", "40 cubic 9"}},
		{"network={}", []string{"30 cubic 1460", "40 cubic 1460"}},
		{"sweep.network.tcp=[{mss: 7}]", []string{"30 cubic 7", "40 cubic 7"}},
		{"sweep={}", []string{"1008 cubic 1460"}},
	} {
		var got []string
		for _, p := range scenariotest.Load(t, text, c.set).Points {
			got = append(got, fmt.Sprintf("%d %s %d", p.Topology.Generate.Nodes, p.Network.TCP.CC, p.Network.TCP.MSS))
		}
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Errorf("--set %s:\n%s", c.set, diff)
		}
	}
}

func TestPathsStartFromWhereTheyWereWritten(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "other/s.yaml", "topology: {file: line.txt}")
	s, err := plan.Load("other/s.yaml", plan.Options{Set: []string{"site.file=a #1: b.txt"}})
	if err != nil {
		t.Fatal(err)
	}
	topology, _ := filepath.Abs("other/line.txt")
	site, _ := filepath.Abs("a #1: b.txt")
	if p := s.Points[0]; string(p.Topology.File) != topology || string(p.Site.File) != site {
		t.Errorf("got %s and %s", p.Topology.File, p.Site.File)
	}
}

func TestKeysThatApplyNowhereWarn(t *testing.T) {
	scenariotest.InFolder(t)
	const text = "workload: {generate: {exponent: 1}}"
	want := []string{"s.yaml:1:33: workload.generate.exponent: set aside: it applies only when workload.generate.model is zipf"}
	if diff := cmp.Diff(want, scenariotest.Describe(scenariotest.Load(t, text)).Warnings); diff != "" {
		t.Error(diff)
	}
	if got := scenariotest.Describe(scenariotest.Load(t, text, "sweep.workload.generate.model=[random-walk, zipf]")).Warnings; got != nil {
		t.Errorf("a key that applies at one point warns: %q", got)
	}
	if got := scenariotest.Describe(scenariotest.Load(t, "sweep: {workload.generate: [{model: zipf}, {exponent: 1}]}")).Warnings; len(got) != 1 {
		t.Errorf("a key in the wrong one of two swept mappings gives %q", got)
	}
}

func TestRunIDFollowsOnlyWhatChangesTheOutcome(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "copy.txt", "10 11\n11 12\n12 13\n")
	const text = "topology: {file: line.txt}"
	base := scenariotest.RunIDs(t, scenariotest.Load(t, text))[0]
	for set, same := range map[string]bool{
		"title=x": true, "repeats=9": true, "topology.file=copy.txt": true, "network.link_rate=12.5MB/s": true,
		"sweep.cdn.storage=[10%, 20%]": true, "workload.generate.exponent=2": true,
		"seed=2": false, "topology.file=other/line.txt": false, "network.tcp.sack=false": false, "origin.nodes=[10]": false,
	} {
		if got := scenariotest.RunIDs(t, scenariotest.Load(t, text, set))[0]; (got == base) != same {
			t.Errorf("--set %s: same ID is %t", set, !same)
		}
	}
}

func TestResolvedScenarioGivesTheSameRunsAndLabels(t *testing.T) {
	scenariotest.InFolder(t)
	sets := []string{
		`title=a: "b" #c`, "title=null", "origin.nodes=[a'b]", "cdn.storage=1.5MiB", "cdn.storage=0%", "cdn.surrogates=[10, 'x, y']",
		"cdn.policy=origin-only", "cdn.catalog.kind=exact", "network.loss=1e-7", "workload.file=line.txt",
		"sweep.site.generate.objects=[5, 500]", "sweep.cdn.policy=[origin-only, cooperative-push]",
		"sweep.topology=[{file: line.txt}, {file: other/line.txt}, {generate: {model: power-law}}]",
		"sweep.cdn.surrogates=[3, leaves, [10, 11]]", "sweep.network.tcp=[{}, {mss: 1e3}]",
	}
	rapid.Check(t, func(r *rapid.T) {
		chosen := rapid.SliceOfNDistinct(rapid.SampledFrom(sets), 0, 4, rapid.ID).Draw(r, "sets")
		first := scenariotest.Load(t, "seed: 3", chosen...)
		text := scenariotest.Describe(first).Scenario
		second := scenariotest.Load(t, text)
		view := func(s *plan.Scenario) []string {
			seen := append(scenariotest.RunIDs(t, s), scenariotest.Describe(s).Title)
			for _, p := range s.Points {
				seen = append(seen, s.PointName(p))
			}
			return seen
		}
		if diff := cmp.Diff(view(first), view(second)); diff != "" {
			r.Fatalf("%s\n%s", text, diff)
		}
	})
}

func TestAnchorsAndJSON(t *testing.T) {
	scenariotest.InFolder(t)
	yaml := scenariotest.Load(t, "origin: {access: &a {rate: 1Mbit/s, delay: 1ms}}\ncdn:\n  access:\n    <<: *a\n    delay: 3ms")
	json := scenariotest.Load(t, `{"origin": {"access": {"rate": "1Mbit/s", "delay": "1ms"}}, "cdn": {"access": {"rate": "1Mbit/s", "delay": "3ms"}}}`)
	if diff := cmp.Diff(scenariotest.RunIDs(t, yaml), scenariotest.RunIDs(t, json)); diff != "" {
		t.Error(diff)
	}
}
