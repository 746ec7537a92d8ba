package results

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestTables(t *testing.T) {
	dir, p := t.TempDir(), planOf(3, Key{Name: "cdn.placement", Values: []string{"=1+1", "b", "c"}})
	p.Figures, p.Metrics = nil, []Metric{p.Metrics[0], p.Metrics[3]}
	summary := build(t, dir, p, []Run{
		{ID: "p0-r0", Metrics: Values{"mean_s": 1, "hops": 1e15}},
		{ID: "p0-r1", Metrics: Values{"mean_s": 2, "hops": 1e15}},
		{ID: "p0-r2", Metrics: Values{"mean_s": 3, "hops": math.Inf(1)}},
		{ID: "p1-r0", Failure: "no route"},
		{ID: "p1-r1", Metrics: Values{"mean_s": 2e-7, "hops": math.NaN()}},
	})
	// With two degrees of freedom t = 0.95·√(2/0.0975), and here s = 1.
	wantSummary := `cdn.placement,mean_s,mean_s_ci95,hops,hops_ci95,finished_runs,missing_runs
'=1+1,2,2.48413771175,1000000000000000,0,3,0
b,0.0000002,,,,1,2
c,,,,,0,3
`
	wantRuns := `cdn.placement,repeat,mean_s,hops
'=1+1,0,1,1000000000000000
'=1+1,1,2,1000000000000000
'=1+1,2,3,
b,1,0.0000002,
`
	if diff := cmp.Diff(wantSummary+wantRuns, read(t, dir, summaryFile)+read(t, dir, runsFile)); diff != "" {
		t.Error(diff)
	}
	if len(summary.Unfinished) != 5 || summary.Unfinished[0] != "cdn.placement=b, repeat 0: failed: no route" {
		t.Errorf("unfinished: %q", summary.Unfinished)
	}
	for _, want := range []string{"Partial, from 4 of 9 runs", "no route", "cdn.placement=c, repeat 2: not run"} {
		if !strings.Contains(read(t, dir, reportFile), want) {
			t.Errorf("the report lacks %q", want)
		}
	}
}

func TestOrderOfRunsChangesNoByte(t *testing.T) {
	a, b, p := t.TempDir(), t.TempDir(), planOf(2, placementKey)
	runs := madeUp(p)
	summary := build(t, a, p, runs)
	slices.Reverse(runs)
	build(t, b, p, runs)
	m, err := readManifest(a)
	must(t, err)
	if len(m.Plots) != 12 || len(summary.Warnings) != 1 {
		t.Fatalf("plots %q, warnings %q; want 12 and 1", m.Plots, summary.Warnings)
	}
	files := []string{summaryFile, runsFile, reportFile, scenarioFile}
	for _, name := range m.Plots {
		files = append(files, filepath.Join(plotsDir, name))
	}
	for _, name := range files {
		if read(t, a, name) != read(t, b, name) {
			t.Errorf("%s differs", name)
		}
	}
	if got, want := readCSV(t, a, "plots/mean.csv")[1][2:4], readCSV(t, a, summaryFile)[1][1:3]; !slices.Equal(got, want) {
		t.Errorf("the figure's data has %q, the summary %q", got, want)
	}
}

func TestDamagedRunIsNamed(t *testing.T) {
	dir, p := t.TempDir(), planOf(1)
	save(t, dir, p, madeUp(p))
	must(t, os.Truncate(runPath(dir, "p0-r0"), 40))
	summary, err := Build(dir)
	must(t, err)
	if len(summary.Unfinished) != 1 || !strings.Contains(summary.Unfinished[0], "p0-r0.json is damaged") {
		t.Errorf("unfinished: %q", summary.Unfinished)
	}
}

func TestOthersFilesAreKept(t *testing.T) {
	for _, name := range []string{"notes.txt", manifestFile, summaryFile} {
		dir := t.TempDir()
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(`{"version": 1}`), 0o666))
		_, createErr := Create(dir, planOf(1))
		_, buildErr := Build(dir)
		if createErr == nil || buildErr == nil || read(t, dir, name) != `{"version": 1}` {
			t.Errorf("a folder with %s: Create says %v and Build %v", name, createErr, buildErr)
		}
	}
	dir, p := t.TempDir(), planOf(1)
	build(t, dir, p, madeUp(p))
	must(t, os.WriteFile(filepath.Join(dir, "plots/mine.png"), []byte("mine"), 0o666))
	p.Figures = p.Figures[:1]
	build(t, dir, p, nil)
	if left, _ := os.ReadDir(filepath.Join(dir, plotsDir)); len(left) != 5 {
		t.Errorf("plots/ holds %v; want one figure's four files and mine.png", left)
	}
	p.Figures[0].Name = "mine"
	save(t, dir, p, nil)
	if _, err := Build(dir); err == nil || read(t, dir, "plots/mine.png") != "mine" {
		t.Errorf("drawing over a user's file: %v", err)
	}
}

func TestBadPlansAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*Plan){
		"no points":          func(p *Plan) { p.Points = nil },
		"headline":           func(p *Plan) { p.Headline = "x" },
		"has no value 9":     func(p *Plan) { p.Points[0].Values[0] = 9 },
		"cannot name a file": func(p *Plan) { p.Points[0].Runs[0] = "a/b" },
		"numbers for":        func(p *Plan) { p.Keys[0].Numbers = []float64{1} },
		"not a swept key":    func(p *Plan) { p.Figures[0].X = "x" },
		"two figures":        func(p *Plan) { p.Figures[1].Name = "mean" },
	} {
		p := planOf(1, storageKey)
		spoil(p)
		if _, err := Create(t.TempDir(), p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkBuild(b *testing.B) {
	dir, p := b.TempDir(), planOf(3, placementKey, storageKey)
	save(b, dir, p, madeUp(p))
	for b.Loop() {
		_, err := Build(dir)
		must(b, err)
	}
}
