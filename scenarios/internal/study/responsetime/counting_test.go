package responsetime_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/runner"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/responsetime"
)

// anyScenario draws a small scenario of a minute, with objects of the given size.
func anyScenario(rng *rand.Rand, size int) string {
	pick := func(options ...string) string { return options[rng.IntN(len(options))] }
	limits := func() string {
		return pick("{}", "{}", "{disk_rate: 200kbit/s}", "{processing: 2s}", "{connections: 2, processing: 1s}")
	}
	policy := pick("origin-only", "origin-only", "cooperative-push", "uncooperative-push",
		"cooperative-pull", "uncooperative-pull")
	cdn, targets := "policy: "+policy, []string{"origin: 0", "link: [0, 1]"}
	if policy != "origin-only" {
		cdn += fmt.Sprintf(", surrogates: 3, storage: 30%%, redirect: %s, relay: %s, share_fetches: %s, limits: %s",
			pick("nearest", "random", "least-loaded"), pick("true", "false"), pick("true", "false"), limits())
		targets = append(targets, "surrogate: 0", "surrogate: 1")
	}
	if strings.HasSuffix(policy, "pull") {
		cdn += ", lifetime: " + pick("0", "10s")
	}
	if strings.HasPrefix(policy, "cooperative") {
		cdn += ", catalog: " + pick("{kind: exact}", "{interval: 5s, false_positive_rate: 20%}")
	}
	var failures []string
	for range rng.IntN(3) {
		start := 1 + rng.IntN(55)
		failures = append(failures,
			fmt.Sprintf("{%s, start: %ds, end: %ds}", pick(targets...), start, start+1+rng.IntN(10)))
	}
	text := fmt.Sprintf(`
seed: %d
topology: {generate: {model: ring, nodes: 5}}
network: {model: %s, link_rate: %s}
site: {generate: {model: uniform, objects: 20, min_size: %[4]dB, max_size: %[4]dB}}
workload: {generate: {model: zipf, requests: 120, clients: 12, window: 60s}}
clients: {keep_alive: %s, timeout: %s, retries: %s}
origin: {limits: %s}
measure: {warm_up: %s}
cdn: {%s}
`, rng.IntN(1000), pick("packet", "flow"), pick("300kbit/s", "100Mbit/s"), size,
		pick("0", "5s"), pick("2s", "30s"), pick("0", "3"), limits(), pick("0", "20s", "45s"), cdn)
	if failures != nil {
		text += "failures: [" + strings.Join(failures, ", ") + "]\n"
	}
	return text
}

func TestColumnsAgreeInAnyScenario(t *testing.T) {
	scenariotest.InFolder(t)
	const size = 20_000
	rng, metrics := rand.New(rand.NewPCG(13, 2)), responsetime.Study{}.Describe(nil).Metrics
	var unbrokenAlone, broken int
	for range 300 {
		text := anyScenario(rng, size)
		result := scenariotest.Evaluate(t, responsetime.Study{}, scenariotest.Builder(t, text))
		m := result.Metrics
		holds := func(what string, ok bool) {
			if t.Helper(); !ok {
				t.Fatalf("want %s, got %v of%s", what, m, text)
			}
		}
		holds("sources that add up", m["local_hits"]+m["peer_hits"]+m["origin_fetches"] == m["completed"])
		holds("endings that add up", m["completed"]+m["aborted"] == m["requests"])
		holds("one mean where nothing is aborted",
			m["aborted"] > 0 || m["requests"] == 0 || math.Abs(m["mean_elapsed_s"]/m["mean_response_s"]-1) < 1e-9)
		holds("no more bytes than origins were asked for", m["origin_bytes"] <= size*m["origin_requests"])
		for _, metric := range metrics {
			isShare := metric.Unit == results.Ratio || metric.Name == "cdn_utility"
			x := m[metric.Name]
			holds(metric.Name+" in range", !(isShare && x > 1) && (!(x < 0) || metric.Name == "origin_offload"))
		}
		for name, curve := range result.Curves {
			if strings.HasSuffix(name, "_ratio") && len(curve.Y) > 0 {
				holds("the curve "+name+" in range", slices.Min(curve.Y) >= 0 && slices.Max(curve.Y) <= 1)
			}
		}
		if m["retries"]+m["resends"]+m["aborted"] > 0 {
			broken++
			continue
		}
		holds("an offload of 0 or more", m["origin_offload"] >= 0)
		holds("whole objects from origins", m["origin_bytes"] == size*m["origin_requests"])
		unshared := m["origin_fetches"] - m["origin_requests"]
		holds("a request at an origin for each fetch", unshared >= 0 && unshared <= m["shared_fetches"])
		if strings.Contains(text, "origin-only") {
			unbrokenAlone++
			holds("an offload of 0", m["origin_offload"] == 0)
		}
	}
	if unbrokenAlone < 20 || broken < 20 {
		t.Errorf("only %d runs had no CDN and no break, and %d had a break", unbrokenAlone, broken)
	}
}

