package plan_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/runner"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

const (
	tinyWorld = `
topology: {generate: {model: waxman, nodes: 12, mean_degree: 3}}
site: {generate: {model: rmat, objects: 20, total_size: 400kB}}
workload: {generate: {model: random-walk, requests: 100, clients: 10, window: 20s, think: 1s}}
`
	tinyFiles = `
topology: {file: net.gml}
site: {file: site.txt}
workload: {generate: {model: random-walk, requests: 100, clients: 10, window: 20s, think: 1s}}
`
	tinyLog = "topology: {file: net.gml}\nworkload: {file: log.csv}\n"
)

// settings are what the keys are tried in, under each study: a scenario, then
// assignments, in which ~ stands for a space. Between them they give every key a
// chance to matter.
var settings = []string{
	tinyWorld,
	tinyWorld + "|network.model=flow network.loss=1%",
	tinyWorld + "|topology.generate.model=power-law site.generate.model=uniform workload.generate.model=zipf",
	tinyWorld + "|topology.generate.model=power-law workload.generate.regions=3 cdn.bound=true cdn.storage=100kB",
	tinyWorld + "|topology.generate.model=waxman topology.generate.delay_across=50ms network.routing=delay plan.max_delay=20ms plan.alpha=5000",
	tinyWorld + "|topology.generate={model:~transit-stub,nodes:~20,mean_degree:~2.2,transit_nodes:~2,stubs:~1,stub_nodes:~4} site.generate.objects=4 site.generate.links=3 clients.placement=affinity",
	tinyWorld + "|topology.generate={model:~two-level,nodes:~60,ases:~12} clients.share=100%",
	tinyWorld + "|topology.generate={model:~two-level,nodes:~12,mean_degree:~2.5} plan.alpha=100000",
	tinyWorld + "|topology.generate={model:~ring,nodes:~4} site.generate={objects:~9,total_size:~90kB} workload.generate.model=zipf streaming.slots=2 network.link_rate=150Mbit/s",
	tinyWorld + "|workload.flash_crowd={start:~2s,ramp:~1s,duration:~2s} workload.daily={swing:~50%,period:~20s}",
	tinyWorld + "|cdn.policy=cooperative-pull cdn.storage=30% cdn.surrogates=6 cdn.catalog.interval=1s",
	tinyWorld + "|failures=[{surrogate:~0,start:~2s,end:~9s},{origin:~0,start:~5s,end:~60s}] clients.timeout=2s",
	tinyWorld + "|network={loss:~3%,link_rate:~1Mbit/s} cdn.placement=gain-per-byte cdn.storage=30% workload.generate.window=3s",
	tinyWorld + "|site.generate.total_size=40MB network.link_rate=10Gbit/s workload.generate.requests=20",
	tinyFiles + "|site.total_size=400kB clients.file=clients.txt cdn.placement_file=placement.csv cdn.storage=100%",
	tinyFiles + "|site.total_size=400kB network.routing=delay cdn.storage=100kB topology.delay_per_length=1ms plan.max_delay=3ms plan.alpha=5000",
	tinyLog + "|cdn.policy=uncooperative-pull cdn.storage=50% streaming.duration=5s network.link_rate=20Mbit/s workload.span=50s",
	tinyWorld + "|topology.generate={model:~ring,nodes:~4} site.generate={objects:~2} plan={method:~ilp,demand:~{busy_share:~50%}}",
	tinyWorld + "|topology.generate={model:~ring,nodes:~4,splits:~[2]} site.generate={objects:~5} plan.demand.busy_share=50%",
}

// otherValues are tried in turn for a key that has no choices. Most fit only one type.
var otherValues = []string{
	"1", "3", "7", "0.3", "30%", "3%", "40ms", "3s", "20min", "1Mbit/s", "8Mbit/s", "50B", "3kB", "1MB", "true", "false", "[2]", "[0, 1]",
	"0", "200", "other.gml", "other-site.txt", "other-log.csv", "sizes.txt", "log-sizes.txt", "other-clients.txt",
	"other-placement.csv", "surrogates.csv", "{object: referrer}", "[{origin: 0, start: 1s}]",
	"[200, 206]", "$msec,$remote_addr,$other,$uri,$status,$bytes_sent",
}

