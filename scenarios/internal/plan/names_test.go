package plan_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

const namedSweep = `
study: hops
baseline: "Far: wide"
sweep:
  topology.file: {Line: line.txt, Other/line: other.txt}
  cdn.surrogates: {Near: [1, 2], "Far: wide": [1, 3], Any: 2}
figures: [{y: mean_hops, at: {topology.file: Other/line}}]
claims:
  - {claim: By name, order: {cdn.surrogates: [Near, "Far: wide"]}, where: {topology.file: Line}}
  - {claim: By value, order: {cdn.surrogates: [2, [1, 2]]}}
  - {claim: At a name, between: [0, 9], where: {cdn.surrogates: Near}}
`

func inFolderWithTopologies(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "line.txt", "0 1\n1 2\n2 3\n")
	scenariotest.Write(t, "other.txt", "0 2\n2 1\n1 3\n")
}

func TestNamesStandForSweptValues(t *testing.T) {
	scenariotest.InFolder(t)
	inFolderWithTopologies(t)
	p := scenariotest.Describe(scenariotest.Load(t, namedSweep))
	got := fmt.Sprintln(p.Keys[0].Values, p.Keys[1].Values, p.Baseline, p.Figures[0].At, p.Warnings,
		p.Claims[0].Values, p.Claims[0].Where[0].Values, p.Claims[1].Values, p.Claims[2].Where[0].Values)
	want := "[Line Other/line] [Near Far: wide Any] {cdn.surrogates Far: wide} map[topology.file:1] [] " +
		"[Near Far: wide] [Line] [Any Near] [Near]\n"
	if got != want {
		t.Errorf("\n got %swant %s", got, want)
	}
	again := scenariotest.Describe(scenariotest.Load(t, p.Scenario))
	if diff := cmp.Diff(p, again); diff != "" {
		t.Errorf("the resolved scenario gives another plan:\n%s", diff)
	}
}

func TestNamesWorkWithSetAndEnterNoID(t *testing.T) {
	scenariotest.InFolder(t)
	inFolderWithTopologies(t)
	all := scenariotest.RunIDs(t, scenariotest.Load(t, namedSweep))
	for set, want := range map[string]struct {
		points []int
		labels string
	}{
		"sweep.cdn.surrogates=[[1, 2], [1, 3], 2]": {[]int{0, 1, 2, 3, 4, 5}, "[[1, 2] [1, 3] 2]"},
		"sweep.cdn.surrogates={A: 2, B: [1, 2]}":   {[]int{2, 0, 5, 3}, "[A B]"},
		"sweep.cdn.surrogates=[Any, Near]":         {[]int{2, 0, 5, 3}, "[Any Near]"},
		"sweep.cdn.surrogates=[Near, 2]":           {[]int{0, 2, 3, 5}, "[[1, 2] 2]"},
		"cdn.surrogates=Near":                      {[]int{0, 3}, "[Line Other/line]"},
		"topology.file=Line":                       {[]int{0, 1, 2}, "[Near Far: wide Any]"},
	} {
		s := scenariotest.Load(t, namedSweep, set)
		var ids []string
		for _, point := range want.points {
			ids = append(ids, all[point])
		}
		p := scenariotest.Describe(s)
		labels := fmt.Sprint(p.Keys[len(p.Keys)-1].Values)
		if got := scenariotest.RunIDs(t, s); !slices.Equal(got, ids) || labels != want.labels {
			t.Errorf("%s: the labels are %s, and the IDs %v and not %v", set, labels, got, ids)
		}
		if lack := p.Claims[2].Inapplicable; lack != "" {
			t.Errorf("%s: a claim is lost: %s", set, lack)
		}
		again := scenariotest.Describe(scenariotest.Load(t, p.Scenario))
		testable := func(a, b results.Claim) bool { return (a.Inapplicable == "") == (b.Inapplicable == "") }
		if !cmp.Equal(again.Keys, p.Keys) || !slices.EqualFunc(again.Claims, p.Claims, testable) {
			t.Errorf("%s: the resolved scenario gives another plan:\n%s", set, p.Scenario)
		}
	}
}

func TestBadNamesAreRefused(t *testing.T) {
	scenariotest.InFolder(t)
	const sizes = "sweep: {cdn.storage: {small: 5%, large: 9%}}\n"
	for text, want := range map[string]string{
		"sweep: {cdn.storage: {}}":                                          "needs a list of values",
		"sweep: {cdn.storage: {a: 5%, a: 9%}}":                              "already defined",
		"sweep: {cdn.storage: {a: 5%, b: 5%}}":                              "same value twice",
		"sweep: {cdn.storage: {a: 5%, b: lots}}":                            "s.yaml:1:33: cdn.storage",
		"sweep: {cdn.storage: {' ': 5%}}":                                   "empty name",
		"sweep: {cdn: {storage: [5%, 9%]}}":                                 "sweep cdn.storage, or",
		sizes + "claims: [{claim: A, order: {cdn.storage: [smal, large]}}]": `did you mean "small"`,
		sizes + "claims: [{claim: A, order: {cdn.storage: [small, 5%]}}]":   "same value twice",
		sizes + "figures: [{y: hit_ratio, at: {cdn.storage: larg}}]":        `did you mean "large"`,
	} {
		scenariotest.Write(t, "s.yaml", text)
		if _, err := plan.Load("s.yaml", plan.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestTheCommandFindsTheFilesOfASet(t *testing.T) {
	scenariotest.InFolder(t)
	inFolderWithTopologies(t)
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	run := "cdnlab run s.yaml --set "
	for set, start := range map[string]string{
		"repeats=2":                            run,
		"topology.file=" + dir + "/other.txt":  run,
		"topology.file=other.txt":              "cd " + plan.ShellWord(dir) + " && " + run,
		"sweep.topology=[{file: ./other.txt}]": "cd " + plan.ShellWord(dir) + " && " + run,
	} {
		got := scenariotest.Describe(scenariotest.Load(t, "topology: {file: line.txt}", set)).Command
		if want := start + plan.ShellWord(set); got != want {
			t.Errorf("\n got %s\nwant %s", got, want)
		}
	}
}