// tenObjects is one surrogate, and objects of 1 kB that are all asked for within a second.
const tenObjects = `
topology: {generate: {model: ring, nodes: 4}}
network: {model: flow}
site: {generate: {model: uniform, objects: 10, min_size: 1kB, max_size: 1kB}}
workload: {generate: {model: zipf, exponent: 0, requests: 500, clients: 10, window: 1s}}
cdn: {surrogates: 1, storage: 100%}`

func TestWhatOriginsSawAndWhatWasPushed(t *testing.T) {
	scenariotest.InFolder(t)
	for _, c := range []struct {
		sets []string
		want results.Values
	}{
		{
			[]string{"cdn.policy=uncooperative-pull", "cdn.share_fetches=true", "origin.limits.processing=5s"},
			results.Values{"origin_fetches": 500, "origin_requests": 10, "origin_bytes": 10e3, "pushed_bytes": 0},
		},
		{
			[]string{"cdn.surrogates=3", "cdn.placement=popularity"},
			results.Values{"origin_offload": 1, "origin_requests": 0, "origin_bytes": 0, "pushed_bytes": 30e3},
		},
		{[]string{"cdn.storage=50%", "cdn.pushed=evictable"}, results.Values{"pushed_bytes": 5e3}},
	} {
		got := scenariotest.Measure(t, tenObjects, c.sets...)
		for name, want := range c.want {
			if value, ok := got[name]; !ok || value != want {
				t.Errorf("%v: %s is %v, want %v", c.sets, name, value, want)
			}
		}
	}
}

func TestBytesBeyondCountingAreRefused(t *testing.T) {
	scenariotest.InFolder(t)
	const petabytes = `
topology: {file: line.txt}
network: {model: flow, link_rate: 100Tbit/s, link_delay: 0}
site: {generate: {objects: 1, total_size: 1000TB}}
workload: {generate: {model: zipf, requests: 10000, clients: 100, window: 3650d}}
clients: {placement: beside-surrogates, timeout: 1d, access: {rate: 100Tbit/s, delay: 0}}
origin: {nodes: [13], access: {rate: 100Tbit/s, delay: 0}}
cdn: {policy: origin-only, surrogates: [10]}`
	if got := scenariotest.Refusal(t, petabytes); !strings.Contains(got, "workload.generate.requests: the requests add up") {
		t.Errorf("10¹⁹ bytes: %s", got)
	}
	// Only the headers take these over the limit.
	in := scenariotest.Builder(t, petabytes, "workload.generate.requests=300", "network.tcp.mss=1")
	_, err := runner.Evaluate(t.Context(), responsetime.Study{}, in, study.Discard)
	if err == nil || !strings.Contains(err.Error(), "the link between 10 and 11 carries more than 2^63 bytes") {
		t.Errorf("with segments of one byte: %v", err)
	}
}

// The disk reads 100 of the requests while they come, and the others wait at once.
func TestTheEstimateCountsBacklogs(t *testing.T) {
	scenariotest.InFolder(t)
	memory := func(sets ...string) float64 {
		sets = append(sets, "workload.generate.requests=100000", "workload.generate.window=100s")
		estimate, err := scenariotest.Check(scenariotest.Load(t, tenObjects, sets...))
		if err != nil {
			t.Fatal(err)
		}
		return float64(estimate.Cost.Points[0].Memory)
	}
	idle := memory()
	for set, waiting := range map[string]float64{
		"cdn.limits.disk_rate=8kbit/s": 99_900, "cdn.limits.processing=50s": 50_000,
		"cdn.limits.disk_rate=1Gbit/s": 0, "cdn.limits={disk_rate: 8kbit/s, connections: 10}": 10,
	} {
		// A waiting request was measured at a little over 4 kB.
		if got := (memory(set) - idle) / 4100; math.Abs(got-waiting) > 0.1*waiting {
			t.Errorf("%s: memory for %.0f waiting requests, want %.0f", set, got, waiting)
		}
	}
	// These disks would keep up, were it not for a crowd and for cold caches.
	for _, sets := range [][]string{
		{"cdn.limits.disk_rate=80Mbit/s", "workload.flash_crowd={start: 9s, ramp: 0, duration: 1s, size: 100}"},
		{"origin.limits.disk_rate=1kbit/s", "cdn.policy=uncooperative-pull"},
	} {
		if waiting := (memory(sets...) - memory(sets[1])) / 4100; waiting < 10_000 {
			t.Errorf("%v: memory for only %.0f waiting requests", sets, waiting)
		}
	}
}
