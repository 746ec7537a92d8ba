package plan_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/runner"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

// notesOfResuming runs the scenario of the released folder into dir. It asks only for a
// figure that the released runs can draw, since one of later columns would remake them too.
func notesOfResuming(t *testing.T, dir string, corrections []plan.Correction) (notes []string, made int) {
	s, err := plan.Load("../../testdata/v1/results/scenario.yaml",
		plan.Options{Set: []string{"figures=[mean-response-time]"}})
	if err != nil {
		t.Fatal(err)
	}
	s.Corrections = corrections
	_, err = runner.Run(t.Context(), s, dir, runner.Options{
		Note:     func(text string) { notes = append(notes, text) },
		Progress: func(done, _ int) { made = done },
	})
	if err != nil {
		t.Fatal(err)
	}
	return notes, made
}

func releasedFolder(t *testing.T) string {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../../testdata/v1/results")); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestOnlyCorrectionsRemakeReleasedRuns(t *testing.T) {
	dir := releasedFolder(t)
	first := plan.Correction{Name: "first", Why: "It was wrong.", Affects: func(p *config.Point) bool { return p.CDN.Placement == "popularity" }}
	second := plan.Correction{Name: "second", Why: "So was this.", Affects: func(*config.Point) bool { return true }}
	for _, step := range []struct {
		corrections []plan.Correction
		made        int
		notes       []string
	}{
		{nil, 0, []string{"Reusing 4 of 4 runs."}},
		{[]plan.Correction{first}, 2, []string{"Reusing 2 of 4 runs.", "Making 2 runs again for the correction first: It was wrong."}},
		{[]plan.Correction{first}, 0, []string{"Reusing 4 of 4 runs."}},
		{[]plan.Correction{first, second}, 4, []string{"Making 4 runs again for the correction second: So was this."}},
	} {
		notes, made := notesOfResuming(t, dir, step.corrections)
		// While any released run is in use, a last note says that its build is unknown.
		if len(step.corrections) < 2 {
			if last := notes[len(notes)-1]; !strings.Contains(last, "did not record its build") {
				t.Errorf("the last note is %q", last)
			}
			notes = notes[:len(notes)-1]
		}
		if made != step.made || !slices.Equal(notes, step.notes) {
			t.Errorf("made %d runs and said %q; want %d and %q", made, notes, step.made, step.notes)
		}
	}
}

func TestAnAddedKeyRenamesRunsOnlyOffItsFrozenValue(t *testing.T) {
	s, err := plan.Load("../../testdata/v1/study.yaml", plan.Options{})
	if err != nil {
		t.Fatal(err)
	}
	added := &keys.Key{Path: "network.tls", Tag: `frozen:"none"`}
	id := func(more ...keys.Setting) string {
		p := *s.Points[0]
		p.Resolved = slices.Concat(p.Resolved[:5], more, p.Resolved[5:])
		return s.RunID(inputs.NewShared(s.Methods).Builder(&p, 0))
	}
	if id(keys.Setting{Key: added, Text: "none"}) != id() || id(keys.Setting{Key: added, Text: "tls1.3"}) == id() {
		t.Errorf("without the key %s, frozen %s, and in use %s", id(), id(keys.Setting{Key: added, Text: "none"}), id(keys.Setting{Key: added, Text: "tls1.3"}))
	}
}

func TestKeysAddedSinceTheReleaseAreFrozen(t *testing.T) {
	released, err := os.ReadFile("../../testdata/v1/keys.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for _, k := range config.Root.All() {
		_, frozen := k.Tag.Lookup("frozen")
		added := !strings.Contains(string(released), "\n"+k.Path+"\t")
		if !k.IsSection() && k.PerRun() && frozen != added {
			t.Errorf("%s: a key has the tag frozen if, and only if, it was added after the release", k.Path)
		}
	}
}

func TestIDOfALogWithSizesBesideItIgnoresOtherPoints(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "traffic", "0 0 0\n")
	scenariotest.Write(t, "website", "0 1000\n")
	const text = "workload: {file: traffic}"
	if alone, swept := scenariotest.RunIDs(t, scenariotest.Load(t, text)), scenariotest.RunIDs(t, scenariotest.Load(t, text, "sweep.seed=[1, 2]")); alone[0] != swept[0] {
		t.Errorf("alone %s, and in a sweep %s", alone[0], swept[0])
	}
}

// The folder was written on another machine, so its scenario has another path.
func TestACorrectedScenarioStillOwnsItsFolder(t *testing.T) {
	for set, owns := range map[string]bool{"seed=987": false, "title=Moved": true} {
		s, err := plan.Load("../../testdata/v1/study.yaml", plan.Options{Set: []string{set}})
		if err != nil {
			t.Fatal(err)
		}
		s.Corrections = []plan.Correction{{Name: "all", Affects: func(*config.Point) bool { return true }}}
		if _, err := runner.Prepare(s, releasedFolder(t), runner.Options{}); (err == nil) != owns {
			t.Errorf("%s: %v", set, err)
		}
	}
}
