package plan_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

const figuresScenario = `sweep:
  cdn.placement: [il2p, random]
  cdn.storage: [1%, 5%]
  cdn.bound: [false, true]
figures:
`

func loadFigures(t *testing.T, text string, set ...string) (*plan.Scenario, error) {
	t.Helper()
	scenariotest.Write(t, "f.yaml", text)
	return plan.Load("f.yaml", plan.Options{Set: set})
}

func TestChosenFiguresSurvivePinningAndResolving(t *testing.T) {
	scenariotest.InFolder(t)
	text := figuresScenario + `  - {y: [hit_ratio, gap], x: cdn.storage, panels: cdn.placement, title: "a: b", at: {cdn.bound: true}}
  - {name: gap, at: {cdn.storage: 5%}}`
	hits := results.Figure{Name: "hit_ratio", Title: "a: b", Metrics: []string{"hit_ratio", "gap"}, X: "cdn.storage", Panels: []string{"cdn.placement"}, At: map[string]int{"cdn.bound": 1}}
	gap := results.Figure{Name: "gap", Title: "Gap to the lower bound", Metrics: []string{"gap"}, At: map[string]int{"cdn.storage": 1}}
	for _, c := range []struct {
		set  []string
		want []results.Figure
	}{
		{nil, []results.Figure{hits, gap}},
		{
			[]string{"cdn.storage=2%", "cdn.placement=random", "cdn.bound=false"},
			[]results.Figure{{Name: "hit_ratio", Title: "a: b", Metrics: []string{"hit_ratio"}, Method: "random"}},
		},
		{[]string{"sweep.cdn.storage=[2%, 3%]"}, []results.Figure{hits, {Name: gap.Name, Title: gap.Title, Metrics: gap.Metrics}}},
	} {
		s, err := loadFigures(t, text, c.set...)
		if err != nil {
			t.Fatal(err)
		}
		plan := scenariotest.Describe(s)
		if s, err = loadFigures(t, plan.Scenario); err != nil {
			t.Fatal(err)
		}
		for _, got := range [][]results.Figure{plan.Figures, scenariotest.Describe(s).Figures} {
			if !reflect.DeepEqual(got, c.want) {
				t.Errorf("%q:\n got %+v\nwant %+v", c.set, got, c.want)
			}
		}
		plain, err := loadFigures(t, strings.TrimSuffix(figuresScenario, "figures:\n"), c.set...)
		if err != nil || !reflect.DeepEqual(scenariotest.Describe(plain).Points, plan.Points) {
			t.Errorf("%q: figures change the IDs of runs (%v)", c.set, err)
		}
	}
}

func TestBadFiguresNameTheirPlace(t *testing.T) {
	scenariotest.InFolder(t)
	for entry, want := range map[string]string{
		"mapp":                              `f.yaml:6:5: figures: unknown figure "mapp"; did you mean "map"?`,
		"{y: hit_ration}":                   `f.yaml:6:9: figures: unknown metric "hit_ration"; did you mean "hit_ratio"?`,
		"{y: gap, seires: seed}":            `f.yaml:6:14: figures: unknown key "seires"`,
		"{y: gap, x: seed}":                 "f.yaml:6:17: figures: seed is not swept",
		"{y: gap, x: cdn.storag}":           `did you mean "cdn.storage"?`,
		"{y: gap, at: {cdn.storage: 7%}}":   `f.yaml:6:32: figures: unknown value of cdn.storage "7%"`,
		"{y: gap, at: 5%}":                  "at needs swept keys",
		"{y: []}":                           "y needs a name",
		"{x: cdn.storage}":                  "a figure needs y",
		"{name: map, x: cdn.storage}":       "map has no choice of x",
		"{name: ../a, y: gap}":              "cannot name a file",
		"{y: gap, x: seed, series: seed}":   "seed is used twice",
		"{y: gap}\n  - {name: GAP, y: gap}": `f.yaml:7:5: figures: two figures are named "GAP"`,
	} {
		for _, set := range [][]string{nil, {"cdn.placement=il2p"}} {
			if _, err := loadFigures(t, figuresScenario+"  - "+entry, set...); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s with %q: got %v, want %s", entry, set, err, want)
			}
		}
	}
}

func TestAMapOfWinnersSurvivesPinningAndResolving(t *testing.T) {
	scenariotest.InFolder(t)
	text := figuresScenario + "  - {best: cdn.placement, rows: cdn.bound, mark: {'a: b': {cdn.storage: 5%}}}\n"
	whole := results.Figure{
		Name: "best", Title: "Which is best where: Placement", Metrics: []string{"mean_response_s"},
		Best: "cdn.placement", Rows: "cdn.bound", Mark: "a: b", MarkAt: map[string]int{"cdn.storage": 1},
	}
	unmarked, oneRow := whole, whole
	unmarked.Mark, unmarked.MarkAt, oneRow.Rows = "", nil, ""
	for set, want := range map[string]results.Figure{"seed=2": whole, "cdn.storage=1%": unmarked, "cdn.bound=true": oneRow} {
		s, err := loadFigures(t, text, set)
		if err != nil {
			t.Fatal(err)
		}
		described := scenariotest.Describe(s)
		for _, got := range []*results.Plan{described, scenariotest.Describe(scenariotest.Load(t, described.Scenario))} {
			if !reflect.DeepEqual(got.Figures, []results.Figure{want}) {
				t.Errorf("%s: got %+v, want %+v", set, got.Figures, want)
			}
		}
	}
	if got := scenariotest.Describe(scenariotest.Load(t, text, "cdn.placement=random")).Figures; got[0].Best != "" {
		t.Errorf("a lone method has the map %+v", got[0])
	}
}

func TestABadMapOfWinnersSaysTheWayOut(t *testing.T) {
	scenariotest.InFolder(t)
	for entry, want := range map[string]string{
		"{best: seed}":                                            "seed is not swept",
		"{best: cdn.placement, y: cdn.storage}":                   "write rows: cdn.storage",
		"{best: cdn.placement, y: requests}":                      "has no winner; choose a metric such as mean_response_s",
		"{best: cdn.placement, series: cdn.storage}":              "has no series",
		"{best: cdn.placement, rows: cdn.placement}":              "used twice",
		"{y: gap, rows: cdn.storage}":                             "add best",
		"{best: cdn.placement, mark: {cdn.storage: 5%}}":          "one label with swept keys",
		"{best: cdn.placement, mark: {a: {cdn.storage: 7%}}}":     "unknown value of cdn.storage",
		"{best: cdn.placement, mark: {a: {cdn.placement: il2p}}}": "mark by the other keys",
	} {
		if _, err := loadFigures(t, figuresScenario+"  - "+entry); err == nil ||
			!strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "f.yaml:6:") {
			t.Errorf("%s: got %v, want %q at its place", entry, err, want)
		}
	}
}
