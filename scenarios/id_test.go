package scenarios

import (
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// notesOfResuming runs the scenario of the released folder into dir.
func notesOfResuming(t *testing.T, dir string) (notes []string, made int) {
	s, err := Load("testdata/v1/results/scenario.yaml", Options{})
	if err != nil {
		t.Fatal(err)
	}
	_, err = s.Run(t.Context(), dir, RunOptions{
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
	if err := os.CopyFS(dir, os.DirFS("testdata/v1/results")); err != nil {
		t.Fatal(err)
	}
	return dir
}

func withCorrections(t *testing.T, list ...correction) {
	before := corrections
	t.Cleanup(func() { corrections = before })
	corrections = list
}

func TestOnlyCorrectionsRemakeReleasedRuns(t *testing.T) {
	dir := releasedFolder(t)
	first := correction{"first", "It was wrong.", func(p *point) bool { return p.CDN.Placement == "popularity" }}
	second := correction{"second", "So was this.", func(*point) bool { return true }}
	for _, step := range []struct {
		corrections []correction
		made        int
		notes       []string
	}{
		{nil, 0, []string{"Reusing 4 of 4 runs."}},
		{[]correction{first}, 2, []string{"Reusing 2 of 4 runs.", "Making 2 runs again for the correction first: It was wrong."}},
		{[]correction{first}, 0, []string{"Reusing 4 of 4 runs."}},
		{[]correction{first, second}, 4, []string{"Making 4 runs again for the correction second: So was this."}},
	} {
		withCorrections(t, step.corrections...)
		if notes, made := notesOfResuming(t, dir); made != step.made || !slices.Equal(notes, step.notes) {
			t.Errorf("made %d runs and said %q; want %d and %q", made, notes, step.made, step.notes)
		}
	}
}

func TestAnAddedKeyRenamesRunsOnlyOffItsFrozenValue(t *testing.T) {
	s, err := Load("testdata/v1/study.yaml", Options{})
	if err != nil {
		t.Fatal(err)
	}
	added := &key{path: "network.tls", tag: `frozen:"none"`, typ: reflect.TypeFor[string]()}
	id := func(more ...setting) string {
		p := *s.points[0]
		p.resolved = slices.Concat(p.resolved[:5], more, p.resolved[5:])
		return (&trial{point: &p, shared: newShared(Options{})}).id()
	}
	if id(setting{added, "none"}) != id() || id(setting{added, "tls1.3"}) == id() {
		t.Errorf("without the key %s, frozen %s, and in use %s", id(), id(setting{added, "none"}), id(setting{added, "tls1.3"}))
	}
}

func TestKeysAddedSinceTheReleaseAreFrozen(t *testing.T) {
	released, err := os.ReadFile("testdata/v1/keys.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for _, k := range schema.all() {
		_, frozen := k.tag.Lookup("frozen")
		added := !strings.Contains(string(released), "\n"+k.path+"\t")
		if !k.isSection() && k.perRun() && frozen != added {
			t.Errorf("%s: a key has the tag frozen if, and only if, it was added after the release", k.path)
		}
	}
}