// writeInputs writes the files that settings and otherValues name.
func writeInputs(t *testing.T) {
	gml := func(links ...string) string {
		text := "graph [\n"
		for node := range 6 {
			text += fmt.Sprintf("node [ id %d label \"%[1]d\" ]\n", node)
		}
		return text + "edge [ source " + strings.Join(links, " ]\nedge [ source ") + " ]\n]\n"
	}
	log := func(step int) string {
		text := "time,client,object,referrer,status,size\n"
		for i := range 60 {
			text += fmt.Sprintf("%d,c%d,/%d,/%d,%d,%d\n", i, i%7, i*i*step%11, i%3, 200+6*(i%10/9), 1000+500*(i*i*step%11))
		}
		return text
	}
	var sizes, logSizes string
	for i := range 11 {
		sizes, logSizes = sizes+fmt.Sprintf("%d %d\n", i, 100*(i+1)), logSizes+fmt.Sprintf("/%d %d\n", i, 100*(i+1))
	}
	for name, text := range map[string]string{
		"net.gml": gml("0 target 1 length 9 LinkSpeedRaw 1000000000", "1 target 2 length 1", "2 target 0 length 2",
			"2 target 3 length 4", "0 target 4", "1 target 5 length 1"),
		"other.gml": gml("0 target 1", "1 target 2", "2 target 3", "3 target 4", "4 target 5"),
		"site.txt":  "0 1\n1 2\n2 3\n3 4\n4 0\n", "other-site.txt": "0 1\n1 2\n2 0\n",
		"log.csv": log(1), "other-log.csv": log(2), "sizes.txt": sizes, "log-sizes.txt": logSizes,
		"clients.txt": "3 2\n4\n", "other-clients.txt": "1\n",
		"placement.csv": "surrogate,object\n0,1\n", "other-placement.csv": "surrogate,object\n0,2\n1,3\n",
		"surrogates.csv": "surrogate,storage\n0,0B\n1,0B\n",
	} {
		scenariotest.Write(t, name, text)
	}
	// These solvers fail with their arguments, which shows what reached them.
	const solver = "#!/bin/sh\nfor a; do case $a in */*) ;; *) printf '%s ' \"$a\";; esac; done; exit 1\n"
	bin := t.TempDir()
	for _, name := range []string{"cbc", "highs"} {
		if err := os.WriteFile(filepath.Join(bin, name), []byte(solver), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", bin)
}

// A trial is what one scenario gave.
type trial struct {
	refused  bool
	result   string
	warnings string
}

// keptFiles notes all that a run writes.
type keptFiles struct{ bytes.Buffer }

func (f *keptFiles) Write(_ string, write func(io.Writer) error) error { return write(&f.Buffer) }
func (*keptFiles) Path(string) string                                  { return "" }

// try makes the first run of a setting. It returns nil if the key does not apply in it,
// or if the run would take long.
func try(t *testing.T, study, setting, key string, more ...string) *trial {
	text, sets, _ := strings.Cut(setting, "|")
	assignments := []string{"study=" + study, "cdn.surrogates=3"}
	for set := range strings.FieldsSeq(sets) {
		assignments = append(assignments, strings.ReplaceAll(set, "~", " "))
	}
	s, err := plan.Load("tried", plan.Options{
		Set: append(assignments, more...), Bundled: func(string) (string, error) { return text, nil },
	})
	if err != nil || key != "" && !s.Points[0].Uses(key) {
		return nil
	}
	shared, err := s.Open()
	if err != nil {
		return &trial{refused: true}
	}
	defer shared.Close()
	estimate, err := s.Check(shared)
	if err != nil {
		return &trial{refused: true}
	} else if estimate.Cost.Total.Seconds > 0.2 && !s.Points[0].Uses("plan.solver") {
		return nil
	}
	var files keptFiles
	result, err := runner.Evaluate(t.Context(), s.Study, shared.Builder(s.Points[0], 0), &files)
	return &trial{
		result:   fmt.Sprint(result.Metrics, result.Curves, result.Networks, result.Tables, files.String(), err),
		warnings: strings.Join(slices.Concat(estimate.Warnings, result.Warnings), "\n"),
	}
}

func TestEveryKeyChangesAResultOrIsWarnedOf(t *testing.T) {
	scenariotest.InFolder(t)
	writeInputs(t)
	schema := plan.BuiltInSchema()
	for _, study := range schema.Variants {
		before := make([]*trial, len(settings))
		for i, setting := range settings {
			before[i] = try(t, study.Name, setting, "")
			if again := try(t, study.Name, setting, ""); again != nil && again.result != before[i].result {
				t.Fatalf("%s gives two results for %s", study.Name, setting)
			}
		}
		for _, k := range config.Root.All() {
			if k.IsSection() || !k.PerRun() || !study.UsesKey(k) {
				continue
			}
			values := schema.Choices(k)
			if values == nil {
				values = slices.DeleteFunc(slices.Clone(otherValues), func(value string) bool {
					n, _ := keys.ParseYAML(value, keys.Place{})
					return schema.Check(k, n) != nil
				})
			}
			if !matters(t, study.Name, k.Path, values, before) {
				t.Errorf("in %s, %s changes no result, and no warning says so", study.Name, k.Path)
			}
		}
	}
}

// matters reports whether, in some setting, some value of a key changes the result or
// is said to have no effect. It also holds that no such warning is false.
func matters(t *testing.T, study, key string, values []string, before []*trial) bool {
	// A file is of one format, and a core has no leaves, so other values can only be refused.
	onlyRefused := strings.HasSuffix(key, ".format") || study == "hops" && key == "topology.core"
	for i, setting := range settings {
		if before[i] == nil || before[i].refused {
			continue
		}
		for _, value := range values {
			after := try(t, study, setting, key, key+"="+value)
			if after == nil {
				break
			} else if after.refused && !onlyRefused {
				continue
			}
			changed := after.result != before[i].result
			warned := strings.Contains(after.warnings, key+": has no effect")
			if changed && warned {
				t.Errorf("in %s, %s=%s is said to have no effect, but changes the result of %s", study, key, value, setting)
			}
			if changed || warned {
				return true
			}
		}
	}
	return false
}
