package runner_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/batch"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/runner"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/responsetime"
	"github.com/cdnlab/cdnlab/surrogate/cache"
	"github.com/cdnlab/cdnlab/surrogate/placement"
	"github.com/cdnlab/cdnlab/surrogate/siting"
)

// laterStudy stands for a build that has the column "later", or for one before it.
// Neither draws anything.
type laterStudy struct {
	responsetime.Study
	knows, ranks bool
	failure      error
}

func (s laterStudy) Describe([]*config.Point) results.Plan {
	p := results.Plan{Headline: "requests", Metrics: []results.Metric{{Name: "requests"}}}
	if s.knows {
		p.Metrics = append(p.Metrics, results.Metric{Name: "later"})
	}
	if s.ranks {
		p.Headline = "later"
	}
	return p
}

func (s laterStudy) Run(_ context.Context, in *inputs.Builder, _ study.Files) (study.Result, error) {
	values := results.Values{"requests": 4}
	if s.knows && in.Repeat != 2 { // there it is undefined
		values["later"] = float64(10 * in.Repeat)
	}
	return study.Result{Run: results.Run{Metrics: values}}, s.failure
}

func under(t *testing.T, build laterStudy, sets ...string) *plan.Scenario {
	s := scenariotest.Load(t, scenariotest.Line, sets...)
	s.Study = build
	return s
}

// said runs a scenario, and returns its notes and warnings.
func said(t *testing.T, s *plan.Scenario, options runner.Options) (text string, err error) {
	options.Note = func(note string) { text += note + "\n" }
	options.Warn = func(warning string) { text += "warning: " + warning + "\n" }
	_, err = runner.Run(t.Context(), s, "out", options)
	return text, err
}

func expectIn(t *testing.T, text string, err error, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if err != nil || !strings.Contains(text, want) {
			t.Errorf("got %v and\n%s\nwant %q", err, text, want)
		}
	}
}

func readText(path string) (string, error) {
	data, err := os.ReadFile(path)
	return string(data), err
}

func TestNoMeanIsTakenAroundARunThatLacksTheColumn(t *testing.T) {
	scenariotest.InFolder(t)
	made(t, under(t, laterStudy{}))
	later := under(t, laterStudy{knows: true}, "repeats=3")
	text, err := said(t, later, runner.Options{})
	expectIn(t, text, err, "Reusing 1 of 3 runs", "made 1 run without the column later", "--refresh")
	text, err = readText("out/summary.csv")
	expectIn(t, text, err, "\n4,0,,,3,0\n")
	text, err = readText("out/runs.csv")
	expectIn(t, text, err, "\n0,4,\n1,4,10\n2,4,\n")

	text, err = said(t, later, runner.Options{Refresh: true})
	expectIn(t, text, err, "Reusing 2 of 3 runs", "Making 1 run again with this build")
	text, err = readText("out/summary.csv")
	expectIn(t, text, err, "\n4,0,5,")
}

func TestARunThatLacksWhatIsNeededIsMadeAgainOnce(t *testing.T) {
	scenariotest.InFolder(t)
	made(t, under(t, laterStudy{}, "repeats=3"))
	later := under(t, laterStudy{knows: true, ranks: true}, "repeats=3")
	if _, err := runner.Prepare(later, "out", runner.Options{}); err != nil {
		t.Fatal(err)
	}
	outdated := slices.Repeat([]results.State{results.Outdated}, 3)
	if got := states(t); !slices.Equal(got, outdated) {
		t.Errorf("got %v", got)
	}
	broken := errors.New("broken")
	_, err := said(t, under(t, laterStudy{knows: true, ranks: true, failure: broken}, "repeats=3"), runner.Options{})
	if got := states(t); !errors.Is(err, broken) || !slices.Equal(got, outdated) {
		t.Errorf("after failing to make them again: %v, with %v", err, got)
	}
	text, err := said(t, later, runner.Options{Shard: batch.Shard{Count: 1}})
	expectIn(t, text, err, "Making 3 runs again for the column later, which the ranking needs")
	if got := made(t, later); got != 0 {
		t.Errorf("%d runs are made a third time", got)
	}
}

func TestTablesOutliveAPlanThatDoesNotFinish(t *testing.T) {
	scenariotest.InFolder(t)
	if _, err := said(t, under(t, laterStudy{}, "repeats=3"), runner.Options{}); err != nil {
		t.Fatal(err)
	}
	want, _ := readText("out/runs.csv")
	unchanged := func(when string) {
		t.Helper()
		if got, err := readText("out/runs.csv"); err != nil || got != want {
			t.Errorf("%s: got %v and\n%s", when, err, got)
		}
	}
	var warning string
	if _, err := runner.Prepare(under(t, laterStudy{}, "seed=2"), "out", runner.Options{
		Warn: func(text string) { warning = text },
	}); err != nil {
		t.Fatal(err)
	}
	unchanged("after Prepare")
	made(t, under(t, laterStudy{}, "seed=3"))
	unchanged("after a shard")
	broken := errors.New("broken")
	_, err := said(t, under(t, laterStudy{failure: broken}, "seed=4"), runner.Options{})
	if !errors.Is(err, results.ErrTooFewRuns) || !errors.Is(err, broken) {
		t.Errorf("with a failed run: %v", err)
	}
	unchanged("after a failure")

	text, err := said(t, under(t, laterStudy{}), runner.Options{})
	expectIn(t, text, err, warning)
	way := regexp.MustCompile(`To get them back: cdnlab run (\S+) -o out`).FindStringSubmatch(text)
	if got, _ := readText("out/runs.csv"); way == nil || strings.Count(got, "\n") != 2 {
		t.Fatalf("a narrower scenario says %q, and gives\n%s", text, got)
	}
	earlier, err := plan.Load(way[1], plan.Options{})
	if err != nil {
		t.Fatal(err)
	}
	earlier.Study = laterStudy{}
	text, err = said(t, earlier, runner.Options{})
	expectIn(t, text, err, "Reusing 3 of 3 runs")
	unchanged("after the way back")
}

func TestAnErrorGivesTheReasonAndThePlaceOfAPanic(t *testing.T) {
	scenariotest.InFolder(t)
	_, err := said(t, withOwnMethod(t, "a", func() placement.Placement { panic("broken") }),
		runner.Options{Shard: batch.Shard{Count: 1}})
	if err == nil || !regexp.MustCompile(`own repeat 0: panic: broken \(in .*reuse_test.go:\d+\)`).MatchString(err.Error()) {
		t.Errorf("got %v", err)
	}
}

type panickySiting struct{}

func (panickySiting) Site(*siting.Problem, *rand.Rand) ([]int, error) { panic("broken") }

func TestAFailingSitingOrCacheGivesItsReason(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "s.yaml", scenariotest.Line)
	methods := inputs.Methods{
		Sitings: map[string]siting.Method{"own": panickySiting{}},
		Caches:  map[string]cache.Factory{"own": func(int64, *rand.Rand) cache.Policy { return nil }},
	}
	for want, sets := range map[string][]string{
		"panic: broken (in ": {"cdn.surrogates=1", "cdn.siting=own"},
		"returned no policy": {"cdn.policy=uncooperative-pull", "cdn.storage=100%", "cdn.cache=own"},
	} {
		s, err := plan.Load("s.yaml", plan.Options{Set: sets, Methods: methods})
		if err == nil {
			_, err = said(t, s, runner.Options{Shard: batch.Shard{Count: 1}})
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", sets, err)
		}
	}
}
