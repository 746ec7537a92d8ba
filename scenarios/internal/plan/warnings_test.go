package plan_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/runner"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

// warningsOf returns what checking a scenario warns of, then what its runs do.
func warningsOf(t *testing.T, text string, sets ...string) string {
	t.Helper()
	s := scenariotest.Load(t, text, sets...)
	shared := scenariotest.Open(t, s)
	estimate, err := s.Check(shared)
	if err != nil {
		t.Fatal(err)
	}
	warnings := estimate.Warnings
	for _, p := range s.Points {
		warnings = append(warnings, scenariotest.Evaluate(t, s.Study, shared.Builder(p, 0)).Warnings...)
	}
	return strings.Join(warnings, "\n")
}

// Each case is warned of, and the way out that the warning names ends it.
func TestSettingsThatMissTheirMarkAreWarnedOf(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "own.txt", "10 11 10Gbit/s 1ms\n11 12 10Gbit/s 40ms\n12 13 10Gbit/s 1ms\n13 10 10Gbit/s 90ms\n")
	scenariotest.Write(t, "gaps.txt", "10 11 10Gbit/s\n11 12\n12 13 10Gbit/s\n")
	const (
		own   = "topology.file=own.txt network={routing:~delay} "
		walks = "workload.generate={requests:~40,clients:~2,window:~1s} site.generate.objects=5 "
		pull  = "cdn.policy=uncooperative-pull site.generate={model:~uniform,objects:~400} workload.generate.requests=100 "
	)
	for _, c := range []struct{ sets, want, wayOut string }{
		{own + "network.routing=hops", "network.routing: is hops, although", "network.routing=delay"},
		{"topology.file=gaps.txt network.link_rate=100Mbit/s", "network.link_rate: 1 of the 3 links of gaps.txt have no rate, and take 100Mbit/s where the median of the others is 10Gbit/s", "network.link_rate=2Gbit/s"},
		{own + "sweep.network.link_delay=[1ms,~9ms]", "network.link_delay: has no effect, since own.txt gives every link its own delay", "topology.override=delays"},
		{own + "network.link_rate=1Mbit/s", "set topology.override to rates", "topology.override=both"},
		{"workload.generate.locality=50%", "workload.generate.locality: has no effect, since there are no regions", "sweep.workload.generate.regions=[0,~2]"},
		{"failures=[{origin:~0,start:~2d}]", "failures: origin 0 fails at 2d, after the workload's last request", "workload.generate.window=30d"},
		{"failures=[{origin:~0,start:~86399s}]", "after the workload's last request", "workload.generate.window=30d"},
		{walks + "failures=[{origin:~0,start:~9d}]", "after the workload's last request", "failures=[{origin:~0,start:~1min,end:~61s}]"},
		{"measure.warm_up=86399s", "measure.warm_up: ends after the last request", "measure.warm_up=1s"},
		{"workload.flash_crowd={start:~23h,duration:~2h,size:~100}", "workload.flash_crowd: is cut off", "workload.flash_crowd.start=1h"},
		{pull + "sweep.cdn.storage=[90%,~50%]", "cdn.storage: at 50%, nine misses in ten", "workload.generate.requests=3000"},
		{"sweep.cdn.policy=[cooperative-push,~origin-only]", "cdn.placement is il2p because no method is named", "cdn.placement=il2p"},
	} {
		sets := []string{"cdn.storage=100%"}
		for set := range strings.FieldsSeq(c.sets + " " + c.wayOut) {
			sets = append(sets, strings.ReplaceAll(set, "~", " "))
		}
		if got := warningsOf(t, scenariotest.Line, sets[:len(sets)-1]...); !strings.Contains(got, c.want) {
			t.Errorf("%s:\n got %s\nwant %s", c.sets, got, c.want)
		}
		if got := warningsOf(t, scenariotest.Line, sets...); strings.Contains(got, c.want) {
			t.Errorf("%s, with %s: %s", c.sets, c.wayOut, got)
		}
	}
}

// A get takes two round trips, over three links and the two access links.
func TestOverriddenDelaysAreSwept(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "own.txt", "10 11 1Tbit/s 25ms\n11 12 1Tbit/s 25ms\n12 13 1Tbit/s 25ms\n")
	for override, delay := range map[string]float64{"none": 0.025, "rates": 0.025, "delays": 0.010, "both": 0.010} {
		got := scenariotest.Measure(t, scenariotest.Line, "topology={file: own.txt}", "cdn.policy=origin-only", "topology.override="+override)
		if want := 4 * (0.005 + 3*delay + 0.001); math.Abs(got["mean_response_s"]-want) > 1e-6 {
			t.Errorf("%s: %v s, want %v", override, got["mean_response_s"], want)
		}
	}
}

func TestAResolvedScenarioIsNotWarnedOfItsDefaults(t *testing.T) {
	scenariotest.InFolder(t)
	resolved := scenariotest.Describe(scenariotest.Load(t, "network: {model: flow}")).Scenario
	if s := scenariotest.Load(t, resolved); scenariotest.Describe(s).Warnings != nil || s.Notes() != nil {
		t.Errorf("got %q and %q", scenariotest.Describe(s).Warnings, s.Notes())
	}
	if got := scenariotest.Describe(scenariotest.Load(t, resolved, "network.queue=5")).Warnings; len(got) != 1 {
		t.Errorf("a queue under the flow model gives %q", got)
	}
	if notes := scenariotest.Load(t, "seed: 1").Notes(); len(notes) != 1 || !strings.Contains(notes[0], "gain-per-byte") {
		t.Errorf("with no placement named, the notes are %q", notes)
	}
}

func TestASweepThatChangesNothingIsWarnedOf(t *testing.T) {
	scenariotest.InFolder(t)
	s := scenariotest.Load(t, scenariotest.Line, "figures=[mean-response-time]",
		"sweep={clients.retries: [1, 2], network.link_delay: [1ms, 2ms]}")
	summary, err := runner.Run(t.Context(), s, "out", runner.Options{})
	if err != nil {
		t.Fatal(err)
	}
	idle := slices.DeleteFunc(summary.Warnings, func(w string) bool { return !strings.Contains(w, "no effect here") })
	if len(idle) != 1 || !strings.HasPrefix(idle[0], "clients.retries ") {
		t.Errorf("got %q", idle)
	}
}
